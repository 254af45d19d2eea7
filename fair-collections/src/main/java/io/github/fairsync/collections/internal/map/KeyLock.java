package io.github.fairsync.collections.internal.map;

import io.github.fairsync.core.internal.nesting.Caller;
import io.github.fairsync.core.internal.nesting.NestedWait;
import io.github.fairsync.core.internal.pause.Congestion;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A first-come-first-served lock that is small enough for every key to have one, and that can be closed for good. A
 * thread dump shows the subclass as the blocker.
 *
 * <p>Taking it has two steps, {@link #join} and {@link #await}, so that a thread can let go of another lock in between.
 * A thread that finds it idle allocates nothing. The first to queue behind that thread makes a {@link Turn} on its
 * behalf, which the holder finds through the tail.
 *
 * <p>It does not use the {@code WaitQueue} of the other locks. A line costs more memory than the key's whole entry, and is
 * joined by a swap, which a closed lock could not refuse.
 */
abstract class KeyLock implements NestedWait.Exclusive {
    /** The tail of a lock whose holder found it idle, until somebody queues. It is also what that holder's join gives. */
    static final Turn HELD = new Turn();

    private static final Turn CLOSED = new Turn();

    private static final AtomicReferenceFieldUpdater<KeyLock, Turn> TAIL =
            AtomicReferenceFieldUpdater.newUpdater(KeyLock.class, Turn.class, "tail");
    private static final AtomicReferenceFieldUpdater<KeyLock, Object> RUNNING =
            AtomicReferenceFieldUpdater.newUpdater(KeyLock.class, Object.class, "running");

    /** The last turn in the queue, or null if the lock is idle. */
    private volatile @Nullable Turn tail;

    /** While the holder runs callers' code, its {@link Caller} or {@link Loader}. */
    private volatile @Nullable Object running;

    /** A holder whose function may update its own key. */
    private record Loader(Caller caller) {}

    /** Makes a lock that is idle, or held by the current thread. */
    KeyLock(boolean held) {
        TAIL.lazySet(this, held ? HELD : null);
    }

    final boolean isIdle() {
        return tail == null;
    }

    final boolean isClosed() {
        return tail == CLOSED;
    }

    /** Makes one attempt to join the queue. Returns null if the lock is closed, or a rival got in the way. */
    final @Nullable Turn tryJoin() {
        Turn last = tail;
        if (last == CLOSED) {
            return null;
        }
        Turn turn = last == null ? HELD : new Turn(last == HELD ? new Turn() : last);
        return TAIL.compareAndSet(this, last, turn) ? turn : null;
    }

    /** Joins the queue, or returns null if the lock is closed. The caller keeps newcomers away, which bounds the retries. */
    final @Nullable Turn join() {
        Turn turn;
        do {
            turn = tryJoin();
        } while (turn == null && !isClosed());
        return turn;
    }

    /**
     * Waits until the caller holds the lock, which it must then {@link #unlock}. If this throws, it has left the queue.
     *
     * @param reenters whether a loader of the current thread may be holding the lock already
     * @throws IllegalStateException if the wait would never end, because the holder is this thread or is waiting for it
     */
    final void await(Turn turn, boolean reenters, Congestion congestion) {
        if (turn == HELD) {
            return;
        }
        boolean acquired = false;
        try {
            Caller caller = Caller.current();
            if (caller == null || caller != holder()) {
                acquired = turn.await(this, caller, congestion);
                if (!acquired) {
                    throw new IllegalStateException(
                            "deadlock: this update is nested in another, which the holder of its key is waiting for");
                }
            } else if (!reenters || !(running instanceof Loader)) {
                throw new IllegalStateException(
                        "recursive update: code that an update runs must not update the same key");
            }
        } finally {
            if (!acquired) {
                leave(turn);
            }
        }
    }

    /** Whether the holder took the lock from inside its own loader, and so must neither unlock nor close it. */
    final boolean isReentered() {
        return running != null;
    }

    /** Hands the lock to the next in the queue. It never fails. */
    @SuppressWarnings("NullAway") // a lock that is held has a tail
    final void unlock() {
        if (!TAIL.compareAndSet(this, HELD, null)) {
            leave(tail.holdersTurn());
        }
    }

    /** Closes the lock that the caller holds, unless another thread is in the queue. */
    @SuppressWarnings("NullAway") // a lock that is held has a tail
    final boolean tryClose() {
        Turn last = tail;
        return TAIL.compareAndSet(this, last == HELD ? HELD : last.holdersTurn(), CLOSED);
    }

    private void leave(Turn turn) {
        if (!TAIL.compareAndSet(this, turn, turn.ahead())) {
            turn.end();
        }
    }

    /**
     * Tells the waiters that the holder is about to run callers' code, and returns what {@link #exit} needs.
     *
     * @param loads whether that code is a loader, which may take this lock again
     */
    final @Nullable Object enter(boolean loads) {
        Object outer = running;
        Caller caller = Caller.enter();
        try {
            RUNNING.lazySet(this, loads ? new Loader(caller) : caller); // any wait of this thread publishes it
        } catch (OutOfMemoryError e) {
            caller.exit();
            throw e;
        }
        return outer;
    }

    /** Tells that callers' code has ended. It never fails. */
    @SuppressWarnings("NullAway") // it follows an entry
    final void exit(@Nullable Object outer) {
        Caller caller = holder();
        RUNNING.lazySet(this, outer);
        caller.exit();
    }

    @Override
    public final @Nullable Caller holder() {
        Object holder = running;
        return holder instanceof Loader loader ? loader.caller() : (Caller) holder;
    }
}
