package io.github.fairsync.collections.internal.map;

import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A place that threads hold one at a time, in order of arrival. All that it stores is the last {@link Turn} in its line,
 * so every key can afford one. Each turn waits for the one ahead, as in the lock of Craig, Landin and Hagersten.
 *
 * <p>Any thread may join, and must then {@link #leave} exactly once, whether or not its turn came. A thread dump shows
 * the subclass as the blocker.
 *
 * <p>A thread that finds the line empty, and needs only a few steps of our own code, may hold the place <em>briefly</em>,
 * with no turn and so no allocation. The next to join makes a turn on its behalf. That one is the first in the line, which
 * is how the holder finds it.
 */
abstract class Turnstile {
    /** Stands last in a line that nobody may join any more. */
    private static final Turn CLOSED = new Turn();

    /** Stands for a brief holder behind whom nobody has joined. */
    private static final Turn BRIEF = new Turn();

    private static final AtomicReferenceFieldUpdater<Turnstile, Turn> LAST =
            AtomicReferenceFieldUpdater.newUpdater(Turnstile.class, Turn.class, "last");

    private volatile @Nullable Turn last;

    /** Whether nobody holds it or waits for it, and it is not closed. */
    final boolean isIdle() {
        return last == null;
    }

    final boolean isClosed() {
        return last == CLOSED;
    }

    /** Takes one that no other thread can reach yet. */
    final void joinFirst(Turn turn) {
        turn.follow(this, null);
        LAST.lazySet(this, turn);
    }

    /** Joins in one step. Only for one that is never closed, and whose holders run no callers' code. */
    final void swapIn(Turn turn) {
        turn.followBlindly(this, LAST.getAndSet(this, turn));
    }

    /** Makes one attempt to join, which fails if it is closed or the line changes meanwhile. */
    final boolean tryJoin(Turn turn) {
        Turn seen = last;
        if (seen == CLOSED) {
            return false;
        }
        turn.follow(this, seen == BRIEF ? new Turn() : seen);
        return LAST.compareAndSet(this, seen, turn);
    }

    /** Holds it briefly if it is idle. The caller must then {@link #leaveBriefly}. Not for one that is swapped into. */
    final boolean tryHoldBriefly() {
        return last == null && LAST.compareAndSet(this, null, BRIEF);
    }

    /** Ends a brief hold. It never fails. */
    @SuppressWarnings("NullAway") // the line cannot empty before its first turn has ended
    final void leaveBriefly() {
        if (!LAST.compareAndSet(this, BRIEF, null)) {
            leave(last.first());
        }
    }

    /** Joins unless it is closed. The caller keeps newcomers away, which bounds the attempts. */
    final boolean join(Turn turn) {
        while (!tryJoin(turn)) {
            if (isClosed()) {
                return false;
            }
        }
        return true;
    }

    /** Ends a turn, or gives up one that has not come. It never fails. */
    final void leave(Turn turn) {
        if (!LAST.compareAndSet(this, turn, turn.ahead())) {
            turn.end();
        }
    }

    /** Ends a turn that has come and closes the line, unless another thread is in it. */
    final boolean tryClose(Turn turn) {
        return turn.ahead() == null && LAST.compareAndSet(this, turn, CLOSED);
    }
}
