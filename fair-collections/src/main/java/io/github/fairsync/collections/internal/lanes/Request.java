package io.github.fairsync.collections.internal.lanes;

import io.github.fairsync.core.internal.waiting.SleepListener;
import io.github.fairsync.core.internal.waiting.Waiter;
import org.jspecify.annotations.Nullable;

/**
 * A producer's wait for room, or a consumer's for an element. Only its own thread may {@link #await} and {@link #finish}.
 * Whoever took it out of its chain, under the list's lock, calls {@link #signal} after freeing the lock.
 */
final class Request extends Chain.Link<Request> {
    /** A producer's element. */
    final @Nullable Node node;

    /** Whether that element has been added. Written under the lock. */
    boolean admitted;

    private final Waiter waiter;
    private volatile boolean signalled;

    Request(@Nullable Node node, long nanos) {
        this.node = node;
        waiter = new Waiter(true, nanos);
        waiter.letPoolCompensate();
        if (node != null) {
            waiter.skipSpinning(); // a producer admitted while it spins would keep the list full
        }
    }

    /** Waits for one signal, and returns false if the time limit or an interrupt comes first. */
    boolean await(Object blocker, @Nullable SleepListener listener) {
        while (!signalled) {
            if (!waiter.pause(blocker, listener)) {
                return false;
            }
        }
        signalled = false;
        return true;
    }

    void signal() {
        signalled = true;
        waiter.wake();
    }

    void finish() {
        waiter.finish();
    }
}
