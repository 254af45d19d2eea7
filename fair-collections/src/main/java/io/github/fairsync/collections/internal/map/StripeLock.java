package io.github.fairsync.collections.internal.map;

import io.github.fairsync.core.internal.nesting.Caller;
import io.github.fairsync.core.internal.nesting.NestedWait;
import io.github.fairsync.core.internal.pause.Congestion;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A first-come-first-served lock whose holders run no callers' code. Unlike a {@link KeyLock} it is joined by a swap,
 * which never has to be retried, and so ends a doorway. It serves as the turn of a thread that finds it idle, so that
 * removing a key needs no heap.
 */
abstract class StripeLock extends Turn implements NestedWait.Exclusive {
    private static final AtomicReferenceFieldUpdater<StripeLock, Turn> TAIL =
            AtomicReferenceFieldUpdater.newUpdater(StripeLock.class, Turn.class, "tail");

    private volatile @Nullable Turn tail;

    /** The holder's turn. */
    private Turn current = this;

    final boolean isIdle() {
        return tail == null;
    }

    /** Joins the queue, and returns the turn that the caller must {@link #acquire}. */
    final Turn join() {
        if (isIdle() && TAIL.compareAndSet(this, null, this)) {
            return this;
        }
        Turn turn = new Turn();
        turn.follow(TAIL.getAndSet(this, turn));
        return turn;
    }

    /** Waits until the caller holds the lock. If this throws, it has left the queue. */
    final void acquire(Turn turn, Congestion congestion) {
        if (turn != this) {
            try {
                turn.await(this, null, congestion);
            } catch (Throwable e) {
                if (turn.ahead() == null) {
                    reset();
                }
                leave(turn);
                throw e;
            }
            reset(); // the queue has moved past the lock's own turn, and nobody can take that while the lock is held
        }
        current = turn;
    }

    final void unlock() {
        leave(current);
    }

    private void leave(Turn turn) {
        if (!TAIL.compareAndSet(this, turn, turn.ahead())) {
            turn.end();
        }
    }

    @Override
    public final @Nullable Caller holder() {
        return null;
    }
}
