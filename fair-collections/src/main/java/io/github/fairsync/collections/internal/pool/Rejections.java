package io.github.fairsync.collections.internal.pool;

import io.github.fairsync.collections.KeyedRejectionException;
import io.github.fairsync.collections.KeyedRejectionException.Reason;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Passes rejected tasks to their executor's handler, and knows which task each thread's handler has. A handler gets the
 * command as it was given. If it submits that again it names no key, and the task's own is found here. Any thread may call
 * any method, and sees only its own rejections.
 */
final class Rejections {
    private final Dispatcher dispatcher;
    private final Map<Thread, Rejection> underWay = new ConcurrentHashMap<>();

    Rejections(Dispatcher dispatcher) {
        this.dispatcher = dispatcher;
    }

    /** The rejection that the current thread is handling, if any. */
    @Nullable
    Rejection current() {
        return underWay.isEmpty() ? null : underWay.get(Thread.currentThread());
    }

    /** The rejection of a command, if the current thread is handling that. */
    @Nullable
    Rejection of(Runnable command) {
        Rejection rejection = current();
        return rejection != null && rejection.task.element == command ? rejection : null;
    }

    /** Rejects a task in its submitter's thread. */
    void reject(Task task, Reason reason) {
        Thread thread = Thread.currentThread();
        Rejection rejection = new Rejection(task, reason);
        Rejection outer = underWay.put(thread, rejection);
        try {
            dispatcher.handle(rejection);
        } finally {
            if (outer == null) {
                underWay.remove(thread);
            } else {
                underWay.put(thread, outer);
            }
        }
    }

    /** Rejects a task whose submitter has gone. What the handler throws goes where a task's own exception would. */
    void rejectLate(Task task, Reason reason) {
        try {
            reject(task, reason);
        } catch (Throwable e) {
            try {
                if (task.element instanceof Future<?> future) {
                    future.cancel(false);
                }
                Thread.currentThread().getUncaughtExceptionHandler().uncaughtException(Thread.currentThread(), e);
            } catch (Throwable ignored) {
                // The JVM too ignores what such a handler throws.
            }
        }
    }

    /** One task that is with a handler. It belongs to the handler's thread. */
    static final class Rejection {
        final Task task;
        final Reason reason;

        /** Whether the handler has polled the queue to make room. */
        boolean hasPolled;

        Rejection(Task task, Reason reason) {
            this.task = task;
            this.reason = reason;
        }

        KeyedRejectionException exception() {
            return new KeyedRejectionException(task.key.value(), reason);
        }
    }
}
