package io.github.fairsync.core.internal.roster;

import java.util.concurrent.atomic.AtomicLongFieldUpdater;

/**
 * Measures the calls of all threads together, one <em>period</em> at a time. Any thread may add to it and read it. Only
 * the thread that is deciding may end a period.
 */
final class Meter {
    /** A period holds many shifts, and is short beside a pause. */
    static final long PERIOD = 3_000_000;

    /** A period with fewer calls than this says little, so it is drawn out, to at most four times its length. */
    private static final int ENOUGH_CALLS = 64;

    private static final AtomicLongFieldUpdater<Meter> CALLS = AtomicLongFieldUpdater.newUpdater(Meter.class, "calls");
    private static final AtomicLongFieldUpdater<Meter> TIME = AtomicLongFieldUpdater.newUpdater(Meter.class, "time");

    private volatile long calls;

    /** The running time of all callers. */
    private volatile long time;

    private volatile long due;
    private volatile double rate;
    private long start;
    private long callsAtStart;
    private long timeAtStart;

    /** The first period is short, since nobody steps aside until it is over. */
    Meter(long now) {
        start = now;
        due = now + PERIOD / 3;
    }

    void add(int moreCalls, long moreTime) {
        CALLS.getAndAdd(this, moreCalls);
        TIME.getAndAdd(this, moreTime);
    }

    long calls() {
        return calls;
    }

    /** Calls for each nanosecond, averaged over the last few periods. */
    double rate() {
        return rate;
    }

    boolean isInFirstPeriod() {
        return rate == 0;
    }

    boolean isDue(long now) {
        return now - due >= 0;
    }

    boolean isPeriodOver(long now) {
        return isDue(now) && (isInFirstPeriod() || calls - callsAtStart >= ENOUGH_CALLS || now - start >= 4 * PERIOD);
    }

    /** How many threads have run at once, on average, in this period. A short preemption counts as running. */
    double running(long now) {
        return (double) (time - timeAtStart) / (now - start);
    }

    /** Begins the next period, and returns the rate of this one, which is positive. */
    double endPeriod(long now) {
        long total = calls;
        double measured = (double) Math.max(total - callsAtStart, 1) / (now - start);
        double before = rate;
        rate = measured > 2 * before ? measured : before + (measured - before) / 4; // a convoy's end counts at once
        start = now;
        callsAtStart = total;
        timeAtStart = time;
        due = now + PERIOD;
        return measured;
    }
}
