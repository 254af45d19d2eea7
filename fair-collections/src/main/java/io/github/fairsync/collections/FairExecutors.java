package io.github.fairsync.collections;

import io.github.fairsync.collections.internal.lanes.ElementList;
import io.github.fairsync.collections.internal.lanes.LaneList;
import io.github.fairsync.collections.internal.lanes.Lanes;
import io.github.fairsync.collections.internal.lanes.Rules;
import io.github.fairsync.collections.internal.pool.Settings;
import io.github.fairsync.collections.internal.pool.ThreadDispatcher;
import io.github.fairsync.collections.internal.pool.WorkerFactory;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.waiting.Policies;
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
 *
 * <p>Unless you give a thread factory, workers are like those of {@link Executors#defaultThreadFactory()}, but take nothing
 * from the submitter that happens to start them. They have no inherited thread-locals, and their context class loader is that
 * of the thread that made the pool.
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
        return newFixedThreadPool(threads, new WorkerFactory());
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
        LaneList<Runnable> tasks = new ElementList<>(new Lanes(new Rules()), null, null);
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
        return newBoundedThreadPool(threads, capacity, Fairness.strict(), new WorkerFactory());
    }

    /**
     * Makes a pool whose submitters wait their turn when it is full.
     *
     * <p>A waiting submitter gets {@link RejectedExecutionException} if the pool shuts down, or if it is interrupted;
     * the interrupt stays pending. In {@code invokeAll} and {@code invokeAny} the wait for room counts towards the time
     * limit, and an interrupt gives {@link InterruptedException}.
     *
     * <p>A task that submits to its own full pool waits too, but only while another worker could make room, and not for the
     * first task that it submits. Otherwise the new task keeps its place in the line, beyond the capacity, and its submitter
     * goes on. The same happens after a limit, at first of 100 ms, since the other workers may be waiting for the submitter. No
     * task runs inside {@code execute}. If the submitter then waits for the future of such a task, by {@code get} or
     * {@code join}, a new thread runs it in the submitter's place.
     *
     * <p>A cancelled future of {@code submit} gives its room back at once. A rejection handler that you set replaces the
     * exceptions, but not the waiting. The pool never grows beyond its core size, which must be at least 1. After shutdown its
     * queue refuses every insertion. {@code getThreadFactory()} returns a wrapper round your factory.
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
        Settings settings = new Settings();
        settings.rules.capacity = Rules.checked("capacity", capacity);
        settings.rules.fairness = Policies.requireWaiting(fairness);
        settings.waitsWhenFull = true;
        settings.firstInFirstOut = true;
        return new BoundedPool(checked(threads), settings, factory);
    }

    /**
     * Makes a pool that divides its workers' time among the keys of its tasks, and has no limit on its queue.
     *
     * @param threads the number of workers
     * @return a new pool
     * @throws IllegalArgumentException if {@code threads} is below 1
     */
    public static KeyedThreadPool newKeyedThreadPool(int threads) {
        return newKeyedThreadPool(threads, KeyedThreadPool.options());
    }

    /**
     * Makes a pool that divides its workers' time among the keys of its tasks.
     *
     * @param threads the number of workers
     * @param options its weights and limits, from {@link KeyedThreadPool#options()}
     * @return a new pool
     * @throws IllegalArgumentException if {@code threads} is below 1
     */
    public static KeyedThreadPool newKeyedThreadPool(int threads, KeyedThreadPool.Options options) {
        return new KeyedThreadPool(checked(threads), Objects.requireNonNull(options, "options"));
    }

    /**
     * Makes an executor that schedules as a keyed pool does, but runs each task on a new thread, which suits virtual threads.
     *
     * <pre>{@code
     * KeyedExecutorService executor = FairExecutors.newKeyedThreadPerTaskExecutor(
     *         Thread.ofVirtual().factory(), 1_000, KeyedThreadPool.options());
     * }</pre>
     *
     * <p>The submitter calls the factory, so a thread inherits only from the one that submitted its task. It is started when
     * the task's turn comes. If it cannot start, the task is rejected then, as one that has expired would be.
     *
     * @param factory what makes the threads
     * @param limit the most tasks that run at a time, apart from those that {@linkplain KeyedExecutorService run in a
     *     waiter's place}
     * @param options its weights and limits, from {@link KeyedThreadPool#options()}
     * @return a new executor
     * @throws IllegalArgumentException if {@code limit} is below 1
     */
    public static KeyedExecutorService newKeyedThreadPerTaskExecutor(
            ThreadFactory factory, int limit, KeyedThreadPool.Options options) {
        Settings settings = Objects.requireNonNull(options, "options").settings;
        return new KeyedThreadPerTaskExecutor(
                new ThreadDispatcher(settings, Rules.checked("limit on tasks at once", limit), factory));
    }

    private static int checked(int threads) {
        return Rules.checked("number of threads", threads);
    }
}
