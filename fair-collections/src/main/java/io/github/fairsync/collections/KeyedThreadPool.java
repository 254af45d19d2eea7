package io.github.fairsync.collections;

import io.github.fairsync.collections.internal.lanes.LaneList;
import io.github.fairsync.collections.internal.lanes.Rules;
import io.github.fairsync.collections.internal.pool.KeyView;
import io.github.fairsync.collections.internal.pool.RejectedKeys;
import io.github.fairsync.collections.internal.pool.SubmissionQueue;
import io.github.fairsync.core.Fairness;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ThreadPoolExecutor} in which one key's backlog cannot hold up another key's tasks. {@link FairExecutors} makes
 * one.
 *
 * <pre>{@code
 * KeyedThreadPool pool = FairExecutors.newKeyedThreadPool(16, KeyedThreadPool.options().workersPerKey(4));
 * CompletableFuture<Report> report = CompletableFuture.supplyAsync(this::report, pool.forKey(tenant));
 * }</pre>
 *
 * <p>Its queue is a {@link FairWorkQueue}: before workers take the first task of a key, they take at most its weight of
 * each other key's. Tasks given to the pool itself have no key. They share one lane of weight 1, to which the limits for
 * each key apply too.
 *
 * <p>When there is no room for a task, the submitter gets a {@link RejectedExecutionException} that names the key, unless
 * the pool was made to {@linkplain Options#waitWhenFull() wait}. A rejection handler that you set replaces the exception.
 * If it gives the task to the pool or its queue again before it returns, the task keeps its key.
 * {@link ThreadPoolExecutor.DiscardOldestPolicy}, like any handler that polls the queue, drops that key's own oldest task.
 * Only if the key has none and the whole queue is full does it drop the next to start.
 *
 * <p>It differs from a plain {@code ThreadPoolExecutor} in these ways:
 *
 * <ul>
 *   <li>Every task passes the queue. So the pool never grows beyond its core size, which must be at least 1.
 *   <li>After shutdown its queue refuses every insertion.
 *   <li>{@code getThreadFactory()} returns a wrapper round your factory.
 * </ul>
 */
public final class KeyedThreadPool extends SubmissionPool {
    private final RejectedKeys rejected;
    private final FairWorkQueue<Runnable> queue;

    private KeyedThreadPool(int threads, Options options, LaneList<Runnable> tasks, RejectedKeys rejected) {
        super(threads, new SubmissionQueue(tasks, options.waits), options.threadFactory());
        this.rejected = rejected;
        this.queue = new FairWorkQueue<>(tasks);
        setRejectedExecutionHandler((task, pool) -> submissions.refuse(rejected.keyOf(task), task, this));
    }

    static KeyedThreadPool create(int threads, Options options) {
        RejectedKeys rejected = new RejectedKeys();
        Rules rules = options.queue.rules(options.workersPerKey);
        return new KeyedThreadPool(threads, options, new LaneList<>(rejected::keyOf, rules), rejected);
    }

    /**
     * Starts to describe a pool, for {@link FairExecutors#newKeyedThreadPool(int, Options)}.
     *
     * @return new options, which set no limit
     */
    public static Options options() {
        return new Options();
    }

    /**
     * Returns a view of this pool whose tasks all have one key, however they are submitted. A view is cheap to make, and
     * the pool keeps nothing for a key that has no task queued or running.
     *
     * <p>Other keys share the pool, so the view's {@code shutdown}, {@code shutdownNow} and {@code close} throw
     * {@link UnsupportedOperationException}. Its other methods tell the state of the pool.
     *
     * @param key the tenant or the like; keys are compared as in a hash map
     * @return the view
     * @throws NullPointerException if {@code key} is null
     */
    public ExecutorService forKey(Object key) {
        Objects.requireNonNull(key, "the key must not be null");
        return new KeyView(this, submissions, task -> execute(key, task));
    }

    /** Queues a task that has no key. */
    @Override
    public void execute(Runnable task) {
        execute(rejected.keyOf(task), task);
    }

    /**
     * The superclass would give a task straight to a new worker, past the rotation and the key's limit. There is no race
     * with a shutdown, which closes the queue first, and still lets a worker start for what the queue has accepted.
     *
     * <p>A worker is started first, so that if that fails, the task is not left queued. It may time out again before the
     * task is there. The last worker, while it counts in the pool's size, has yet to look at the queue once more.
     */
    private void execute(Object key, Runnable task) {
        Objects.requireNonNull(task, "task");
        int workers = prestartCoreThread() ? Math.max(1, getPoolSize()) : 0;
        if (submissions.submit(key, task)) {
            if (workers == 0 || getPoolSize() < workers) {
                prestartCoreThread();
            }
        } else {
            rejected.reject(key, task, submissions, this);
        }
    }

    /**
     * Returns the queue, for its {@link FairWorkQueue#depths() depths} and its {@linkplain FairWorkQueue#setCapacity
     * capacity}. It holds the tasks as they were given to {@code execute}. In its depths, the tasks that have no key are
     * under one whose {@code toString()} is {@code (no key)}.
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
        super.setCorePoolSize(Rules.checked("number of threads", threads));
    }

    /** The settings of a pool. Options are for one thread, and a pool does not see changes after it has been made. */
    public static final class Options {
        private final FairWorkQueue.Builder<Runnable> queue = FairWorkQueue.builder();
        private int workersPerKey = Integer.MAX_VALUE;
        private boolean waits;
        private @Nullable ThreadFactory threadFactory;

        private Options() {}

        /**
         * Sets how many tasks each key may start in its turn. By default that is 1. The submitting thread asks the
         * function, for each task that has a key.
         *
         * @param weights gives a key's weight; if that is below 1, the submission throws {@link IllegalArgumentException}
         * @return these options
         */
        public Options weights(ToIntFunction<Object> weights) {
            queue.weights(weights);
            return this;
        }

        /**
         * Limits the queued tasks of all keys together.
         *
         * @param capacity the limit
         * @return these options
         * @throws IllegalArgumentException if {@code capacity} is below 1
         */
        public Options capacity(int capacity) {
            queue.capacity(capacity);
            return this;
        }

        /**
         * Limits the queued tasks of each key, so that one key cannot fill the queue.
         *
         * @param capacityPerKey the limit
         * @return these options
         * @throws IllegalArgumentException if {@code capacityPerKey} is below 1
         */
        public Options capacityPerKey(int capacityPerKey) {
            queue.capacityPerKey(capacityPerKey);
            return this;
        }

        /**
         * Limits the workers that run one key's tasks at a time, so that a key with slow tasks cannot take them all. Its
         * further tasks stay queued even if workers are idle, so a task that waits for another of its key may wait for
         * ever. With a limit of 1, each task that a key has queued <i>happens-before</i> its next.
         *
         * @param workersPerKey the limit
         * @return these options
         * @throws IllegalArgumentException if {@code workersPerKey} is below 1
         */
        public Options workersPerKey(int workersPerKey) {
            this.workersPerKey = Rules.checked("number of workers for each key", workersPerKey);
            return this;
        }

        /**
         * Makes submitters wait for room, as those of a {@linkplain FairExecutors#newBoundedThreadPool(int, int, Fairness,
         * ThreadFactory) bounded pool} do. As there, a worker does not wait, and runs the task itself. But if that could
         * break {@link #workersPerKey} because the task has another key than the worker's own, it is queued beyond the
         * capacity.
         *
         * @return these options
         */
        public Options waitWhenFull() {
            waits = true;
            return this;
        }

        /**
         * Sets the submitters' policy, which limits their pauses. By default it is {@link Fairness#strict()}.
         *
         * @param fairness the policy
         * @return these options
         */
        public Options fairness(Fairness fairness) {
            queue.fairness(fairness);
            return this;
        }

        /**
         * Sets what makes the workers. By default each pool has its own {@link Executors#defaultThreadFactory()}.
         *
         * @param threadFactory the factory
         * @return these options
         */
        public Options threadFactory(ThreadFactory threadFactory) {
            this.threadFactory = Objects.requireNonNull(threadFactory, "threadFactory");
            return this;
        }

        private ThreadFactory threadFactory() {
            return threadFactory == null ? Executors.defaultThreadFactory() : threadFactory;
        }
    }
}
