package io.github.fairsync.collections;

import io.github.fairsync.collections.internal.BlockingList;
import io.github.fairsync.collections.internal.lanes.ElementList;
import io.github.fairsync.collections.internal.lanes.LaneList;
import io.github.fairsync.collections.internal.lanes.Lanes;
import io.github.fairsync.collections.internal.lanes.Rules;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.waiting.Policies;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A blocking queue for thread pools, in which one key's backlog cannot hold up another key. Each key has a
 * first-in-first-out <em>lane</em>, and the lanes are served in rotation.
 *
 * <pre>{@code
 * ExecutorService pool = new ThreadPoolExecutor(8, 8, 0, TimeUnit.SECONDS, FairWorkQueue.byThread());
 *
 * BlockingQueue<Job> jobs = FairWorkQueue.<Job>builder().key(Job::tenant).capacityPerKey(1_000).build();
 * }</pre>
 *
 * <p><b>The bound is on elements:</b> before the first element of a lane is taken, each other key has at most its weight
 * taken, which is 1 by default. With a {@linkplain Builder#cost cost} function the keys share cost instead. An empty lane is
 * forgotten, and an insertion or a take costs at most the logarithm of the number of keys. Removing the head, by whatever
 * method, spends its key's turn.
 *
 * <p>The {@linkplain Fairness bound} holds among producers, with a <em>k</em> of 1 under any policy. Those that wait for
 * room get it oldest first, and one that waits for room in its own lane holds up no other key. While producers keep having
 * to wait, an insertion may pause after it has taken effect, though never past its time limit.
 *
 * <p>Consumers are interchangeable, and have no bound among themselves. One that is running takes the next element, and
 * of those that wait, the latest is woken first, so that a pool's spare workers time out. Taking never pauses.
 *
 * <p>Keys are compared as in a hash map, and must not change while they have elements. The functions for key, weight
 * and cost and a key's {@code hashCode} run in the producer's thread, outside the queue's lock; what they throw reaches
 * the producer and changes nothing. A key's {@code equals} runs under the lock, perhaps in another thread, so it should be quick, and must not use
 * the queue. An element's {@code equals}, a predicate and a target of {@code drainTo} run outside it.
 *
 * <p>It differs from {@link LinkedBlockingQueue} in these ways too:
 *
 * <ul>
 *   <li>An iterator works on a copy, in the order in which the elements would be taken. It can remove them.
 *   <li>{@link #remainingCapacity()} is that of the whole queue, and always {@link Integer#MAX_VALUE} if it has no
 *       capacity. A lane may be full all the same.
 *   <li>It is not serializable.
 * </ul>
 *
 * <p>Null elements are refused. In a {@link java.util.concurrent.ForkJoinPool}, a {@code put} or {@code take} that waits
 * lets the pool add a thread. Actions before an element is added <i>happen-before</i> actions after it is read or removed.
 *
 * @param <E> the type of the elements
 */
public final class FairWorkQueue<E> extends ListedQueue<E> implements BlockingQueue<E> {
    private final LaneList<E> list;

    FairWorkQueue(LaneList<E> list) {
        this.list = list;
    }

    /**
     * Makes an unbounded queue with a lane for each thread that adds to it. In a pool, use it only for tasks that do not wait
     * for each other: a task can start before an older one of another thread, so the workers could all come to wait for tasks
     * that are still queued. A {@link KeyedThreadPool} has an answer to that.
     *
     * @param <E> the type of the elements
     * @return a new, empty queue
     */
    public static <E> FairWorkQueue<E> byThread() {
        return FairWorkQueue.<E>builder().build();
    }

    /**
     * Makes an unbounded queue with a lane for each key. A pool's {@code submit} wraps its task, and so hides it from
     * the function; for tasks with keys, a keyed pool of {@link FairExecutors} is the better choice.
     *
     * @param <E> the type of the elements
     * @param key gives an element's key, which must not be null
     * @return a new, empty queue
     */
    public static <E> FairWorkQueue<E> byKey(Function<? super E, ?> key) {
        return FairWorkQueue.<E>builder().key(key).build();
    }

    /**
     * Starts to describe a queue. Left as it is, the builder makes what {@link #byThread()} does.
     *
     * @param <E> the type of the elements
     * @return a new builder
     */
    public static <E> Builder<E> builder() {
        return new Builder<>();
    }

    /**
     * Returns the most elements that the queue admits.
     *
     * @return the capacity, or {@link Integer#MAX_VALUE} if there is none
     */
    public int capacity() {
        return list.capacity();
    }

    /**
     * Changes the capacity. Shrinking drops nothing: producers find no room until enough has been taken. Growing admits
     * the producers that have waited longest.
     *
     * @param capacity the most elements in all lanes together, or {@link Integer#MAX_VALUE} for no limit
     * @throws IllegalArgumentException if {@code capacity} is below 1
     */
    public void setCapacity(int capacity) {
        list.setCapacity(capacity);
    }

    /**
     * Counts the elements of each key, at one moment. It takes time in proportion to the number of keys.
     *
     * @return an unmodifiable map, without the keys that have no element
     */
    public Map<Object, Integer> depths() {
        return Collections.unmodifiableMap(list.depths());
    }

    @Override
    BlockingList<E> list() {
        return list;
    }

    /**
     * Takes up to {@code most} elements in one atomic step, in rotation, and then adds them to {@code target}. Their room
     * becomes free when the call ends. If the target throws, those it has not accepted go back to the front of their lanes.
     * Only those that it has accepted spend their keys' turns.
     */
    @Override
    public int drainTo(Collection<? super E> target, int most) {
        checkDrainTarget(target);
        return list.drainTo(target, most);
    }

    /**
     * The settings of a queue. A builder is for one thread, and may build any number of queues.
     *
     * @param <E> the type of the elements
     */
    public static final class Builder<E> {
        private Function<? super E, ?> key = element -> Thread.currentThread();
        private @Nullable ToIntFunction<? super E> cost;
        private final Rules rules = new Rules();

        private Builder() {}

        /**
         * Sets how elements are keyed. By default an element's key is the {@link Thread} that adds it.
         *
         * @param key gives an element's key; if that is null, the insertion throws {@link NullPointerException}
         * @return this builder
         */
        public Builder<E> key(Function<? super E, ?> key) {
            this.key = Objects.requireNonNull(key, "key");
            return this;
        }

        /**
         * Sets how many elements each key may have taken in its turn. By default that is 1. The function is asked at each
         * insertion, and the key's latest answer applies. It may take your own key type, as {@code Tenant::weight} does. Then
         * a key of another type gives a {@link ClassCastException} that names it.
         *
         * @param <K> the type of the keys
         * @param weights gives a key's weight; if that is below 1, the insertion throws {@link IllegalArgumentException}
         * @return this builder
         */
        public <K> Builder<E> weights(ToIntFunction<K> weights) {
            rules.weights = Objects.requireNonNull(weights, "weights");
            return this;
        }

        /**
         * Sets what each element costs, such as its bytes. By default that is 1. Keys that keep elements queued then have
         * cost taken in proportion to their weights: the next element is that of the key whose cost so far, over its weight,
         * is least. A key saves up no credit while it is idle, and keeps its debt until the others have caught up or the queue
         * is empty. The capacities still count elements.
         *
         * @param cost gives an element's cost; if that is below 1, the insertion throws {@link IllegalArgumentException}
         * @return this builder
         */
        public Builder<E> cost(ToIntFunction<? super E> cost) {
            this.cost = Objects.requireNonNull(cost, "cost");
            return this;
        }

        /**
         * Limits the elements in all lanes together. By default there is no limit.
         *
         * @param capacity the limit
         * @return this builder
         * @throws IllegalArgumentException if {@code capacity} is below 1
         */
        public Builder<E> capacity(int capacity) {
            rules.capacity = Rules.checked("capacity", capacity);
            return this;
        }

        /**
         * Limits the elements in each lane, so that one key cannot fill the queue. By default there is no limit.
         *
         * @param capacityPerKey the limit
         * @return this builder
         * @throws IllegalArgumentException if {@code capacityPerKey} is below 1
         */
        public Builder<E> capacityPerKey(int capacityPerKey) {
            rules.capacityPerKey = Rules.checked("capacity for each key", capacityPerKey);
            rules.capacities = null;
            return this;
        }

        /**
         * Limits the elements in each lane by a function of the key, which is asked as that of the {@linkplain #weights
         * weights} is. A limit that falls drops nothing.
         *
         * @param <K> the type of the keys
         * @param capacities gives a key's limit; if that is below 1, the insertion throws {@link IllegalArgumentException}
         * @return this builder
         */
        public <K> Builder<E> capacityPerKey(ToIntFunction<K> capacities) {
            rules.capacities = Objects.requireNonNull(capacities, "capacities");
            return this;
        }

        /**
         * Sets the producers' policy, which limits their pauses. By default it is {@link Fairness#strict()}.
         *
         * @param fairness the policy
         * @return this builder
         */
        public Builder<E> fairness(Fairness fairness) {
            rules.fairness = Policies.requireWaiting(fairness);
            return this;
        }

        /**
         * Makes a queue.
         *
         * @return a new, empty queue
         */
        public FairWorkQueue<E> build() {
            return new FairWorkQueue<>(new ElementList<>(new Lanes(rules), key, cost));
        }
    }
}
