package io.github.fairsync.core.internal.waiting;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;

/**
 * The threads that wait in one place for their turn, and the one rule for when a virtual one gives up its carrier.
 *
 * <p>A virtual thread that unmounts goes to the back of the scheduler's queue. When its turn comes, all behind it must wait
 * until every other thread has run, or for ever if they are pinned to the carriers. So a waiter that has asked to
 * {@linkplain Waiter#keepCarrier keep its carrier} gives that up only for a thread that may need it:
 *
 * <ul>
 *   <li>a waiter here that has unmounted already, or
 *   <li>a thread ahead that runs callers' code, and is blocked or has taken very long.
 * </ul>
 */
public abstract class Waiters {
    private static final AtomicIntegerFieldUpdater<Waiters> UNMOUNTED =
            AtomicIntegerFieldUpdater.newUpdater(Waiters.class, "unmounted");

    private volatile int unmounted;

    /** For subclasses. */
    protected Waiters() {}

    /** Whether a thread ahead may be blocked in callers' code. A waiter asks when it has spun, and after each nap. */
    protected boolean isHolderBlocked(Waiter waiter) {
        return waiter.hasNappedLong();
    }

    final boolean needCarrierOf(Waiter waiter) {
        return unmounted != 0 || (!waiter.isSpinning() && isHolderBlocked(waiter));
    }

    final void countUnmounted(int change) {
        UNMOUNTED.getAndAdd(this, change);
    }
}
