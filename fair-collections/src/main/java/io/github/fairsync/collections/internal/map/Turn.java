package io.github.fairsync.collections.internal.map;

import io.github.fairsync.core.internal.nesting.Caller;
import io.github.fairsync.core.internal.nesting.NestedWait;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.platform.Carriers;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * One thread's place in the queue of a {@link KeyLock} or a {@link Stripe}. Each turn waits for the one ahead, as in the
 * lock of Craig, Landin and Hagersten.
 *
 * <p>A turn has come when {@code ahead} is null. One that is given up before then keeps that link, and its successor steps
 * over it. No wake-up is lost: the successor writes {@code successor} and then reads {@code ended}, and {@link #end} does
 * the reverse.
 *
 * <p>A virtual thread keeps its carrier while it waits. Otherwise its turn could come while all carriers are pinned by the
 * threads behind it. It unmounts only where others need the carrier more: behind a function that is blocked or very long,
 * or in a queue where a waiter has unmounted already.
 */
class Turn {
    /**
     * How long a sleeper counts as part of the map's convoy. One that sleeps longer is probably behind a slow function.
     * Pauses cannot help it, and it would keep the threads that pause for other keys from being called back.
     */
    private static final long CONVOY_NANOS = 2_000_000;

    private static final AtomicIntegerFieldUpdater<Turn> UNMOUNTED =
            AtomicIntegerFieldUpdater.newUpdater(Turn.class, "unmounted");

    static {
        // A class that runs out of heap or stack as it initializes is lost for good, so don't leave that to a wait.
        new Waiter(Carriers.isVirtual(), Waiter.FOREVER).finish();
    }

    /** The turn that began the queue. All who have joined since keep the next two fields there. */
    private final Turn first;

    /** The turn that holds the lock. Only holders use it. */
    private Turn holder = this;

    /** The virtual threads that wait without their carriers. */
    private volatile int unmounted;

    /** Published to the successor by {@link #ended}. */
    private @Nullable Turn ahead;

    private volatile boolean ended;
    private volatile @Nullable Waiter successor;

    /** Makes a turn that begins a queue. */
    Turn() {
        first = this;
    }

    /** Makes a turn behind another. */
    Turn(Turn last) {
        first = last.first;
        ahead = last;
    }

    /** Records the turn that this one has been swapped in behind. */
    final void follow(@Nullable Turn last) {
        ahead = last;
    }

    final @Nullable Turn ahead() {
        return ahead;
    }

    /** Returns the turn that holds this one's lock. Only the holder may ask. */
    final Turn holdersTurn() {
        return first.holder;
    }

    /**
     * Waits until the turn has come. An interrupt stays pending.
     *
     * @param caller the current thread's record, if it holds up others and the holder may run callers' code
     * @return false if the wait was called off, because it closes a cycle
     */
    final boolean await(NestedWait.Exclusive lock, @Nullable Caller caller, Congestion congestion) {
        Waiter waiter = new Waiter(false, Waiter.FOREVER);
        NestedWait nested = caller == null ? null : NestedWait.forLock(caller, lock, waiter);
        try {
            if (nested != null) {
                nested.begin();
            }
            while (mustWait(waiter, nested)) {
                if (Carriers.isVirtual() ? mustUnmount(waiter, lock) : !waiter.isSpinning()) {
                    sleep(waiter, lock, nested, congestion);
                } else if (Carriers.isVirtual()) {
                    waiter.pauseOnCarrier(lock);
                } else {
                    waiter.pause(lock, congestion);
                }
            }
        } finally {
            if (nested != null) {
                nested.end();
            }
            waiter.finishUnnoticed();
        }
        if (ahead == null) {
            first.holder = this;
        }
        return ahead == null;
    }

    private boolean mustUnmount(Waiter waiter, NestedWait.Exclusive lock) {
        Caller running = waiter.isSpinning() ? null : lock.holder();
        return first.unmounted != 0
                || (running != null && (waiter.hasNappedLong() || running.isBlocked()) && lock.holder() == running);
    }

    private void sleep(Waiter waiter, Object lock, @Nullable NestedWait nested, Congestion congestion) {
        int virtual = Carriers.isVirtual() ? 1 : 0;
        UNMOUNTED.addAndGet(first, virtual);
        try {
            if (nested == null) { // a nested call never pauses, so it has no convoy to drain
                Waiter inConvoy = new Waiter(false, CONVOY_NANOS);
                inConvoy.skipSpinning();
                while (mustWait(inConvoy, null) && inConvoy.pause(lock, congestion)) {
                    // A wake-up may be spurious.
                }
                inConvoy.finishUnnoticed();
            }
            waiter.skipSpinning();
            while (mustWait(waiter, nested)) {
                waiter.pause(lock, null);
            }
        } finally {
            UNMOUNTED.addAndGet(first, -virtual);
        }
    }

    private boolean mustWait(Waiter waiter, @Nullable NestedWait nested) {
        for (Turn turn = ahead; turn != null; turn = ahead) {
            if (turn.successor != waiter) {
                turn.successor = waiter;
            }
            if (!turn.ended) {
                return nested == null || !nested.isCalledOff();
            }
            ahead = turn.ahead;
        }
        return false;
    }

    /** Lets the successor go on. */
    final void end() {
        ended = true;
        Waiter waiter = successor;
        if (waiter != null) {
            waiter.wake();
        }
    }

    /** Makes a turn that is no longer in a queue fit to begin another. */
    final void reset() {
        ended = false;
    }
}
