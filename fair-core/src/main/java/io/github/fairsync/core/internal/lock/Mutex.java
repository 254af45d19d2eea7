package io.github.fairsync.core.internal.lock;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.sideline.Congestion;
import io.github.fairsync.core.internal.waiting.Line;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Mutual exclusion in turns.
 *
 * <p>The doorway is one attempt at the lock, and failing that, joining the line. The attempt is allowed only if the
 * line is empty or the caller has the turn. Only the first in line tries for the lock, and getting it starts that
 * thread's turn: <em>k</em> acquisitions in all, cut short if the thread slows down and the next in line gets the
 * lock. A new turn means going to the back. So while one thread waits, a rival gets at most one turn.
 *
 * <p>The lock is freed, never handed over, so that a waiter can give up at any moment with nothing to hand back. A
 * release writes {@code locked} and then wakes the first in line; {@link Waiter} and {@link Line} say why that wake-up
 * cannot be lost.
 */
@SuppressWarnings("serial")
public class Mutex extends Exclusion {
    private static final int SPINS_BETWEEN_LOOKS = 32;
    private static final int MOST_LOOKS = 64;

    private static final AtomicIntegerFieldUpdater<Mutex> LOCKED =
            AtomicIntegerFieldUpdater.newUpdater(Mutex.class, "locked");

    protected final Congestion congestion;
    private final Line line = new Line();
    private final int bound;
    private volatile int locked;

    /**
     * Who may overtake the line. Written under the lock and read without it. A thread clears this itself when its turn
     * is spent, so a stale read can only let it use one more acquisition of a turn that was cut short.
     */
    private @Nullable Thread turn;

    /** Acquisitions left in the turn. Written under the lock; the first in line reads it as a hint. */
    private int turnLeft;

    /** Makes a free lock. */
    public Mutex(Fairness fairness) {
        this(fairness, new Congestion(fairness));
    }

    /** Makes a free lock whose convoys are those of {@code congestion}. */
    public Mutex(Fairness fairness, Congestion congestion) {
        this.congestion = congestion;
        bound = Objects.requireNonNull(fairness, "fairness").bound();
    }

    @Override
    public final boolean acquire(boolean interruptible, long nanos) {
        return attempt() || (nanos > 0 && queue(interruptible, nanos));
    }

    private boolean attempt() {
        if (line.isEmpty()) {
            return take();
        }
        Thread current = Thread.currentThread();
        if (turn != current || !take()) {
            return false;
        }
        if (turn == current && --turnLeft == 0) {
            turn = null;
        }
        return true;
    }

    private boolean take() {
        return locked == 0 && LOCKED.compareAndSet(this, 0, 1);
    }

    private boolean queue(boolean interruptible, long nanos) {
        congestion.collided();
        Waiter waiter;
        try {
            waiter = new Waiter(interruptible, nanos);
        } catch (OutOfMemoryError e) {
            if (interruptible) {
                throw e;
            }
            waitForHeap();
            return true;
        }
        line.add(waiter);
        return await(waiter);
    }

    /** Takes the lock with no waiter, and overtakes nobody. Callers that are giving something back must not fail. */
    private void waitForHeap() {
        while (!attempt()) {
            Waiter.napForHeap(this);
        }
    }

    private boolean await(Waiter waiter) {
        boolean acquired;
        int turnSeen = 0;
        do {
            acquired = false;
            if (line.isFirst(waiter)) {
                turnSeen = letTurnRun(turnSeen);
                acquired = take();
            }
        } while (!acquired && waiter.pause(this, congestion));
        if (acquired) {
            line.removeFirst(waiter);
            turnLeft = bound - 1;
            turn = turnLeft > 0 ? Thread.currentThread() : null;
        } else {
            line.cancel(waiter);
        }
        waiter.finish();
        return acquired;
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
        locked = 0;
        line.wakeFirst();
    }

    @Override
    public final void stepAside(long nanos) {
        congestion.afterCall(nanos);
    }

    @Override
    final void transfer(Waiter waiter) {
        line.add(waiter);
    }

    @Override
    final void reacquire(Waiter waiter, boolean transferred) {
        if (!transferred) {
            line.add(waiter);
        }
        await(waiter);
    }

    @Override
    public final boolean isLocked() {
        return locked != 0;
    }

    @Override
    public boolean hasWaitingThreads() {
        return !line.isEmpty();
    }

    @Override
    public Collection<Thread> waitingThreads() {
        return line.threads();
    }
}
