package io.github.fairsync.core.internal.readwrite;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.lock.Exclusion;
import io.github.fairsync.core.internal.lock.Mutex;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.ArrayList;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * The write side of a phase-fair lock, which makes its {@link ReadSide} too. {@link Exclusion} says who may call what.
 *
 * <h2>How the lock works</h2>
 *
 * <p>Writers take turns at a {@link Mutex}, whose doorway is theirs. Its owner, the <em>next writer</em>, waits for the
 * read holds to go, and then begins a write in the {@link PhaseWord}. The lock is <em>wanted</em> while the mutex has
 * an owner or a queue. A reader looks whether it is, and then makes one addition to the word, which ends its doorway: a
 * hold if the lock is not wanted or the thread has a hold already, and otherwise a waiting reader. Every acquisition
 * and release takes effect at a change of the word.
 *
 * <p>A waiting reader gets in when a write ends, when the next writer <em>withdraws</em>, or when the lock is not wanted
 * any more. Hence the bounds. The end of a write gives every waiting reader its hold, even one that is asleep, so at most
 * one write begins while a reader waits. And from a writer's doorway on, the lock is wanted, so a rival reads at most
 * once for each write or withdrawal ahead of that writer, of which the mutex allows <em>k</em> for each rival.
 *
 * <h2>Why no wake-up is lost</h2>
 *
 * <p>The next writer publishes its waiter and then looks at the holds. Whoever drops the last hold then looks for that
 * waiter. A writer that leaves, in whatever way, does so before it wakes the first reader, and each reader that leaves
 * the queue wakes the one behind. That chain reaches every sleeper that a write or a withdrawal lets in, since all those
 * ahead of it had arrived before it went to sleep, and are let in too. A reader that woke because the lock was not wanted
 * may find it wanted again and end the chain; the new writer starts another.
 */
@SuppressWarnings("serial")
public final class WriteSide extends Exclusion {
    private final PhaseWord word = new PhaseWord();
    private final Congestion congestion;
    private final Mutex writers;
    private final ReadSide readSide;

    /** The wait of the next writer for readers to leave. Written under the mutex. */
    private volatile @Nullable Waiter nextWriter;

    /** How many next writers have given up. Written under the mutex. */
    private volatile int withdrawals;

    /** Makes a free lock. */
    public WriteSide(Fairness fairness) {
        congestion = new Congestion(fairness);
        writers = new Writers(fairness, congestion);
        readSide = new ReadSide(this, writers, word, congestion);
    }

    /** The other side of this lock. */
    public ReadSide readSide() {
        return readSide;
    }

    /**
     * {@inheritDoc} A caller that holds the read side fails at once, since it would wait for itself. On a full heap an
     * interruptible call throws, and any other polls.
     */
    @Override
    public boolean acquire(boolean interruptible, long nanos) {
        if (nanos <= 0 ? word.holds() != 0 : readSide.holdCount() != 0) {
            return false;
        }
        if (writers.acquire(false, 0)) {
            return begin(0, interruptible, nanos);
        }
        return nanos > 0 && enqueue(interruptible, nanos);
    }

    private boolean enqueue(boolean interruptible, long nanos) {
        boolean timed = nanos != Waiter.FOREVER;
        long start = timed ? System.nanoTime() : 0;
        if (!writers.acquire(interruptible, nanos)) {
            readSide.wakeFirst();
            return false;
        }
        return begin(0, interruptible, timed ? nanos - (System.nanoTime() - start) : nanos);
    }

    /** Makes the next writer the owner, with so many read holds, or else withdraws it. */
    private boolean begin(int readHolds, boolean interruptible, long nanos) {
        if (word.beginWrite(readHolds) || (nanos > 0 && awaitReaders(readHolds, interruptible, nanos))) {
            setExclusiveOwnerThread(Thread.currentThread());
            return true;
        }
        withdraw();
        return false;
    }

    private boolean awaitReaders(int readHolds, boolean interruptible, long nanos) {
        Waiter waiter;
        try {
            waiter = new Waiter(interruptible, nanos);
        } catch (OutOfMemoryError e) {
            if (interruptible) {
                withdraw();
                throw e;
            }
            pollReaders(readHolds);
            return true;
        }
        nextWriter = waiter;
        boolean begun;
        do {
            begun = word.beginWrite(readHolds);
        } while (!begun && waiter.spinOrPark(readSide, congestion));
        nextWriter = null;
        waiter.finish();
        return begun;
    }

    /** Waits with no waiter. A thread that comes back from a condition must not fail. */
    private void pollReaders(int readHolds) {
        while (!word.beginWrite(readHolds)) {
            Waiter.napForHeap(readSide);
        }
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // under the mutex
    private void withdraw() {
        withdrawals++;
        leave();
    }

    @Override
    public void release() {
        end(0);
    }

    /** {@inheritDoc} The owner's read holds go too, or no writer could get in to signal it. */
    @Override
    public void suspend() {
        end(readSide.holdCount());
    }

    private void end(int readHolds) {
        setExclusiveOwnerThread(null);
        word.endWrite(readHolds);
        leave();
    }

    private void leave() {
        writers.release();
        readSide.wakeFirst();
    }

    /** {@inheritDoc} A caller that has downgraded pauses when it stops reading, and not here. */
    @Override
    public void afterCall(long nanos) {
        if (congestion.isCongested()) {
            congestion.afterCall(readSide.holdCount() == 0 ? nanos : 0);
        }
    }

    @Override
    public Waiter reserve() {
        return writers.reserve();
    }

    @Override
    public void enlist(Waiter reserved) {
        writers.enlist(reserved);
    }

    @Override
    public void redeem(Waiter reserved) {
        int readHolds = readSide.suspendedHolds();
        writers.redeem(reserved);
        begin(readHolds, false, Waiter.FOREVER);
    }

    int withdrawals() {
        return withdrawals;
    }

    void wakeNextWriter() {
        Waiter waiter = nextWriter;
        if (waiter != null) {
            waiter.wake();
        }
    }

    @Override
    public boolean isLocked() {
        return word.isWriting();
    }

    @Override
    public boolean hasWaitingThreads() {
        return writers.hasWaitingThreads() || nextWriter != null;
    }

    @Override
    public Collection<Thread> waitingThreads() {
        Collection<Thread> threads = new ArrayList<>(writers.waitingThreads());
        Waiter waiter = nextWriter;
        Thread next = waiter == null ? null : waiter.thread();
        if (next != null && !threads.contains(next)) {
            threads.add(next);
        }
        return threads;
    }

    /** Gives the mutex a name in thread dumps. */
    private static final class Writers extends Mutex {
        Writers(Fairness fairness, Congestion congestion) {
            super(fairness, congestion);
        }
    }
}
