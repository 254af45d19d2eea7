package io.github.fairsync.collections;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/**
 * An immutable snapshot of a {@link KeyedObservable}. For a semaphore, read "request" for a queued task, and "permit" for
 * a running one. What is queued and running is counted at one moment. A task counts as running until its thread has come
 * back to the executor, which is a little after its future is done.
 *
 * @param queued the tasks that have not started, including those that wait for room
 * @param running the tasks that have started and not ended
 * @param completed the tasks that have returned or thrown so far
 * @param rejected the tasks that were not accepted so far
 * @param expired the tasks that have waited too long so far
 * @param keys the state of each key that has a task queued or running
 * @param unkeyed the state of the tasks that have no key
 */
public record KeyedStats(
        int queued, int running, long completed, long rejected, long expired, Map<Object, Lane> keys, Lane unkeyed) {
    /**
     * Makes a snapshot, with its own copy of the map.
     *
     * @param queued the tasks that have not started
     * @param running the tasks that have started and not ended
     * @param completed the tasks that have ended
     * @param rejected the tasks that were not accepted
     * @param expired the tasks that have waited too long
     * @param keys the state of each active key
     * @param unkeyed the state of the tasks that have no key
     */
    public KeyedStats {
        keys = Collections.unmodifiableMap(new LinkedHashMap<>(keys));
        Objects.requireNonNull(unkeyed, "unkeyed");
    }

    /**
     * The state of one key.
     *
     * @param queued its tasks that have not started
     * @param running its tasks that have started and not ended
     * @param oldest how long its oldest queued task has waited, or zero if it has none
     */
    public record Lane(int queued, int running, Duration oldest) {}
}
