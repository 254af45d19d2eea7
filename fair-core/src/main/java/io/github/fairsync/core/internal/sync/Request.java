package io.github.fairsync.core.internal.sync;

import io.github.fairsync.core.internal.waiting.Waiter;
import org.jspecify.annotations.Nullable;

/**
 * One operation on the state of a {@link Synchronizer}, which any thread may carry out for its caller. A subclass holds
 * the arguments and the result in plain fields, and the caller reads them once the request is complete. It is used once.
 */
public abstract class Request extends Waiter {
    /** Its link in the {@link Arrivals}. */
    volatile @Nullable Request nextArrival;

    // The rest is guarded by the server's role.
    @Nullable
    RequestQueue<?> queue;

    @Nullable
    Request ahead;

    @Nullable
    Request behind;

    /** Whether it has been completed or withdrawn. */
    boolean ended;

    @Nullable
    Throwable failure;

    /** The next in a list of complete requests, which belongs to the thread that will wake them. */
    @Nullable
    Request following;

    /** Makes a request that never waits for the state, or that no thread waits for. */
    protected Request() {}

    /** Makes a request for which the current thread waits at most {@code nanos}, or {@link #FOREVER}. */
    protected Request(boolean interruptible, long nanos) {
        super(interruptible, nanos);
    }

    /**
     * Tries the operation, in the server's thread. If it throws, it must have changed nothing, and its caller gets what
     * it threw.
     *
     * @return true if the request is complete, or false if it has put itself in a {@link RequestQueue} to wait
     */
    protected abstract boolean run();

    /** Hears that a waiting request has given up, just before it leaves its queue. The server calls it. It must not throw. */
    protected void withdraw() {}

    /** What Flight Recorder shows as the key of this wait, if anything. */
    protected @Nullable Object key() {
        return null;
    }

    /** Leaves its queue, if it is in one. Only the server may call this. */
    public final void leaveQueue() {
        if (queue != null) {
            queue.unlink(this);
        }
    }
}
