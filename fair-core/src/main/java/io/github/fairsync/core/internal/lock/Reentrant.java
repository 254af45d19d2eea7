package io.github.fairsync.core.internal.lock;

import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.Objects;
import java.util.concurrent.locks.Condition;

/**
 * Makes a reentrant lock with conditions out of an {@link Exclusion}, by counting its owner's holds. Any thread may call
 * the public methods; those that need the lock throw {@link IllegalMonitorStateException} without it.
 */
public final class Reentrant {
    private final Exclusion exclusion;

    /** How many times the owner has re-entered. Guarded by the exclusion. */
    private int reentries;

    /** Takes charge of an exclusion that nobody owns. */
    public Reentrant(Exclusion exclusion) {
        this.exclusion = exclusion;
    }

    /** The exclusion, for a caller that asks who owns it or waits for it. */
    public Exclusion exclusion() {
        return exclusion;
    }

    /** Locks, ignoring interrupts, if that can be done within {@code nanos}. */
    public boolean lock(long nanos) {
        return lock(false, nanos);
    }

    /** Locks if that can be done within {@code nanos}. */
    public boolean lockInterruptibly(long nanos) throws InterruptedException {
        Waiter.checkInterrupt();
        if (lock(true, nanos)) {
            return true;
        }
        Waiter.checkInterrupt();
        return false;
    }

    private boolean lock(boolean interruptible, long nanos) {
        Headroom.require();
        if (!exclusion.isHeldByCurrentThread()) {
            return exclusion.acquire(interruptible, nanos);
        }
        if (reentries == Integer.MAX_VALUE - 1) {
            throw new Error("the lock is held too many times");
        }
        reentries++;
        return true;
    }

    /** Gives up one hold. */
    public void unlock() {
        Headroom.requireToRelease();
        checkOwner();
        if (reentries > 0) {
            reentries--;
            return;
        }
        Exclusion owned = exclusion; // the release is a fence, after which the compiler would read the field again
        owned.release();
        owned.afterCall(Waiter.FOREVER);
    }

    /** The holds of the current thread. */
    public int holdCount() {
        return exclusion.isHeldByCurrentThread() ? reentries + 1 : 0;
    }

    /** An estimate of the holds of whichever thread is the owner. */
    public int ownersHoldCount() {
        return exclusion.isLocked() ? reentries + 1 : 0;
    }

    /** Returns a condition as its own class, or throws if it is not this lock's. */
    public FairCondition own(Condition condition) {
        if (Objects.requireNonNull(condition, "condition") instanceof FairCondition ours && ours.lock() == this) {
            return ours;
        }
        throw new IllegalArgumentException("the condition does not belong to this lock");
    }

    /** Sets the number of holds, which is at least 1. Only the owner may call this. */
    void setHoldCount(int holds) {
        reentries = holds - 1;
    }

    void checkOwner() {
        if (!exclusion.isHeldByCurrentThread()) {
            throw new IllegalMonitorStateException("the current thread does not hold the lock");
        }
    }
}
