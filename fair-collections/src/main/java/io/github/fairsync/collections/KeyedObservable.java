package io.github.fairsync.collections;

/**
 * Something that is shared among keys, and tells what it does: a {@link KeyedExecutorService} or a
 * {@link KeyedSemaphore}. A metrics library needs nothing else, and any thread may call any method.
 *
 * <pre>{@code
 * pool.stats().keys().forEach((key, lane) -> log.info("{} has {} tasks queued", key, lane.queued()));
 * }</pre>
 */
public interface KeyedObservable {
    /**
     * Takes a snapshot. That takes time in proportion to the number of active keys, and holds up other calls meanwhile.
     *
     * @return what is queued and running now, and the totals so far
     */
    KeyedStats stats();

    /**
     * Adds a listener, which hears of everything from now on. That may include the end of a task whose start it missed.
     *
     * @param listener the listener
     */
    void addListener(KeyedListener listener);

    /**
     * Removes a listener, if it was added. A call to it that is already under way may still arrive.
     *
     * @param listener the listener
     */
    void removeListener(KeyedListener listener);
}
