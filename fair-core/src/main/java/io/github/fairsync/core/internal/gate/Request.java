package io.github.fairsync.core.internal.gate;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A request's place in one of the two stages of a {@link PermitLine}. A thread whose time limit does not apply
 * to the first has one for each stage. Any other request has one for both.
 */
final class Request extends WakeUps.Entry {
    // The values of fate. A waiter's own status will not do, since a line would take it as a cancellation of its own.
    private static final int OPEN = 0;
    private static final int GRANTED = 1;
    private static final int GIVEN_UP = 2;
    private static final int RELAYED = 3;
    private static final int RUNNING = 4;

    private static final AtomicIntegerFieldUpdater<Request> FATE =
            AtomicIntegerFieldUpdater.newUpdater(Request.class, "fate");

    final int wanted;

    /** Its place among the waiters, should it come to that, which may be itself. Null if it would rather be refused. */
    final @Nullable Request waiter;

    private final boolean ofFuture;

    /** An arrival's verdict, published by {@link #answered}. */
    long taken;

    /** Whether its thread may go on. */
    volatile boolean answered;

    /** What to complete, until the server has finished with this request. */
    @Nullable
    PermitFuture future;

    // These belong to Waiters.
    volatile @Nullable Request behind;

    @Nullable
    Request ahead;

    @Nullable
    Request givenUpBefore;

    private volatile int fate;

    /** Makes a place where the current thread can wait for permits. */
    Request(int wanted, boolean interruptible, long nanos) {
        super(interruptible, nanos);
        this.wanted = wanted;
        this.waiter = this;
        this.ofFuture = false;
    }

    /** Makes a place where the current thread waits only for its verdict. */
    Request(int wanted, @Nullable Request waiter) {
        super(false, FOREVER);
        this.wanted = wanted;
        this.waiter = waiter;
        this.ofFuture = false;
    }

    /** Makes the place of a future. */
    Request(PermitFuture future, int wanted) {
        this.wanted = wanted;
        this.waiter = this;
        this.ofFuture = true;
        this.future = future;
    }

    boolean isOfFuture() {
        return ofFuture;
    }

    boolean tryGrant() {
        return FATE.compareAndSet(this, OPEN, GRANTED);
    }

    /** Marks a granted request as woken by the {@link Relay}, unless its thread runs already. */
    boolean tryRelay() {
        return FATE.compareAndSet(this, GRANTED, RELAYED);
    }

    /** For the thread of a granted request. Returns whether the {@link Relay} woke it. */
    boolean markRunning() {
        return FATE.getAndSet(this, RUNNING) == RELAYED;
    }

    boolean tryGiveUp() {
        return FATE.compareAndSet(this, OPEN, GIVEN_UP);
    }

    boolean hasGivenUp() {
        return fate == GIVEN_UP;
    }
}
