package io.github.fairsync.core.internal.sideline;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.roster.Callers;
import io.github.fairsync.core.internal.waiting.Policies;
import io.github.fairsync.core.internal.waiting.SleepListener;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * All that a structure knows of stepping aside. Its waits report here, and each of its calls ends with
 * {@link #afterCall}. Rings or locks that the same threads use share one, because their convoys are really one.
 *
 * <p>Collisions in quick succession open a {@link Sideline}, which is dropped again once it has had nothing to do
 * for a while. Without one, a call pays a single read.
 *
 * <p>Any thread may call any method. None throws, since the caller is in the middle of a wait or its operation has
 * taken effect. If heap or stack runs out, the structure does without its sideline, and is only slower.
 */
public final class Congestion implements SleepListener {
    /** So many collisions or sleeps within one window are congestion. */
    static final int COLLISIONS_TO_OPEN = 2;

    /** A window is 2<sup>28</sup> ns, about a quarter of a second. */
    private static final int WINDOW_BITS = 28;

    private static final AtomicIntegerFieldUpdater<Congestion> SLEEPERS =
            AtomicIntegerFieldUpdater.newUpdater(Congestion.class, "sleepers");
    private static final AtomicReferenceFieldUpdater<Congestion, Sideline> SIDELINE =
            AtomicReferenceFieldUpdater.newUpdater(Congestion.class, Sideline.class, "sideline");

    static {
        Sideline.prepare();
    }

    /** Null if the policy allows no pause. */
    private final @Nullable Fairness fairness;

    private final Callers callers;
    private volatile @Nullable Sideline sideline;
    private volatile int sleepers;

    // These race freely. A lost update opens the sideline one collision later.
    private int window;
    private byte collisionsInWindow;

    /** Makes the record of a structure that has never been congested. */
    public Congestion(Fairness fairness) {
        this(fairness, Callers.PLAIN);
    }

    private Congestion(Fairness fairness, Callers callers) {
        this.fairness = Policies.requireWaiting(fairness).maxPause().isZero() ? null : fairness;
        this.callers = callers;
    }

    /** Makes one for calls that return with work to do, which others could do while the caller pauses. */
    public static Congestion ofTakers(Fairness fairness) {
        return new Congestion(fairness, Callers.TAKERS);
    }

    /** Makes one for threads that hold permits, several at once. */
    public static Congestion ofHolders(Fairness fairness) {
        return new Congestion(fairness, Callers.HOLDERS);
    }

    /** Whether a thread counts as asleep before its operation, or woken and not yet running. */
    public boolean hasSleepers() {
        return sleepers != 0;
    }

    /** Whether the structure has a sideline at present. */
    public boolean isCongested() {
        return sideline != null;
    }

    /** How many waiters at the front of a lock's line should be awake before their turn, which is usually none. */
    public int toRouse() {
        Sideline open = sideline;
        return open == null ? 0 : open.toRouse();
    }

    /** Tells that a call has met another one, whether or not it has to wait for it. */
    public void collided() {
        Sideline open = sideline;
        try {
            if (open == null && fairness != null && isLatestOfSeveralCollisions()) {
                long maxPause = TimeUnit.NANOSECONDS.convert(fairness.maxPause());
                SIDELINE.compareAndSet(this, null, new Sideline(this, maxPause, callers));
            } else if (open != null && Waiter.isVirtual()) {
                open.collided();
            }
        } catch (VirtualMachineError e) {
            // A later collision tries again.
        }
    }

    private boolean isLatestOfSeveralCollisions() {
        int now = (int) (System.nanoTime() >> WINDOW_BITS);
        int collisions = now == window ? collisionsInWindow + 1 : 1;
        window = now;
        collisionsInWindow = (byte) (collisions % COLLISIONS_TO_OPEN);
        return collisions == COLLISIONS_TO_OPEN;
    }

    @Override
    public boolean spinsOn(int spins) {
        if (sideline == null && sleepers == 0 && Waiter.isVirtual()) {
            collided(); // its sleep would start a convoy, perhaps behind the very rival that is opening a sideline
        }
        Sideline open = sideline;
        return open != null && sleepers == 0 && spins < open.spins();
    }

    @Override
    public void fallingAsleep() {
        SLEEPERS.getAndAdd(this, 1);
        Sideline open = sideline;
        if (open == null) {
            collided();
            return;
        }
        try {
            open.fallingAsleep();
        } catch (VirtualMachineError e) {
            close(open);
        }
    }

    @Override
    public void wokeUp() {
        SLEEPERS.getAndAdd(this, -1);
        Sideline open = sideline;
        if (open != null) {
            try {
                open.wokeUp();
            } catch (VirtualMachineError e) {
                close(open);
            }
        }
    }

    /**
     * Ends a call that has taken effect, and may pause. The caller must be holding up nobody.
     *
     * @param nanos what is left of the call's own time limit, or {@code Waiter.FOREVER}
     */
    public void afterCall(long nanos) {
        Sideline open = sideline;
        if (open != null) {
            try {
                open.afterCall(nanos);
            } catch (VirtualMachineError e) {
                close(open);
            }
        }
    }

    /** Drops a sideline. Threads that still pause there come back by themselves. */
    void close(Sideline open) {
        SIDELINE.compareAndSet(this, open, null);
    }
}
