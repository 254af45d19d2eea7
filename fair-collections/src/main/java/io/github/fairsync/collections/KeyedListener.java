package io.github.fairsync.collections;

import org.jspecify.annotations.Nullable;

/**
 * Hears what becomes of the tasks of a {@link KeyedExecutorService}, or of the requests to a {@link KeyedSemaphore}. Each
 * starts and ends, is rejected, or expires. The listener hears nothing of one that its owner cancels or removes before it
 * starts.
 *
 * <pre>{@code
 * pool.addListener(new KeyedListener() {
 *     public void started(Object key, long waitedNanos) {
 *         waits.record(waitedNanos, TimeUnit.NANOSECONDS);
 *     }
 * });
 * }</pre>
 *
 * <p>Many threads call a listener at once, outside every lock of the library. It should be quick, since a task keeps its
 * worker meanwhile. What it throws is logged through {@link System.Logger}, and harms no task and no other listener.
 */
public interface KeyedListener {
    /**
     * A task is about to run in the current thread, or a permit has been granted.
     *
     * @param key its key, or null for a task that has none
     * @param waitedNanos the time since it was submitted or asked for
     */
    default void started(@Nullable Object key, long waitedNanos) {}

    /**
     * A task has returned or thrown in the current thread, or a permit has been closed.
     *
     * @param key its key, or null for a task that has none
     * @param waitedNanos the time from its submission to its start
     * @param ranNanos the time for which it ran or was held
     */
    default void ended(@Nullable Object key, long waitedNanos, long ranNanos) {}

    /**
     * A task was not accepted, or a {@code tryAcquire} that does not wait found no permit.
     *
     * @param key its key, or null for a task that has none
     * @param reason why, which is never {@link KeyedRejectionException.Reason#EXPIRED}
     */
    default void rejected(@Nullable Object key, KeyedRejectionException.Reason reason) {}

    /**
     * A task waited for {@link KeyedThreadPool.Options#maxQueueTime too long}, or a timed {@code tryAcquire} gave up.
     *
     * @param key its key, or null for a task that has none
     * @param waitedNanos the time for which it waited
     */
    default void expired(@Nullable Object key, long waitedNanos) {}
}
