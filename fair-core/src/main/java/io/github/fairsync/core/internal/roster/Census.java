package io.github.fairsync.core.internal.roster;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;

/**
 * Counts what the threads do in a period, for the {@link Throttle}. Any thread may call {@link #ranIntoLimit} and
 * {@link #cameBack}. The rest is for the thread that is deciding.
 */
final class Census {
    /** A thread that the scheduler keeps waiting may not be seen for several periods, so a head count spans so many. */
    private static final int PERIODS_IN_COUNT = 8;

    private static final int MANY_SLEEPS = 16;

    private static final AtomicIntegerFieldUpdater<Census> AT_LIMIT =
            AtomicIntegerFieldUpdater.newUpdater(Census.class, "atLimit");
    private static final AtomicIntegerFieldUpdater<Census> UNDER_WAY =
            AtomicIntegerFieldUpdater.newUpdater(Census.class, "underWay");

    /** Threads that have been recalled, and do not run yet. */
    private volatile int underWay;

    @SuppressWarnings("UnusedVariable") // read through its updater
    private volatile int atLimit;

    private int sleeps;
    private boolean paused;
    private boolean lineRanEmpty;
    private long periods;
    private int heads;
    private int headsBefore;

    void slept() {
        sleeps++;
    }

    void seeBusy(Shift shift) {
        if (shift.headCount != periods / PERIODS_IN_COUNT) {
            shift.headCount = periods / PERIODS_IN_COUNT;
            heads++;
        }
    }

    void paused() {
        paused = true;
    }

    void recalled() {
        UNDER_WAY.getAndAdd(this, 1);
    }

    void cameBack() {
        UNDER_WAY.getAndAdd(this, -1);
    }

    void lineRanEmpty() {
        lineRanEmpty = true;
    }

    void ranIntoLimit() {
        AT_LIMIT.getAndAdd(this, 1);
    }

    /** Begins the next period, and describes this one. */
    Period endPeriod(double rate, double running, int seats, int aside, boolean oftenLapsed, boolean shortShifts) {
        // Seats also lapse while their threads wait for a core. More seats would only keep a line from forming.
        boolean lapsing = oftenLapsed && underWay <= seats;
        int threads = Math.max(Math.max(heads, headsBefore), aside + 1);
        // A line may be long only because the seats of threads that went away stand empty until they lapse.
        boolean longLine = 2 * aside >= threads - seats || (aside >= 4 * seats + 4 && !lapsing);
        Period.Line line = Period.Line.STANDING;
        if (aside == 0 || lineRanEmpty || !longLine) {
            line = paused ? Period.Line.FITFUL : Period.Line.EMPTY;
        }
        boolean overrun = AT_LIMIT.getAndSet(this, 0) > threads / 16;
        Period period = new Period(rate, running, threads, line, sleeps > MANY_SLEEPS, shortShifts, overrun, lapsing);
        sleeps = 0;
        paused = false;
        lineRanEmpty = false;
        if (++periods % PERIODS_IN_COUNT == 0) {
            headsBefore = heads;
            heads = 0;
        }
        return period;
    }
}
