package io.github.fairsync.collections.internal.map;

import io.github.fairsync.core.internal.nesting.Caller;
import io.github.fairsync.core.internal.nesting.NestedWait;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * One thread's place in the line of a {@link Turnstile}. Only that thread calls its methods, except where one says so.
 *
 * <p>A turn has come when {@code ahead} is null. One that ends before then keeps that link, and its successor steps over
 * it. No wake-up is lost: the successor writes {@code successor} and then reads {@code ended}, and {@link #end} does the
 * reverse.
 *
 * <p>A turn may <em>go out of order</em>: {@link #await} returns although it has not come, because the holder is this
 * very thread or is waiting for it. It stays in the line until it ends, so the line cannot close under it.
 */
final class Turn implements NestedWait.Exclusive {
    private static final AtomicReferenceFieldUpdater<Turn, Caller> HOLDER =
            AtomicReferenceFieldUpdater.newUpdater(Turn.class, Caller.class, "holder");

    static {
        // A class that runs out of heap or stack as it initializes is lost for good, so don't leave that to a wait.
        new Waiter(false, Waiter.FOREVER).finish();
    }

    private @Nullable Turnstile place;

    /** Published to the successor by {@link #ended}. */
    private @Nullable Turn ahead;

    /** The turn that found the line empty. All who have joined since keep the next two fields there. */
    private Turn first = this;

    private volatile @Nullable Caller holder;

    /** Whether the holder lets its own thread in. Only the holder reads it. */
    private boolean reentrant;

    private volatile boolean ended;
    private volatile @Nullable Waiter successor;

    /** Prepares to join a line behind {@code last}. */
    void follow(Turnstile turnstile, @Nullable Turn last) {
        followBlindly(turnstile, last);
        first = last == null ? this : last.first;
    }

    /** Records a place behind {@code last} that has been taken already, in a line whose holder nobody asks for. */
    void followBlindly(Turnstile turnstile, @Nullable Turn last) {
        place = turnstile;
        ahead = last;
    }

    @SuppressWarnings("NullAway") // set on joining
    Turnstile place() {
        return place;
    }

    @Nullable
    Turn ahead() {
        return ahead;
    }

    /** The turn that found the line empty. Any thread that has seen this one in the line may ask. */
    Turn first() {
        return first;
    }

    @Override
    public @Nullable Caller holder() {
        return first.holder;
    }

    /** Waits for holders that run no callers' code. */
    void awaitBriefly(Congestion congestion) {
        if (ahead != null) {
            sleep(null, congestion);
        }
    }

    /**
     * Waits until the turn has come, or may go out of order. An interrupt stays pending.
     *
     * @param reenters whether the turn may go inside a reentrant one of its own thread
     * @throws IllegalStateException if its own thread is the holder, and it may not
     */
    void await(boolean reenters, Congestion congestion) {
        if (ahead == null) {
            return;
        }
        Caller caller = Caller.current();
        if (caller == null || caller != holder()) {
            sleep(caller, congestion);
        } else if (!reenters || !first.reentrant) {
            throw new IllegalStateException("recursive update: code that an update runs must not update the same key");
        }
    }

    private void sleep(@Nullable Caller caller, Congestion congestion) {
        Waiter waiter = new Waiter(false, Waiter.FOREVER);
        NestedWait nested = caller == null ? null : NestedWait.forLock(caller, this, waiter);
        try {
            if (nested != null) {
                nested.begin();
            }
            while (!hasCome(waiter) && (nested == null || !nested.isCalledOff())) {
                waiter.pause(place(), congestion);
            }
        } finally {
            if (nested != null) {
                nested.end();
            }
            waiter.finishUnnoticed();
        }
    }

    private boolean hasCome(Waiter waiter) {
        for (Turn turn = ahead; turn != null; turn = ahead) {
            if (turn.successor != waiter) {
                turn.successor = waiter;
            }
            if (!turn.ended) {
                return false;
            }
            ahead = turn.ahead;
        }
        return true;
    }

    /**
     * Tells those who wait that callers' code is about to run in this turn. Follow it with {@link #exit}.
     *
     * @param letsItselfIn whether that code may take further turns here
     */
    Caller enter(boolean letsItselfIn) {
        Caller caller = Caller.enter();
        if (ahead == null) {
            first.reentrant = letsItselfIn;
            HOLDER.lazySet(first, caller); // any wait of this thread publishes it
        }
        return caller;
    }

    /** Tells that callers' code has ended. It never fails. */
    void exit(Caller caller) {
        if (ahead == null) {
            HOLDER.lazySet(first, null);
        }
        caller.exit();
    }

    /** Lets the successor go on. */
    void end() {
        ended = true;
        Waiter waiter = successor;
        if (waiter != null) {
            waiter.wake();
        }
    }
}
