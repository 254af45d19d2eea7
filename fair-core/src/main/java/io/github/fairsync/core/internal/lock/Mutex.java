package io.github.fairsync.core.internal.lock;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.platform.Carriers;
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
 * thread's turn: <em>k</em> acquisitions in all, cut short if the thread slows down and the next waiter gets the
 * lock. A new turn means going to the back. So while one thread waits, a rival gets at most one turn.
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

    private static final int SPINS_BETWEEN_LOOKS = 32;
    private static final int MOST_LOOKS = 64;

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

    /** Acquisitions left in the turn. Written under the lock; the first waiter reads it as a hint. */
    private int turnLeft;

    /** Whether a thread has awaited a condition. A signalled thread is queued with no carrier, and is no sleeper. */
    private volatile boolean hasConditions;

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
        return await(waiters, waiter);
    }

    @SuppressWarnings("NullAway") // this thread or another has set it
    private WaitQueue queue() {
        if (queue == null) {
            if (congestion == null) {
                CONGESTION.compareAndSet(this, null, new Congestion(fairness));
            }
            QUEUE.compareAndSet(this, null, new WaitQueue());
        }
        return queue;
    }

    /** Takes the lock with no waiter, and overtakes nobody. Callers that are giving something back must not fail. */
    private void waitForHeap() {
        while (!attempt()) {
            Waiter.napForHeap(this);
        }
    }

    private boolean await(WaitQueue waiters, Waiter waiter) {
        boolean acquired;
        int turnSeen = 0;
        do {
            acquired = false;
            if (waiters.isFirst(waiter)) {
                turnSeen = letTurnRun(turnSeen);
                acquired = take();
            }
        } while (!acquired && (keepsCarrier(waiter) ? waiter.pauseOnCarrier(this) : waiter.pause(this, congestion)));
        if (acquired) {
            waiters.removeFirst(waiter);
            beginTurn();
        } else {
            waiters.cancel(waiter);
        }
        waiter.finish();
        return acquired;
    }

    /** A virtual thread that unmounts starts a convoy, so it first sees out a holder that has merely lost its core. */
    @SuppressWarnings("NullAway") // where there is a queue, there is a congestion
    private boolean keepsCarrier(Waiter waiter) {
        if (!Carriers.isVirtual() || hasConditions || congestion.hasSleepers() || waiter.naps() >= MOST_NAPS) {
            return false;
        }
        Thread owner = getExclusiveOwnerThread();
        return waiter.isSpinning() || (owner == null || owner.getState() == Thread.State.RUNNABLE);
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

    /**
     * Lets a turn that is in full swing run on, since cutting it short would waste a context switch. The looks are
     * spaced out because each takes the lock's cache line from its holder. Returns what the last one saw.
     */
    private int letTurnRun(int seen) {
        int lastSeen = seen;
        for (int looks = Waiter.SPINS > 0 ? MOST_LOOKS : 0; looks > 0 && turnLeft != lastSeen; looks--) {
            lastSeen = turnLeft;
            for (int i = 0; i < SPINS_BETWEEN_LOOKS; i++) {
                Thread.onSpinWait();
            }
        }
        return lastSeen;
    }

    @Override
    public final void release() {
        setExclusiveOwnerThread(null);
        locked = 0;
        WaitQueue waiters = queue;
        if (waiters != null) {
            waiters.wakeFirst();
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
        queue();
        hasConditions = true;
        return Waiter.asleep();
    }

    /** {@inheritDoc} The caller is the owner or the waiter's own thread, so a release or a look at the lock follows. */
    @Override
    public final void enlist(Waiter reserved) {
        queue().add(reserved);
    }

    @Override
    public final void redeem(Waiter reserved) {
        await(queue(), reserved);
    }

    @Override
    public final boolean isLocked() {
        return locked != 0;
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
}
