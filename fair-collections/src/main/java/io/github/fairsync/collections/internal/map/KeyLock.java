package io.github.fairsync.collections.internal.map;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.lock.Mutex;
import io.github.fairsync.core.internal.nesting.Caller;
import io.github.fairsync.core.internal.nesting.NestedWait;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A first-come-first-served lock that is small enough for every key to have one, and that can be closed for good. A
 * thread dump shows the subclass as the blocker.
 *
 * <p>It is one field, until a thread has to wait. That thread <em>inflates</em> it to a {@link Mutex}, which it makes locked
 * on the holder's behalf. A thread counts itself there before it joins the queue. A holder that finds no such thread
 * retires the mutex, after which none can count itself, and any thread may deflate the lock again.
 *
 * <p>Taking it has two steps, {@link #join} and {@link #await}, so that a thread can let go of another lock in between.
 */
abstract class KeyLock implements NestedWait.Exclusive {
    /** The state of a lock that is held and not inflated. It is also what a join gives if it has taken the lock. */
    private static final Waiter HELD = new Waiter();

    private static final Object CLOSED = new Object();
    private static final int RETIRED = Integer.MIN_VALUE;

    private static final AtomicReferenceFieldUpdater<KeyLock, Object> STATE =
            AtomicReferenceFieldUpdater.newUpdater(KeyLock.class, Object.class, "state");
    private static final AtomicReferenceFieldUpdater<KeyLock, Object> RUNNING =
            AtomicReferenceFieldUpdater.newUpdater(KeyLock.class, Object.class, "running");
    private static final AtomicIntegerFieldUpdater<Inflated> WAITING =
            AtomicIntegerFieldUpdater.newUpdater(Inflated.class, "waiting");

    static {
        // A class that runs out of heap or stack as it initializes is lost for good, so don't leave that to a wait.
        var unused = new KeyLock(true) {}.tryJoin(new Congestion(Fairness.strict()));
    }

    /** Null if the lock is idle, or else {@link #HELD}, {@link #CLOSED} or an {@link Inflated}. */
    private volatile @Nullable Object state;

    /** While the holder runs callers' code, its {@link Caller} or {@link Loader}. */
    private volatile @Nullable Object running;

    /** A holder whose function may update its own key. */
    private record Loader(Caller caller) {}

    /** Makes a lock that is idle, or held by the current thread. */
    KeyLock(boolean held) {
        STATE.lazySet(this, held ? HELD : null);
    }

    final boolean isIdle() {
        return state == null;
    }

    final boolean isClosed() {
        return state == CLOSED;
    }

    /** Makes one attempt to join the queue. Returns null if the lock is closed, or a rival got in the way. */
    final @Nullable Waiter tryJoin(Congestion congestion) {
        Object seen = state;
        if (seen == null || seen == CLOSED) {
            return STATE.compareAndSet(this, null, HELD) ? HELD : null;
        }
        Waiter waiter = NestedWait.forLock(this);
        Inflated mutex = seen instanceof Inflated known ? known : new Inflated(congestion);
        if (WAITING.getAndIncrement(mutex) < 0) {
            STATE.compareAndSet(this, mutex, HELD);
            return null;
        }
        if (mutex != seen && !STATE.compareAndSet(this, HELD, mutex)) {
            return null;
        }
        mutex.enlist(waiter);
        return waiter;
    }

    /** Joins the queue, or returns null if the lock is closed. The caller keeps newcomers away, which bounds the retries. */
    final @Nullable Waiter join(Congestion congestion) {
        Waiter waiter;
        do {
            waiter = tryJoin(congestion);
        } while (waiter == null && !isClosed());
        return waiter;
    }

    /**
     * Waits until the caller holds the lock, which it must then {@link #unlock}. If this throws, it has left the queue.
     *
     * @param reenters whether a loader of the current thread may be holding the lock already
     * @throws IllegalStateException if the wait would never end, because the holder is this thread or is waiting for it
     */
    @SuppressWarnings("NullAway") // the lock stays inflated while a thread is counted
    final void await(Waiter waiter, boolean reenters) {
        if (waiter == HELD || ((Inflated) state).awaitTurn(waiter)) {
            return;
        }
        if (Caller.current() != holder()) {
            throw new IllegalStateException(
                    "deadlock: this update is nested in another, which the holder of its key is waiting for");
        }
        if (!reenters || !(running instanceof Loader)) {
            throw new IllegalStateException("recursive update: code that an update runs must not update the same key");
        }
    }

    /** Whether the holder took the lock from inside its own loader, and so must neither unlock nor close it. */
    final boolean isReentered() {
        return running != null;
    }

    /** Leaves the lock to the next in the queue. It never fails. */
    @SuppressWarnings("NullAway") // only the holder can retire a mutex
    final void unlock() {
        if (!leaveAlone(null)) {
            ((Inflated) state).release();
        }
    }

    /** Closes the lock that the caller holds, unless another thread is in the queue. */
    final boolean tryClose() {
        return leaveAlone(CLOSED);
    }

    /** Sets the state of the lock that the caller holds, unless another thread waits for it. */
    @SuppressWarnings("NullAway") // a lock that is held has a state, and only its holder makes that HELD
    private boolean leaveAlone(@Nullable Object next) {
        while (!STATE.compareAndSet(this, HELD, next)) {
            Inflated mutex = (Inflated) state;
            if (!WAITING.compareAndSet(mutex, 0, RETIRED)) {
                return false;
            }
            STATE.compareAndSet(this, mutex, HELD);
        }
        return true;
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

    @SuppressWarnings("serial")
    private final class Inflated extends Mutex {
        /** The threads that have joined the queue or are about to, and have not left it; or about {@link #RETIRED}. */
        @SuppressWarnings("UnusedVariable") // read through its updater
        volatile int waiting;

        Inflated(Congestion congestion) {
            super(Fairness.strict(), congestion);
            acquire(false, 0);
            setExclusiveOwnerThread(null);
            queue();
        }

        boolean awaitTurn(Waiter waiter) {
            try {
                return await(waiter);
            } finally {
                WAITING.getAndDecrement(this);
            }
        }

        @Override
        protected Object blocker() {
            return KeyLock.this;
        }

        @Override
        protected void finish(Waiter waiter) {
            waiter.finishUnnoticed();
        }

        @Override
        protected boolean isOwnerBlocked(Waiter waiter) {
            Caller inside = holder();
            return inside != null && (waiter.hasNappedLong() || inside.isBlocked()) && holder() == inside;
        }
    }
}
