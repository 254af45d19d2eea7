package io.github.fairsync.collections.internal.lanes;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.lock.Mutex;
import io.github.fairsync.core.internal.nesting.Nesting;
import io.github.fairsync.core.internal.platform.OutOfLine;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * A mutex that a running thread may take ahead of sleeping ones. Where busy workers outnumber the cores, a thread that has
 * been woken can wait tens of milliseconds for one, and strict turns would make everybody wait for that.
 *
 * <p>Two threads that take it in quick turns pass all of the list's cache lines to and fro, and do less than one would alone.
 * So a thread that meets a rival in full swing {@linkplain #letRivalRun lets it run} for some microseconds.
 *
 * <p>Nobody starves: once the first in line has been passed {@link #MOST_PASSES} times, all others wait for it. Any thread
 * may call any method, except that {@link #unlock} belongs to the holder.
 */
@SuppressWarnings("serial")
final class LaneLock extends Mutex {
    static final int MOST_PASSES = 1_024;

    private static final int MOST_FAILURES = 3;
    private static final int FIRST_BACK_OFF = 8;

    /** About what it costs to move the list to another core. A rival that comes back sooner is in full swing. */
    private static final int SPINS_FOR_EACH_USE = 32;

    private static final int LONGEST_RUN = 512;

    /** In nanoseconds, and more than all those spins take on any processor. */
    private static final long TIME_TO_GIVE_WAY = 100_000;

    /** A thread that meets a rival again within so many uses of the lock is in full swing itself. */
    private static final int USES_IN_STREAK = 8;

    private static final Fairness NO_PAUSES = Fairness.strict().withMaxPause(Duration.ZERO);
    private static final OutOfLine.Path<LaneLock, Boolean> CONTEND = (lock, waits, nanos) -> lock.contend(waits);
    private static final OutOfLine.Path<LaneLock, Fairness> GIVE_WAY = LaneLock::giveWayInStreak;

    /** Written under the lock. A stale read allows one more pass, or sends a thread to wait that need not have. */
    private int passes;

    /** How often it has been unlocked. Written under the lock, and read as a hint. */
    private int uses;

    // Who met a rival last, and when. These race freely, and are hints too.
    private int lastLoser;
    private int usesAtLoss;

    LaneLock() {
        super(NO_PAUSES);
    }

    /** Makes one attempt. If it fails, another thread holds the lock or waits for it, and so has yet to unlock it. */
    boolean tryLock() {
        return hasWaitingThreads() ? OutOfLine.run(CONTEND, this, false, 0) : tryOutOfTurn();
    }

    /** It cannot fail, given {@code Headroom}. */
    void lock() {
        if (!tryLock()) {
            OutOfLine.run(CONTEND, this, true, 0);
        }
    }

    private boolean contend(boolean waits) {
        if (!waits) {
            return tryToPass();
        }
        letRivalRun();
        int failures = 0;
        do {
            if (tryToPass()) {
                return true;
            }
        } while (backOff(failures++));
        acquire(false, Waiter.FOREVER);
        passes = 0;
        return true;
    }

    private boolean tryToPass() {
        boolean passing = hasWaitingThreads();
        if ((passing && passes >= MOST_PASSES) || !tryOutOfTurn()) {
            return false;
        }
        if (passing) {
            passes++;
        }
        return true;
    }

    /**
     * Spins after a failed attempt, or returns false if it is time to park. Each attempt takes the lock's cache line from
     * its holder, so they are spaced out. They end soon, because a holder that takes longer has lost its
     * core, perhaps to this thread.
     */
    static boolean backOff(int failures) {
        if (Waiter.SPINS == 0 || failures >= MOST_FAILURES) {
            return false;
        }
        spin(FIRST_BACK_OFF << failures);
        return true;
    }

    /**
     * Ends a call that met a rival and has taken effect. If the thread keeps meeting one, it lets that run, provided that
     * the policy and the {@code nanos} left to the call allow such a pause. Returns whether it did, and never throws.
     */
    boolean giveWay(Fairness fairness, long nanos) {
        try {
            return OutOfLine.run(GIVE_WAY, this, fairness, nanos);
        } catch (VirtualMachineError e) {
            return false; // the call is only slower for its rival
        }
    }

    private boolean giveWayInStreak(Fairness fairness, long nanos) {
        boolean pauses = isLosingStreak()
                && Math.min(nanos, TimeUnit.NANOSECONDS.convert(fairness.maxPause())) >= TIME_TO_GIVE_WAY
                && !Thread.currentThread().isInterrupted()
                && !Nesting.isNested();
        if (pauses) {
            letRivalRun();
        }
        return pauses;
    }

    /** Notes that the current thread has met a rival, and returns whether it had only just met one before. */
    private boolean isLosingStreak() {
        int loser = System.identityHashCode(Thread.currentThread());
        boolean again = loser == lastLoser && uses - usesAtLoss < USES_IN_STREAK;
        lastLoser = loser;
        usesAtLoss = uses;
        return again;
    }

    /** Spins for about a microsecond, and then for up to a few dozen as long as the lock is in rapid use. */
    private void letRivalRun() {
        boolean rapid = Waiter.SPINS > 0;
        for (int spins = SPINS_FOR_EACH_USE; rapid && spins <= LONGEST_RUN; spins *= 4) {
            int before = uses;
            spin(spins);
            rapid = uses - before > spins / SPINS_FOR_EACH_USE;
        }
    }

    private static void spin(int times) {
        for (int left = times; left > 0; left--) {
            Thread.onSpinWait();
        }
    }

    void unlock() {
        uses++;
        release();
    }
}
