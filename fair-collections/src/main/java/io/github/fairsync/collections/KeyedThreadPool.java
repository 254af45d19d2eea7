package io.github.fairsync.collections;

import io.github.fairsync.collections.internal.lanes.Rules;
import io.github.fairsync.collections.internal.pool.PoolDispatcher;
import io.github.fairsync.collections.internal.pool.Settings;
import io.github.fairsync.collections.internal.pool.WorkerFactory;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.waiting.Policies;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ThreadPoolExecutor} that divides its workers' time among keys, as {@link KeyedExecutorService} describes.
 * {@link FairExecutors} makes one.
 *
 * <pre>{@code
 * KeyedThreadPool pool = FairExecutors.newKeyedThreadPool(
 *         16, KeyedThreadPool.options().weights(Tenant::weight).capacityPerKey(1_000));
 * CompletableFuture<Report> report = CompletableFuture.supplyAsync(this::report, pool.forKey(tenant));
 * }</pre>
 *
 * <p>A rejection handler that you set replaces the {@link KeyedRejectionException}, and can ask for it with
 * {@link #rejectionOf}. If it gives the task to the pool or its queue again before it returns, the task keeps its key.
 * {@link ThreadPoolExecutor.DiscardOldestPolicy}, like any handler that polls the queue, drops that key's own oldest task.
 * Only if the key has none and the whole queue is full does it drop the next to start. The new task is then accepted
 * even if another submitter has taken that room, so the queue can hold one more for each handler that runs at once.
 * {@link ThreadPoolExecutor.CallerRunsPolicy} runs the task outside the key's share, order and limit. While the pool
 * runs, a closed view rejects its tasks as if no such handler were set.
 *
 * <p>It differs from a plain {@code ThreadPoolExecutor} in these ways too:
 *
 * <ul>
 *   <li>It never grows beyond its core size, which must be at least 1.
 *   <li>A cancelled future leaves the queue at once.
 *   <li>After shutdown its queue refuses every insertion.
 *   <li>{@code getThreadFactory()} returns a wrapper round your factory.
 * </ul>
 */
public final class KeyedThreadPool extends SubmissionPool implements KeyedExecutorService {
    private final FairWorkQueue<Runnable> queue = new FairWorkQueue<>(dispatcher.commands());

    KeyedThreadPool(int threads, Options options) {
        super(threads, new PoolDispatcher(options.settings, threads), options.threadFactory());
    }

    /**
     * Starts to describe a pool, or an executor with a thread for each task.
     *
     * @return new options, which set no limit
     */
    public static Options options() {
        return new Options();
    }

    @Override
    public ExecutorService forKey(Object key) {
        return dispatcher.forKey(key);
    }

    /** Queues a task under the key that {@link Options#keyFrom} gives, or under none. */
    @Override
    public void execute(Runnable task) {
        super.execute(task);
    }

    /**
     * Tells a rejection handler whose task it has been given, and why.
     *
     * @param task the task that the current thread's handler has
     * @return the exception that the submitter would get if there were no handler
     * @throws IllegalStateException if the current thread is not in this pool's handler with that task
     */
    public KeyedRejectionException rejectionOf(Runnable task) {
        return dispatcher.rejectionOf(task);
    }

    @Override
    public Map<@Nullable Object, List<Runnable>> shutdownNowByKey() {
        Map<@Nullable Object, List<Runnable>> tasks = dispatcher.stopByKey();
        shutdownNow();
        return tasks;
    }

    @Override
    public KeyedStats stats() {
        return dispatcher.observable().stats();
    }

    @Override
    public void addListener(KeyedListener listener) {
        dispatcher.observable().addListener(listener);
    }

    @Override
    public void removeListener(KeyedListener listener) {
        dispatcher.observable().removeListener(listener);
    }

    /**
     * Returns the queue, for its {@link FairWorkQueue#depths() depths} and its {@linkplain FairWorkQueue#setCapacity
     * capacity}. It holds the tasks as they were given to {@code execute}, though not exactly in the order in which they
     * will start. In its depths, the tasks that have no key are under one whose {@code toString()} is {@code (no key)}.
     */
    @Override
    public FairWorkQueue<Runnable> getQueue() {
        return queue;
    }

    /**
     * Sets the number of workers. To go above the maximum size, raise that first.
     *
     * @throws IllegalArgumentException if {@code threads} is below 1, or above the maximum size
     */
    @Override
    public void setCorePoolSize(int threads) {
        super.setCorePoolSize(threads);
    }

    /**
     * The settings of a keyed executor. Options are for one thread, and an executor does not see changes after it has been
     * made.
     *
     * <p>A function of the key may take your own key type, as in {@code weights(Tenant::weight)} or
     * {@code workersPerKey((Tenant tenant) -> tenant.plan().workers())}. The submitting thread asks it for each task that has
     * a key, and the key's latest answer applies, so plans can change while the executor runs. What it throws reaches the
     * submitter and changes nothing. So does an {@link IllegalArgumentException} for an answer that is out of range, and a
     * {@link ClassCastException} that names a key of another type.
     */
    public static final class Options {
        final Settings settings = new Settings();
        private final Rules rules = settings.rules;
        private @Nullable ThreadFactory threadFactory;

        private Options() {
            rules.chargesTime = true;
            rules.sharesRoom = true;
        }

        /**
         * Sets each key's share, against those of the other keys. By default every weight is 1.
         *
         * @param <K> the type of the keys
         * @param weights gives a key's weight, which is at least 1
         * @return these options
         */
        public <K> Options weights(ToIntFunction<K> weights) {
            rules.weights = Objects.requireNonNull(weights, "weights");
            return this;
        }

        /**
         * Divides starts among the keys, and not time. Then the keys take turns, and before the first task of a key starts,
         * each other key of its priority starts at most as many as its weight.
         *
         * @return these options
         */
        public Options countTasks() {
            rules.chargesTime = false;
            return this;
        }

        /**
         * Puts keys in classes, of which the highest is served first. Weights apply within a class. While lower classes have
         * a task that may start, they get one in every ten of the starts that a class and all below it get. So with three
         * busy classes the starts are divided 90, 9 and 1. By default every priority is 0.
         *
         * @param <K> the type of the keys
         * @param priorities gives a key's priority, from 0, the lowest, to 9
         * @return these options
         */
        public <K> Options priorities(ToIntFunction<K> priorities) {
            rules.priorities = Objects.requireNonNull(priorities, "priorities");
            return this;
        }

        /**
         * Limits the queued tasks of all keys together. When there are so many, a key is still admitted up to its part: the
         * capacity divided, by weight, among the keys that have tasks queued, and rounded down. A key that has none
         * queued gets one in while fewer keys than the capacity have any. No accepted task is dropped
         * for that, so the queue stays above its capacity until the longer lanes have drained. With <em>n</em> keys of equal
         * weight it holds at most 1 + 1/2 + ... + 1/<em>n</em> times the capacity.
         *
         * @param capacity the limit
         * @return these options
         * @throws IllegalArgumentException if {@code capacity} is below 1
         */
        public Options capacity(int capacity) {
            rules.capacity = Rules.checked("capacity", capacity);
            return this;
        }

        /**
         * Limits the queued tasks of each key, and those that have no key.
         *
         * @param capacityPerKey the limit
         * @return these options
         * @throws IllegalArgumentException if {@code capacityPerKey} is below 1
         */
        public Options capacityPerKey(int capacityPerKey) {
            rules.capacityPerKey = Rules.checked("capacity for each key", capacityPerKey);
            return this;
        }

        /**
         * Limits the queued tasks of each key by a function. {@link #capacityPerKey(int)} then applies only to the tasks
         * that have no key. A limit that falls drops nothing.
         *
         * @param <K> the type of the keys
         * @param capacities gives a key's limit, which is at least 1
         * @return these options
         */
        public <K> Options capacityPerKey(ToIntFunction<K> capacities) {
            rules.capacities = Objects.requireNonNull(capacities, "capacities");
            return this;
        }

        /**
         * Limits the tasks of each key that run at a time, and those that have no key. Further tasks stay queued even if
         * workers are idle. So, as in a pool of that size, tasks that wait for others of their own key may wait for ever.
         * With a limit of 1, a key's tasks run in the order of their submission, and each <i>happens-before</i> the next.
         *
         * @param workersPerKey the limit
         * @return these options
         * @throws IllegalArgumentException if {@code workersPerKey} is below 1
         */
        public Options workersPerKey(int workersPerKey) {
            rules.slotsPerKey = Rules.checked("number of workers for each key", workersPerKey);
            return this;
        }

        /**
         * Limits the tasks of each key that run at a time by a function. {@link #workersPerKey(int)} then applies only to
         * the tasks that have no key. A limit that falls stops nothing.
         *
         * @param <K> the type of the keys
         * @param workers gives a key's limit, which is at least 1
         * @return these options
         */
        public <K> Options workersPerKey(ToIntFunction<K> workers) {
            rules.slots = Objects.requireNonNull(workers, "workers");
            return this;
        }

        /**
         * Fails a task that has not started within some time of its submission. It never runs, and this needs no worker.
         *
         * <ul>
         *   <li>A future from {@code submit}, {@code invokeAll} or {@code invokeAny} gives an {@link ExecutionException}
         *       whose cause is a {@link KeyedRejectionException}. The timer of {@link CompletableFuture} completes it on
         *       time.
         *   <li>Any other task goes to the rejection handler, on the default executor of {@code CompletableFuture}, where
         *       listeners hear of expiry too. If there is no handler or it throws, the exception goes to that thread's
         *       handler of uncaught exceptions, and a task that is a future is cancelled. {@code CallerRunsPolicy} and
         *       {@code DiscardOldestPolicy} count as no handler here, since they would run the task.
         *   <li>A step of a {@code CompletableFuture}, such as {@code supplyAsync} submits, does not expire, and nor does
         *       a task of an {@code ExecutorCompletionService}. Only running it can complete its future.
         * </ul>
         *
         * @param maxQueueTime the limit, which includes any wait for room
         * @return these options
         * @throws IllegalArgumentException if {@code maxQueueTime} is not positive
         */
        public Options maxQueueTime(Duration maxQueueTime) {
            if (Objects.requireNonNull(maxQueueTime, "maxQueueTime").compareTo(Duration.ZERO) <= 0) {
                throw new IllegalArgumentException(
                        "the longest time in the queue must be positive, but is " + maxQueueTime);
            }
            rules.maxQueueTime = TimeUnit.NANOSECONDS.convert(maxQueueTime);
            return this;
        }

        /**
         * Makes submitters wait for room, as those of a {@linkplain FairExecutors#newBoundedThreadPool(int, int, Fairness,
         * ThreadFactory) bounded pool} do. One whose own lane is full holds up no other key, and room goes first to
         * the key that has least for its weight. A task that submits waits only for a limited time, at first 100 ms, and then
         * goes beyond the capacity, since the other workers may be waiting for it.
         *
         * @return these options
         */
        public Options waitWhenFull() {
            settings.waitsWhenFull = true;
            return this;
        }

        /**
         * Sets what happens to a task that is rejected or has expired, in place of an exception. A handler given to a pool's
         * {@code setRejectedExecutionHandler} replaces this one.
         *
         * @param handler gets the task as it was given, and its key and the reason; what it throws reaches the submitter
         * @return these options
         */
        public Options onRejection(BiConsumer<Runnable, KeyedRejectionException> handler) {
            settings.onRejection = Objects.requireNonNull(handler, "handler");
            return this;
        }

        /**
         * Gives a key to the tasks that are submitted to the executor itself, and not to a view of one key.
         *
         * @param keys is asked in the submitting thread, for each such task; null means that the task has no key
         * @return these options
         */
        public Options keyFrom(Supplier<? extends @Nullable Object> keys) {
            settings.keyFrom = Objects.requireNonNull(keys, "keys");
            return this;
        }

        /**
         * Wraps each task, so that context such as the logging context can follow it from its submitter. The queue, a
         * rejection handler and {@code shutdownNow} still see the task as it was given. If the wrapper throws before it runs
         * the task, a future from {@code submit} fails, and one given to {@code execute} is cancelled. The future of a
         * {@code CompletableFuture}'s step or of an {@code ExecutorCompletionService} is out of reach, and stays incomplete.
         *
         * @param decorator is called in the submitting thread, and returns what runs the task, in the thread that runs it
         * @return these options
         */
        public Options decorator(UnaryOperator<Runnable> decorator) {
            settings.decorator = Objects.requireNonNull(decorator, "decorator");
            return this;
        }

        /**
         * Adds a listener, as {@link KeyedObservable#addListener} does later.
         *
         * @param listener the listener
         * @return these options
         */
        public Options listener(KeyedListener listener) {
            settings.listeners.add(Objects.requireNonNull(listener, "listener"));
            return this;
        }

        /**
         * Sets the submitters' policy, which limits their pauses. By default it is {@link Fairness#strict()}.
         *
         * @param fairness the policy
         * @return these options
         */
        public Options fairness(Fairness fairness) {
            rules.fairness = Policies.requireWaiting(fairness);
            return this;
        }

        /**
         * Sets what makes a pool's workers. By default they are as {@link FairExecutors} describes. An executor with a thread
         * for each task is given its factory apart from these options.
         *
         * @param threadFactory the factory
         * @return these options
         */
        public Options threadFactory(ThreadFactory threadFactory) {
            this.threadFactory = Objects.requireNonNull(threadFactory, "threadFactory");
            return this;
        }

        private ThreadFactory threadFactory() {
            return threadFactory == null ? new WorkerFactory() : threadFactory;
        }
    }
}
