package io.github.fairsync.collections.internal.lanes;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.lock.Mutex;
import io.github.fairsync.core.internal.platform.OutOfLine;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.time.Duration;

/**
 * A mutex that a running thread may take ahead of sleeping ones. Where busy workers outnumber the cores, a thread that has
 * been woken can wait tens of milliseconds for one, and strict turns would make everybody wait for that.
 *
 * <p>Nobody starves: once the first in line has been passed {@link #MOST_PASSES} times, all others wait for it. Any thread
 * may call any method, except that {@link #unlock} belongs to the holder.
 */
@SuppressWarnings("serial")
final class LaneLock extends Mutex {
    static final int MOST_PASSES = 1_024;

    private static final int MOST_FAILURES = 3;
    private static final int FIRST_BACK_OFF = 8;
    private static final Fairness NO_PAUSES = Fairness.strict().withMaxPause(Duration.ZERO);
    private static final OutOfLine.Path<LaneLock, Boolean> CONTEND = (lock, waits, nanos) -> lock.contend(waits);

    /** Written under the lock. A stale read allows one more pass, or sends a thread to wait that need not have. */
    private int passes;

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
        for (int failures = 0; backOff(failures); failures++) {
            if (tryToPass()) {
                return true;
            }
        }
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
        for (int spins = FIRST_BACK_OFF << failures; spins > 0; spins--) {
            Thread.onSpinWait();
        }
        return true;
    }

    void unlock() {
        release();
    }
}
