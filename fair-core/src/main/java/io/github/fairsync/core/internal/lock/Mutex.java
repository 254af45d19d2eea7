package io.github.fairsync.core.internal.lock;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.platform.OutOfLine;
import io.github.fairsync.core.internal.waiting.Policies;
import io.github.fairsync.core.internal.waiting.WaitQueue;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collection;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Mutual exclusion in turns. {@link Exclusion} says who may call what.
 *
 * <p>The doorway is one attempt at the lock, and failing that, joining the queue. The attempt is allowed only if the
 * queue is empty or the caller has the turn. Only the first waiter tries for the lock, and getting it starts that
 * thread's turn: <em>k</em> acquisitions in all, cut short if the next waiter gets the lock between two of
 * them. A new turn means going to the back. So while one thread waits, a rival gets at most one turn.
 *
 * <p>The lock is freed, never handed over, so that a waiter can give up at any moment with nothing to hand back. A
 * release writes {@code locked} and then wakes the first waiter; {@link Waiter} and {@link WaitQueue} say why that wake-up
 * cannot be lost. The queue is made by the first thread to wait, before it looks at {@code locked} again, so a release
 * that finds no queue has nobody to wake.
 *
 * <p>A thread dump shows only the class of a blocker, so a user may make a subclass to name it.
 */
@SuppressWarnings("serial")
public class Mutex extends Exclusion {
    /** A few of the operating system's time slices. */
    private static final int MOST_NAPS = 20;

    private static final AtomicIntegerFieldUpdater<Mutex> LOCKED =
            AtomicIntegerFieldUpdater.newUpdater(Mutex.class, "locked");
    private static final AtomicReferenceFieldUpdater<Mutex, WaitQueue> QUEUE =
            AtomicReferenceFieldUpdater.newUpdater(Mutex.class, WaitQueue.class, "queue");
    private static final AtomicReferenceFieldUpdater<Mutex, Congestion> CONGESTION =
            AtomicReferenceFieldUpdater.newUpdater(Mutex.class, Congestion.class, "congestion");
    private static final OutOfLine.Path<Mutex, Boolean> ENQUEUE = Mutex::enqueue;

    static {
        // Initializing a class takes heap and stack, and a class that fails at it stays unusable. So do it now.
        new Mutex(Fairness.strict()).queue();
        new WeakReference<>(Thread.currentThread()).clear();
    }

    private final Fairness fairness;
    private volatile int locked;

    /** Null until a thread has had to wait, and then never changed. */
    private volatile @Nullable WaitQueue queue;

    /** Given to the constructor, or else made just before the queue. */
    private volatile @Nullable Congestion congestion;

    /**
     * Who may overtake the queue. Written under the lock and read without it. A thread clears this itself when its turn
     * is spent, so a stale read can only let it use one more acquisition of a turn that was cut short. It is weak
     * because a thread may end in mid-turn.
     */
    private @Nullable WeakReference<Thread> turn;

    /** Acquisitions left in the turn. Guarded by the lock. */
    private int turnLeft;

    /** Makes a free lock. */
    public Mutex(Fairness fairness) {
        this.fairness = Policies.requireWaiting(fairness);
    }

    /** Makes a free lock whose convoys are those of {@code congestion}. */
    public Mutex(Fairness fairness, Congestion congestion) {
        this(fairness);
        this.congestion = congestion;
    }

    /** {@inheritDoc} On a full heap an interruptible call throws, and any other waits without a place in the queue. */
    @Override
    public final boolean acquire(boolean interruptible, long nanos) {
        return attempt() || (nanos > 0 && OutOfLine.run(ENQUEUE, this, interruptible, nanos));
    }

    private boolean attempt() {
        WaitQueue waiters = queue;
        if (waiters == null || waiters.isEmpty()) {
            return take();
        }
        WeakReference<Thread> seen = turn;
        if (seen == null || seen.get() != Thread.currentThread() || !take()) {
            return false;
        }
        if (turn == seen && --turnLeft == 0) {
            turn = null;
        }
        return true;
    }

    private boolean take() {
        if (locked != 0 || !LOCKED.compareAndSet(this, 0, 1)) {
            return false;
        }
        setExclusiveOwnerThread(Thread.currentThread());
        return true;
    }

    private boolean enqueue(boolean interruptible, long nanos) {
        WaitQueue waiters;
        Waiter waiter;
        try {
            waiters = queue();
            waiter = new Waiter(interruptible, nanos);
        } catch (OutOfMemoryError e) {
            if (interruptible) {
                throw e;
            }
            waitForHeap();
            return true;
        }
        waiters.add(waiter);
        return await(waiter);
    }

    /** Returns the queue, and makes it if need be. */
    @SuppressWarnings("NullAway") // this thread or another has set it
    protected final WaitQueue queue() {
        if (queue == null) {
            if (congestion == null) {
                CONGESTION.compareAndSet(this, null, new Congestion(fairness));
            }
            QUEUE.compareAndSet(this, null, new Rivals());
        }
        return queue;
    }

    /** Takes the lock with no waiter, and overtakes nobody. Callers that are giving something back must not fail. */
    private void waitForHeap() {
        while (!attempt()) {
            Waiter.napForHeap(this);
        }
    }

    /** Waits with a waiter that is in the queue, and returns whether it has the lock. In any case it has left the queue. */
    protected final boolean await(Waiter waiter) {
        WaitQueue waiters = queue();
        waiter.keepCarrier(waiters);
        boolean acquired = false;
        try {
            do {
                acquired = waiters.isFirst(waiter) && take();
            } while (!acquired && waiter.spinOrPark(blocker(), congestion));
            return acquired;
        } finally {
            if (acquired) {
                waiters.removeFirst(waiter);
                beginTurn();
            } else {
                waiters.cancel(waiter);
            }
            finish(waiter);
        }
    }

    /** What a thread dump and Flight Recorder show for a wait here. */
    protected Object blocker() {
        return this;
    }

    /** Ends a wait. */
    protected void finish(Waiter waiter) {
        waiter.finish();
    }

    /** A virtual thread that unmounts starts a convoy, so it first sees out an owner that has merely lost its core. */
    @SuppressWarnings("NullAway") // where there is a queue, there is a congestion
    protected boolean isOwnerBlocked(Waiter waiter) {
        Thread owner = getExclusiveOwnerThread();
        return waiter.naps() >= MOST_NAPS
                || congestion.hasSleepers()
                || (owner != null && owner.getState() != Thread.State.RUNNABLE);
    }

    private void beginTurn() {
        if (fairness.bound() > 1) {
            turnLeft = fairness.bound() - 1;
            try {
                turn = new WeakReference<>(Thread.currentThread());
            } catch (OutOfMemoryError e) {
                turn = null; // a turn of one acquisition keeps the bound too
            }
        }
    }

    @Override
    @SuppressWarnings("NullAway") // where there is a queue, there is a congestion
    public final void release() {
        setExclusiveOwnerThread(null);
        locked = 0;
        WaitQueue waiters = queue;
        if (waiters != null) {
            waiters.wake(congestion.wakeUpsAtOnce());
        }
    }

    @Override
    public final void afterCall(long nanos) {
        Congestion known = congestion;
        if (known != null) {
            known.afterCall(nanos);
        }
    }

    @Override
    public final Waiter reserve() {
        Waiter reserved = Waiter.asleep();
        reserved.keepCarrier(queue());
        return reserved;
    }

    /** {@inheritDoc} The caller is the owner or the waiter's own thread, so a release or a look at the lock follows. */
    @Override
    public final void enlist(Waiter reserved) {
        queue().add(reserved);
    }

    @Override
    public final void redeem(Waiter reserved) {
        await(reserved);
    }

    @Override
    public final boolean isLocked() {
        return locked != 0;
    }

    /** Whether nobody has it or is past its doorway. A thread takes the lock before it leaves the queue, hence the order. */
    public final boolean isIdle() {
        return !hasWaitingThreads() && !isLocked();
    }

    @Override
    public boolean hasWaitingThreads() {
        WaitQueue waiters = queue;
        return waiters != null && !waiters.isEmpty();
    }

    @Override
    public Collection<Thread> waitingThreads() {
        WaitQueue waiters = queue;
        return waiters == null ? new ArrayList<>() : waiters.threads();
    }

    private final class Rivals extends WaitQueue {
        @Override
        protected boolean isHolderBlocked(Waiter waiter) {
            return isOwnerBlocked(waiter);
        }
    }
}
