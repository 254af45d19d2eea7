package io.github.fairsync.core.internal.sideline;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.waiting.SleepListener;

/**
 * All that a structure knows of stepping aside. Its waits report their sleeps here, and each of its calls ends with
 * {@link #afterCall}. Rings or locks that the same threads use share one, because their convoys are really one. Any
 * thread may call any method.
 */
public final class Congestion implements SleepListener {
    private final Sideline sideline = new Sideline();
    private final boolean pauses;

    /** Makes the record of a structure that has never been congested. */
    public Congestion(Fairness fairness) {
        pauses = !fairness.maxPause().isZero();
    }

    /** Makes one for calls that return with work to do, which others could do while the caller pauses. */
    public static Congestion ofTakers(Fairness fairness) {
        Congestion congestion = new Congestion(fairness);
        congestion.sideline.useOnlyNearSaturation();
        return congestion;
    }

    /** Whether a thread is parked before its operation, or woken and not yet running. */
    public boolean hasSleepers() {
        return sideline.hasSleepers();
    }

    /** Tells that a call has met another one, whether or not it has to wait for it. */
    public void collided() {}

    @Override
    public boolean spinsOn(int spins) {
        return false;
    }

    @Override
    public void fallingAsleep() {
        sideline.countSleepers(1);
    }

    @Override
    public void wokeUp() {
        sideline.countSleepers(-1);
    }

    /**
     * Ends a call that has taken effect, and may pause. The caller must be holding up nobody. It never throws.
     *
     * @param nanos what is left of the call's own time limit, or {@code Waiter.FOREVER}
     */
    public void afterCall(long nanos) {
        sideline.afterOperation(pauses ? nanos : 0);
    }
}
