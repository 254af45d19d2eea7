package io.github.fairsync.core.internal.lock;

import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.Collection;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.Condition;
import org.jspecify.annotations.Nullable;

/**
 * A reentrant lock, less the way to take and free it, which a subclass supplies. It extends the JDK's ownable
 * synchronizer so that thread dumps show the owner and the JVM's deadlock detection works. It is never serialized.
 */
@SuppressWarnings("serial")
public abstract class Exclusion extends AbstractOwnableSynchronizer {
    /** The time limit, in nanoseconds, of a wait that has none. */
    public static final long FOREVER = Waiter.FOREVER;

    /** How many times the owner has re-entered. Guarded by the lock. */
    private int reentries;

    Exclusion() {}

    /** Takes the lock, or returns false. An interrupt that ended the wait is left pending. */
    public abstract boolean acquire(boolean interruptible, long nanos);

    public abstract void release();

    /** Steps aside for at most {@code nanos} if there is a convoy. The caller has released the lock. */
    public abstract void stepAside(long nanos);

    /** Passes a signalled thread, which is still parked, from a condition to this lock. The caller owns the lock. */
    abstract void transfer(Waiter waiter);

    /** Takes the lock back after a wait on a condition, with a waiter that was allocated before that wait. */
    abstract void reacquire(Waiter waiter, boolean transferred);

    /** Whether any thread holds the lock. */
    public abstract boolean isLocked();

    /** Whether any thread waits. */
    public abstract boolean hasWaitingThreads();

    /** An estimate of the threads that wait. */
    public abstract Collection<Thread> waitingThreads();

    /** Locks, ignoring interrupts, if that can be done within {@code nanos}. */
    public final boolean lock(long nanos) {
        return lock(false, nanos);
    }

    /** Locks if that can be done within {@code nanos}. */
    public final boolean lockInterruptibly(long nanos) throws InterruptedException {
        Waiter.checkInterrupt();
        if (lock(true, nanos)) {
            return true;
        }
        Waiter.checkInterrupt();
        return false;
    }

    private boolean lock(boolean interruptible, long nanos) {
        Headroom.require();
        if (isHeldByCurrentThread()) {
            if (reentries == Integer.MAX_VALUE - 1) {
                throw new Error("the lock is held too many times");
            }
            reentries++;
            return true;
        }
        if (!acquire(interruptible, nanos)) {
            return false;
        }
        setExclusiveOwnerThread(Thread.currentThread());
        return true;
    }

    /** Gives up one hold. */
    public final void unlock() {
        Headroom.requireToRelease();
        checkOwner();
        if (reentries > 0) {
            reentries--;
            return;
        }
        setExclusiveOwnerThread(null);
        release();
        stepAside(FOREVER);
    }

    /** Gives up all holds, and returns what {@link #relock} needs to restore them. */
    final int unlockFully() {
        int saved = reentries;
        reentries = 0;
        setExclusiveOwnerThread(null);
        release();
        return saved;
    }

    final void relock(Waiter waiter, boolean transferred, int saved) {
        reacquire(waiter, transferred);
        setExclusiveOwnerThread(Thread.currentThread());
        reentries = saved;
    }

    /** Exact, although the owner is a plain field: no other thread ever writes the current one to it. */
    public final boolean isHeldByCurrentThread() {
        return getExclusiveOwnerThread() == Thread.currentThread();
    }

    /** The holds of the current thread. */
    public final int holdCount() {
        return isHeldByCurrentThread() ? reentries + 1 : 0;
    }

    /** The owner, as well as another thread can tell. */
    public final @Nullable Thread owner() {
        return isLocked() ? getExclusiveOwnerThread() : null;
    }

    /** Makes a condition of this lock. */
    public final Condition newCondition() {
        return new FairCondition(this);
    }

    /** The threads that wait on a condition of this lock, which the caller must own. */
    public final Collection<Thread> waitingThreads(Condition condition) {
        return FairCondition.of(this, condition).waitingThreads();
    }

    final void checkOwner() {
        if (!isHeldByCurrentThread()) {
            throw new IllegalMonitorStateException("the current thread does not hold the lock");
        }
    }
}
