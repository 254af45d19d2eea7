package io.github.fairsync.core.internal.waiting;

import org.jspecify.annotations.Nullable;

/**
 * A signal that one thread gives once, and one other thread waits for. The waiter writes {@code waiter} and then reads
 * {@code passed}, and the giver does the reverse, so one of them sees the other.
 *
 * <p>A thread dump shows only the class of a blocker, so each user makes a subclass named for its purpose.
 */
public abstract class Baton {
    private volatile boolean passed;
    private volatile @Nullable Waiter waiter;

    /** Makes a baton that has not been passed. */
    protected Baton() {}

    /** Waits until the baton has been passed. An interrupt does not end the wait, and is still pending on return. */
    public final void await() {
        Waiter own = new Waiter(false, Waiter.FOREVER);
        waiter = own;
        try {
            while (!passed) {
                own.pause(this, null);
            }
        } finally {
            own.finishUnnoticed();
        }
    }

    /** Ends the wait, now or in advance. */
    public final void pass() {
        passed = true;
        Waiter other = waiter;
        if (other != null) {
            other.wake();
        }
    }
}
