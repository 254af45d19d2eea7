package io.github.fairsync.core.internal.roster;

import io.github.fairsync.core.internal.platform.Padding;

/**
 * How one thread has been using one congested structure. Only that thread may call these methods.
 *
 * <p>Reading the clock costs as much as a call, so the thread counts calls and <em>looks</em> at the clock about every
 * {@link #LOOK}. Time that it spends asleep in the structure or pausing is left out.
 *
 * <p>Only a <em>busy</em> thread steps aside. It earns credit by calling without a break, or by sleeping in call after
 * call, and loses it by staying away.
 */
public final class Account extends Padding {
    /** The time between looks to aim for. */
    static final long LOOK = 10_000;

    /** A longer time between two looks is a break. */
    static final long BREAK = 500_000;

    /** The credit that makes a thread busy. */
    static final long BUSY = 200_000;

    /** So many calls that slept make a thread busy, however little it has run. */
    static final int SLEEPS_TO_BE_BUSY = 3;

    private static final long REPORT_EVERY = 50_000;
    private static final long FULL_CREDIT = 8 * BUSY;
    private static final long LONG_BREAK = 200_000_000;
    private static final int FIRST_STRIDE = 8;
    private static final int LONGEST_STRIDE = 256;

    /** Calls often come in twos and threes with the work after them, so a sample of the gap spans at least so many. */
    private static final int CALLS_IN_SAMPLE = 4;

    final Shift shift = new Shift();

    /** Calls from one look to the next, and how many of them are left. */
    private int stride = FIRST_STRIDE;

    private int countdown = FIRST_STRIDE;
    private long lastLook;
    private long credit;
    private long gap;
    private long timeAfterSleep;

    // What the next sample of the gap has so far.
    private boolean sampled;
    private int unsampledCalls;
    private long unsampledTime;

    // What has happened since the last look ended.
    private boolean slept;
    private boolean collided;
    private boolean tookBreak;
    private boolean newcomer = true;

    // What the roster has not yet been told.
    private int unreportedCalls;
    private long unreportedTime;
    private long lastReport;

    /** Begins the record of a thread that has not been seen before. */
    public Account(long now) {
        lastLook = now;
        lastReport = now;
    }

    /** Counts a call. If this returns true, call {@link Roster#look} and then {@link #endLook}. */
    public boolean countCall() {
        return --countdown <= 0;
    }

    /** The present call has met a rival. If {@code urgent}, the thread will look at the end of it. */
    void collide(boolean urgent) {
        collided = true;
        if (urgent) {
            stride -= countdown - 1;
            countdown = 1;
        }
    }

    /** The thread is about to park before its operation. */
    public void fallAsleep(long now) {
        book(now);
    }

    /** The thread runs again after {@link #fallAsleep}. It will look at the end of this call. */
    public void wake(long now) {
        if (!slept) {
            credit += BUSY / SLEEPS_TO_BE_BUSY + 1;
            slept = true;
        }
        restart(now, 1);
    }

    /** Ends a look, after any pause. */
    public void endLook() {
        slept = false;
        collided = false;
        tookBreak = false;
        newcomer = false;
        long left = shift.callsToEnd(gap);
        if (left > 0 && left < stride) {
            stride = (int) left;
        }
        countdown = stride;
    }

    /** Leaves out the time up to now, in which the thread did not run. */
    void resume(long now) {
        // The gap is a low estimate. A thread that ran a whole shift before it looked could never pay off a debt.
        double calls = Math.min((double) Shift.LEAST_WORK / (gap + 1), shift.usualCalls() / 2);
        restart(now, (int) Math.min(calls + 1, LONGEST_STRIDE));
    }

    private void restart(long now, int calls) {
        lastLook = now;
        stride = calls;
        countdown = calls;
    }

    /** Books the calls and the time since the last look. */
    void book(long now) {
        int calls = stride - countdown;
        long elapsed = Math.max(0, now - lastLook); // the caller may have read the clock before this was made
        unreportedCalls += calls;
        timeAfterSleep = slept ? elapsed : 0;
        if (elapsed > BREAK) {
            // A break may be the scheduler's doing, so it takes a few to use up a full credit.
            credit = elapsed > LONG_BREAK ? 0 : Math.max(0, credit / 2 - BUSY / 4);
            tookBreak = true;
            shift.spend(calls, 0);
            restart(now, 1);
            return;
        }
        credit = Math.min(credit + elapsed, FULL_CREDIT);
        sampleGap(calls, elapsed);
        unreportedTime += elapsed;
        shift.spend(calls, elapsed);
        restart(now, nextStride(calls, elapsed));
    }

    private void sampleGap(int calls, long elapsed) {
        unsampledCalls += calls;
        unsampledTime += elapsed;
        long sample = unsampledTime / Math.max(unsampledCalls, 1);
        if (!sampled) {
            gap = sample;
        }
        if (unsampledCalls >= CALLS_IN_SAMPLE) {
            // Preemptions and the waking of others only ever lengthen a sample, so a shorter one counts for more.
            gap += (sample - gap) / (sample < gap ? 2 : 16);
            sampled = true;
            unsampledCalls = 0;
            unsampledTime = 0;
        }
    }

    private int nextStride(int calls, long elapsed) {
        if (elapsed < LOOK / 2) {
            return Math.min(Math.max(stride, 2 * calls), LONGEST_STRIDE);
        }
        return (int) Math.max(1, Math.min(stride, calls * LOOK / elapsed));
    }

    void reportTo(Meter meter, long now) {
        meter.add(unreportedCalls, unreportedTime);
        unreportedCalls = 0;
        unreportedTime = 0;
        lastReport = now;
    }

    /** A thread that has not run for long may end soon, and what it has not reported is lost. So it reports more often. */
    boolean isReportDue(long now) {
        return newcomer || now - lastReport >= Math.min(REPORT_EVERY, credit / 4);
    }

    boolean isBusy() {
        return !tookBreak && credit >= BUSY;
    }

    boolean hasCollided() {
        return collided;
    }

    boolean hasSlept() {
        return slept;
    }

    /** How long a call that slept went on after it woke, which includes the time for which it held a lock. */
    long timeAfterSleep() {
        return timeAfterSleep;
    }

    boolean isNewcomer() {
        return newcomer;
    }

    /** A low estimate of the thread's own time from one call to the next. */
    long gap() {
        return gap;
    }
}
