package io.github.fairsync.collections;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/**
 * An executor in which one key's backlog cannot hold up another key's tasks. {@link FairExecutors} makes one, with
 * {@linkplain KeyedThreadPool pooled workers} or a thread for each task.
 *
 * <pre>{@code
 * KeyedExecutorService executor = FairExecutors.newKeyedThreadPool(16);
 * Future<Report> report = executor.forKey(tenant).submit(this::report);
 * }</pre>
 *
 * <p><b>Keys that keep tasks queued get running time in proportion to their weights.</b> Each key has a first-in-first-out
 * <em>lane</em>, and is charged the time of its tasks as they run, divided by its weight. The next task to start is that
 * of the key that has been charged least. A key saves up no credit while it is idle, and keeps its debt until the others
 * have caught up, or very many keys are in debt. No task is stopped, so a new key still waits for a running task to end.
 *
 * <p>A task given to the executor itself takes its key from {@link KeyedThreadPool.Options#keyFrom}. Those that have none
 * share one lane, of weight 1 and priority 0.
 *
 * <p>A task that is not accepted gives its submitter a {@link KeyedRejectionException}. A cancelled future of
 * {@code submit}, {@code invokeAll} or {@code invokeAny} gives its room back at once. Any other future that was given to
 * {@code execute} does when it is the oldest task of a key that needs room. A step of a {@code CompletableFuture} does not
 * show that its future is cancelled, so it keeps its room until its turn.
 *
 * <p>A task may wait for the future of another that is still queued. After a few milliseconds, a new thread then runs that
 * one in the waiter's place, so that the executor does not fill up with waiters. If the future is not from
 * {@code submit}, the executor cannot see which task is meant. Then, once all its tasks wait for futures, one new thread runs
 * the queued tasks that are older than a waiter, until that wait ends. Such threads keep to
 * {@link KeyedThreadPool.Options#workersPerKey(int)}, but come on top of the executor's own limit, and their task runs to
 * its end even if the wait ends first.
 */
public interface KeyedExecutorService extends ExecutorService, KeyedObservable {
    /**
     * Returns a new view whose tasks all have one key, however they are submitted. A view is cheap to make, and need not be
     * closed. The executor forgets a key that has no task and no debt.
     *
     * <p>The view's {@code shutdown}, {@code shutdownNow} and {@code close} apply only to the tasks that were given to that
     * view. Other views go on, even those of the same key. A view also shuts down with the executor.
     *
     * @param key the tenant or the like; keys are compared as in a hash map
     * @return the view
     * @throws NullPointerException if {@code key} is null
     */
    ExecutorService forKey(Object key);

    /**
     * Does what {@link #shutdownNow()} does, and tells whose tasks never started.
     *
     * @return the tasks of each key in the order of their submission, with those that have no key under null
     */
    Map<@Nullable Object, List<Runnable>> shutdownNowByKey();
}
