package io.github.fairsync.stress.workloads;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * A stint as readings of {@link System#nanoTime}. Threads follow the clock themselves, because a thread that told them
 * when to start and stop would wait for a core as long as any of them.
 *
 * <p>A call counts towards speed and share if it ends inside the window. Its whole time is recorded if any part of it
 * lies inside, so a thread that starves from before the window until after it is seen.
 *
 * @param start when the threads start to run
 * @param from when the measurement starts
 * @param until when both end
 */
record Window(long start, long from, long until) {
    void awaitStart() {
        sleepUntil(start);
    }

    boolean hasOpened(long now) {
        return now - from >= 0;
    }

    boolean hasClosed(long now) {
        return now - until >= 0;
    }

    boolean contains(long time) {
        return hasOpened(time) && !hasClosed(time);
    }

    /** Returns how much of the time from {@code begin} to {@code end} lies inside the measurement. */
    long overlap(long begin, long end) {
        return Math.max(0, Math.min(end - from, until - from) - Math.max(0, begin - from));
    }

    double perSecond(long count) {
        return (double) count * TimeUnit.SECONDS.toNanos(1) / (until - from);
    }

    /** Sleeps until a period after {@code tick}, and returns that time. A thread that is late does not catch up. */
    static long awaitNextTick(long tick, long period) {
        long now = System.nanoTime();
        long next = tick + period - now > 0 ? tick + period : now;
        sleepUntil(next);
        return next;
    }

    /** {@code Thread.sleep} rounds to milliseconds on Java 17, and a single park may end early. */
    static void sleepUntil(long time) {
        for (long left = time - System.nanoTime(); left > 0; left = time - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
    }
}
