package io.github.fairsync.core.internal.lock;

import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.Collection;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import org.jspecify.annotations.Nullable;

/**
 * Something that one thread at a time owns. It is not reentrant, and leaves the check for stack room to its caller.
 * Being an ownable synchronizer lets thread dumps show the owner and the JVM detect deadlocks. It is never serialized.
 *
 * <p>Any thread may call a method, unless that method says otherwise.
 */
@SuppressWarnings("serial")
public abstract class Exclusion extends AbstractOwnableSynchronizer {
    /** Makes one that nobody owns. */
    protected Exclusion() {}

    /**
     * Makes the caller, which is not the owner, the owner. An interrupt that ended the wait is left pending.
     *
     * @param nanos how long to wait, or {@link Waiter#FOREVER}
     * @return false if the caller gave up
     */
    public abstract boolean acquire(boolean interruptible, long nanos);

    /** Ends the ownership, and never pauses. Only the owner may call this. */
    public abstract void release();

    /** Ends a call, and may pause for at most {@code nanos}. The caller is not the owner. */
    public abstract void afterCall(long nanos);

    /** Allocates all that the caller needs to {@link #redeem} later, so that it cannot fail then. */
    public abstract Waiter reserve();

    /** Ends the ownership until {@link #redeem}, for a wait on a condition. Only the owner may call this. */
    public void suspend() {
        release();
    }

    /** Begins a reserved acquisition, on behalf of a thread that may be parked, and sees to it that it is woken. */
    public abstract void enlist(Waiter reserved);

    /** Completes an acquisition that the caller has reserved, and that has been enlisted. It ignores interrupts. */
    public abstract void redeem(Waiter reserved);

    /** Whether there is an owner. */
    public abstract boolean isLocked();

    /** Whether any thread waits. */
    public abstract boolean hasWaitingThreads();

    /** An estimate of the threads that wait. */
    public abstract Collection<Thread> waitingThreads();

    /** Exact, although the owner is a plain field: no other thread ever writes the current one to it. */
    public final boolean isHeldByCurrentThread() {
        return getExclusiveOwnerThread() == Thread.currentThread();
    }

    /** The owner, as well as another thread can tell. */
    public final @Nullable Thread owner() {
        return isLocked() ? getExclusiveOwnerThread() : null;
    }
}
