package io.github.fairsync.collections.internal.pool;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** The timer behind {@link CompletableFuture}, since this library has no thread of its own. */
final class Timer {
    private Timer() {}

    /** Runs an action on the timer's own thread, which the whole JVM shares, so the action must be quick. */
    static void after(long nanos, Runnable action) {
        CompletableFuture.delayedExecutor(nanos, TimeUnit.NANOSECONDS, Runnable::run)
                .execute(action);
    }
}
