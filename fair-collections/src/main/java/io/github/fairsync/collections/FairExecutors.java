package io.github.fairsync.collections;

import io.github.fairsync.collections.internal.lanes.LaneList;
import io.github.fairsync.core.Fairness;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Thread pools that are fair to their submitters, or to the keys of their tasks.
 *
 * <pre>{@code
 * ExecutorService pool = FairExecutors.newBoundedThreadPool(4, 100);
 * Future<Integer> answer = pool.submit(() -> 6 * 7);
 * pool.shutdown();
 * }</pre>
 *
 * <p>In every pool the {@linkplain Fairness bound} holds among the threads that submit. Workers are interchangeable: one
 * that is running takes the next task, the most recently idle one is woken first, and none pauses when it takes a task.
 *
 * <p>The fixed and the bounded pool are first-in-first-out, so <b>a queued task waits for all that were queued before
 * it</b>. Their queue is a {@link FairBlockingQueue} that has no bound among its consumers. In a {@link KeyedThreadPool},
 * one key's backlog does not hold up another key.
 */
public final class FairExecutors {
    private FairExecutors() {}

    /**
     * Makes a pool like {@link Executors#newFixedThreadPool(int)}, on an unbounded, strict queue.
     *
     * @param threads the number of workers
     * @return a new pool
     * @throws IllegalArgumentException if {@code threads} is below 1
     */
    public static ThreadPoolExecutor newFixedThreadPool(int threads) {
        return newFixedThreadPool(threads, Executors.defaultThreadFactory());
    }

    /**
     * Makes a pool like {@link Executors#newFixedThreadPool(int, ThreadFactory)}, on an unbounded, strict queue.
     *
     * @param threads the number of workers
     * @param factory what makes the workers
     * @return a new pool
     * @throws IllegalArgumentException if {@code threads} is below 1
     */
    public static ThreadPoolExecutor newFixedThreadPool(int threads, ThreadFactory factory) {
        LaneList<Runnable> tasks = LaneList.inOneLane(Integer.MAX_VALUE, Fairness.strict());
        return new ThreadPoolExecutor(
                checked(threads), threads, 0, TimeUnit.SECONDS, new FairBlockingQueue<>(tasks), factory);
    }

    /**
     * Makes a strict pool whose submitters wait their turn when it is full.
     *
     * @param threads the number of workers
     * @param capacity the most tasks that are queued
     * @return a new pool, as {@link #newBoundedThreadPool(int, int, Fairness, ThreadFactory)} describes it
     * @throws IllegalArgumentException if {@code threads} or {@code capacity} is below 1
     */
    public static ThreadPoolExecutor newBoundedThreadPool(int threads, int capacity) {
        return newBoundedThreadPool(threads, capacity, Fairness.strict(), Executors.defaultThreadFactory());
    }

    /**
     * Makes a pool whose submitters wait their turn when it is full.
     *
     * <p>A waiting submitter gets {@link RejectedExecutionException} if the pool shuts down, or if it is interrupted;
     * the interrupt stays pending. In {@code invokeAll} and {@code invokeAny} the wait for room counts towards the time
     * limit, and an interrupt gives {@link InterruptedException}.
     *
     * <p>A worker of the pool never waits, since all of them might: if the queue is full, it runs the task itself, to its
     * end whatever the time limit. When so many tasks run inside each other in that way that the stack is nearly used up,
     * the next is queued beyond the capacity, and a worker that calls {@code get} on its future runs it. So a task may
     * resubmit itself any number of times.
     *
     * <p>A rejection handler that you set replaces these outcomes, but not the waiting. With
     * {@link ThreadPoolExecutor.DiscardOldestPolicy}, the new task gets the room of the one that is dropped. Room that any
     * other handler makes goes to the oldest waiting submitter.
     *
     * <p>If you raise the maximum size, the pool grows only for a submitter that does not wait: a worker, or an
     * interrupted thread. After shutdown its queue refuses every insertion. {@code getThreadFactory()} returns a wrapper
     * round your factory.
     *
     * @param threads the number of workers
     * @param capacity the most tasks that are queued
     * @param fairness the bound
     * @param factory what makes the workers
     * @return a new pool
     * @throws IllegalArgumentException if {@code threads} or {@code capacity} is below 1
     */
    public static ThreadPoolExecutor newBoundedThreadPool(
            int threads, int capacity, Fairness fairness, ThreadFactory factory) {
        return new BoundedPool(checked(threads), LaneList.inOneLane(capacity, fairness), factory);
    }

    /**
     * Makes a pool that serves the keys of its tasks in rotation, and has no limit on its queue.
     *
     * @param threads the number of workers
     * @return a new pool
     * @throws IllegalArgumentException if {@code threads} is below 1
     */
    public static KeyedThreadPool newKeyedThreadPool(int threads) {
        return newKeyedThreadPool(threads, KeyedThreadPool.options());
    }

    /**
     * Makes a pool that serves the keys of its tasks in rotation.
     *
     * @param threads the number of workers
     * @param options its weights and limits, from {@link KeyedThreadPool#options()}
     * @return a new pool
     * @throws IllegalArgumentException if {@code threads} is below 1
     */
    public static KeyedThreadPool newKeyedThreadPool(int threads, KeyedThreadPool.Options options) {
        return KeyedThreadPool.create(checked(threads), Objects.requireNonNull(options, "options"));
    }

    private static int checked(int threads) {
        if (threads < 1) {
            throw new IllegalArgumentException("a pool needs at least 1 thread, but was given " + threads);
        }
        return threads;
    }
}
