package io.github.fairsync.collections.internal.pool;

import io.github.fairsync.collections.internal.lanes.LaneList;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadPoolExecutor;

/**
 * The keys of the tasks that are with a rejection handler. A task is queued as it is, with no wrapper, so that the pool's
 * users recognise it. A handler that submits it again names no key, and finds the task's own here. Any thread may call
 * any method, and sees only its own rejections.
 */
public final class RejectedKeys {
    private final Map<Thread, Rejection> rejections = new ConcurrentHashMap<>();

    /** Makes a record of no rejections. */
    public RejectedKeys() {}

    /** Returns the key of a task that came without one. */
    public Object keyOf(Runnable task) {
        Rejection rejection = rejections.get(Thread.currentThread());
        return rejection != null && rejection.task == task ? rejection.key : LaneList.NO_KEY;
    }

    /** Passes a task to its pool's handler, and meanwhile knows its key. */
    public void reject(Object key, Runnable task, SubmissionQueue queue, ThreadPoolExecutor pool) {
        Thread current = Thread.currentThread();
        Rejection outer = rejections.put(current, new Rejection(key, task));
        try {
            queue.reject(key, task, pool.getRejectedExecutionHandler(), pool);
        } finally {
            if (outer == null) {
                rejections.remove(current);
            } else {
                rejections.put(current, outer);
            }
        }
    }

    private record Rejection(Object key, Runnable task) {}
}
