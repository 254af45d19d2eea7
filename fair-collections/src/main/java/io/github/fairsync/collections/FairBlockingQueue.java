package io.github.fairsync.collections;

import io.github.fairsync.collections.internal.BlockingList;
import io.github.fairsync.collections.internal.SerialForm;
import io.github.fairsync.collections.internal.blocking.BlockingBuffer;
import io.github.fairsync.collections.internal.lanes.LaneList;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.waiting.Policies;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Collection;
import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/**
 * A first-in-first-out blocking queue, unbounded or with an exact capacity, with a bound on how often a thread is
 * overtaken. It replaces {@link LinkedBlockingQueue}.
 *
 * <pre>{@code
 * BlockingQueue<String> jobs = new FairBlockingQueue<>(1_000);
 * jobs.put("resize");
 * String next = jobs.take();
 * }</pre>
 *
 * <p>Producers take effect in the order in which they pass their {@linkplain Fairness doorway}, and so do consumers,
 * whatever the policy's <em>k</em>. The thread that makes a waiting call possible carries it out at once, oldest first. So
 * no stream of {@code offer} or {@code poll} calls can starve a {@code put} or a {@code take}.
 *
 * <p>Insertions take turns at one end of the queue, and {@code take}, {@code poll} and {@code peek} at the other.
 * {@code drainTo}, {@code remove(Object)}, the other removals, {@code contains} and {@code toArray} need both ends.
 * {@code size}, {@code isEmpty}, {@code remainingCapacity} and iteration need neither.
 *
 * <p>Your own code ({@code equals}, a predicate, a target of {@code drainTo}) runs with neither end held. It holds up
 * nobody, and may use the queue. In a {@link java.util.concurrent.ForkJoinPool}, a {@code put} or {@code take} that waits
 * lets the pool add a thread.
 *
 * <p>It differs from {@code LinkedBlockingQueue} in these ways:
 *
 * <ul>
 *   <li>Under heavy contention a call may pause after it has taken effect, though never past its time limit.
 *   <li>An unbounded queue's {@link #remainingCapacity()} is always {@link Integer#MAX_VALUE}.
 *   <li>Other consumers do not wait while {@link #drainTo(Collection, int)} calls its target.
 * </ul>
 *
 * <p>Null elements are refused, and iterators are weakly consistent. Actions before an element is added
 * <i>happen-before</i> actions after it is read or removed.
 *
 * @param <E> the type of the elements
 */
public class FairBlockingQueue<E> extends ListedQueue<E> implements BlockingQueue<E>, Serializable {
    @Serial
    private static final long serialVersionUID = 1L;

    /** The capacity, or {@link Integer#MAX_VALUE} if there is none. */
    private final int capacity;

    /** The policy. */
    private final Fairness fairness;

    /** Not final only because deserialization sets it. */
    private transient BlockingList<E> list;

    /** Makes an empty, unbounded, {@linkplain Fairness#strict() strict} queue. */
    public FairBlockingQueue() {
        this(Integer.MAX_VALUE);
    }

    /**
     * Makes an empty, {@linkplain Fairness#strict() strict} queue.
     *
     * @param capacity the most elements it holds
     * @throws IllegalArgumentException if {@code capacity} is below 1
     */
    public FairBlockingQueue(int capacity) {
        this(capacity, Fairness.strict());
    }

    /**
     * Makes an unbounded, {@linkplain Fairness#strict() strict} queue.
     *
     * @param elements its first elements, in the order of their iterator
     */
    public FairBlockingQueue(Collection<? extends E> elements) {
        this(Integer.MAX_VALUE, Fairness.strict(), elements);
    }

    /**
     * Makes an empty queue.
     *
     * @param capacity the most elements it holds, or {@link Integer#MAX_VALUE} for no limit
     * @param fairness the policy, which sets the limit on a pause
     * @throws IllegalArgumentException if {@code capacity} is below 1
     */
    public FairBlockingQueue(int capacity, Fairness fairness) {
        if (capacity < 1) {
            throw new IllegalArgumentException("the capacity must be at least 1, but is " + capacity);
        }
        this.capacity = capacity;
        this.fairness = fairness;
        startEmpty();
    }

    /**
     * Makes a queue with its first elements.
     *
     * @param capacity the most elements it holds, or {@link Integer#MAX_VALUE} for no limit
     * @param fairness the policy, which sets the limit on a pause
     * @param elements its first elements, in the order of their iterator
     * @throws IllegalArgumentException if {@code capacity} is below 1, or below the number of elements
     */
    public FairBlockingQueue(int capacity, Fairness fairness, Collection<? extends E> elements) {
        this(capacity, fairness);
        for (E element : Objects.requireNonNull(elements, "elements")) {
            if (!list.offer(element)) {
                throw new IllegalArgumentException("there are more elements than the capacity, " + capacity);
            }
        }
    }

    /** Makes a pool's queue, on a list of one lane. Its consumers are interchangeable. */
    FairBlockingQueue(LaneList<E> list) {
        this.capacity = list.rules().capacity;
        this.fairness = list.rules().fairness;
        this.list = list;
        SerialForm.freeze();
    }

    private void startEmpty() {
        list = new BlockingBuffer<>(capacity, fairness);
        SerialForm.freeze();
    }

    @Override
    final BlockingList<E> list() {
        return list;
    }

    /**
     * Takes up to {@code most} elements in one atomic step, and then adds them to {@code target}. Their room becomes free
     * when the call ends. If the target throws, those it has not accepted go back to the front of the queue, so none is
     * lost and the capacity holds. An iterator that was open may see the returned elements again.
     */
    @Override
    public int drainTo(Collection<? super E> target, int most) {
        checkDrainTarget(target);
        return most <= 0 || list.size() == 0 ? 0 : list.drainTo(target, most);
    }

    // The compiler's bridges to a class that is not public lose their type parameters, so these three are declared
    // here.

    @Override
    public <T> T[] toArray(T[] array) {
        return super.toArray(array);
    }

    @Override
    public Iterator<E> iterator() {
        return super.iterator();
    }

    @Override
    public Spliterator<E> spliterator() {
        return super.spliterator();
    }

    /**
     * Writes the capacity, the policy and the elements.
     *
     * @serialData the number of elements as an {@code int}, and then each element, first to last
     * @param out the stream
     * @throws IOException if writing fails
     */
    @Serial
    private void writeObject(ObjectOutputStream out) throws IOException {
        out.defaultWriteObject();
        SerialForm.writeElements(out, toArray());
    }

    /**
     * Reads the capacity, the policy and the elements.
     *
     * @param in the stream
     * @throws IOException if reading fails, or the stream does not hold a valid queue
     * @throws ClassNotFoundException if a class in the stream is unknown
     */
    @Serial
    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        if (capacity < 1) {
            throw new InvalidObjectException("bad capacity: " + capacity);
        }
        Policies.waitingFromStream(fairness);
        startEmpty();
        SerialForm.<E>readElements(in, list::offer);
    }
}
