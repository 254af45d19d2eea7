package io.github.fairsync.core.internal.readwrite;

import io.github.fairsync.core.internal.lock.Mutex;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.waiting.WaitQueue;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * The reentrant read side of a lock. {@link WriteSide} has the overview. Any thread may call any method. A writer that
 * waits for readers to leave parks on this object.
 */
public final class ReadSide {
    private static final AtomicReferenceFieldUpdater<ReadSide, WaitQueue> QUEUE =
            AtomicReferenceFieldUpdater.newUpdater(ReadSide.class, WaitQueue.class, "queue");

    private final WriteSide writeSide;
    private final Mutex writers;
    private final PhaseWord word;
    private final Congestion congestion;
    private final ReadHolds holds = new ReadHolds();

    /** Where waiting readers sleep. Null until one has had to wait, and then never changed. */
    private volatile @Nullable WaitQueue queue;

    ReadSide(WriteSide writeSide, Mutex writers, PhaseWord word, Congestion congestion) {
        this.writeSide = writeSide;
        this.writers = writers;
        this.word = word;
        this.congestion = congestion;
    }

    /** Locks, ignoring interrupts, if that can be done within {@code nanos}. */
    public boolean lock(long nanos) {
        return lock(false, nanos);
    }

    /** Locks if that can be done within {@code nanos}. */
    public boolean lockInterruptibly(long nanos) throws InterruptedException {
        Waiter.checkInterrupt();
        boolean locked = lock(true, nanos);
        if (!locked) {
            Waiter.checkInterrupt();
        }
        return locked;
    }

    private boolean lock(boolean interruptible, long nanos) {
        Headroom.require();
        if (!writers.isIdle() && !writeSide.isHeldByCurrentThread() && holdCount() == 0) {
            return nanos > 0 && await(word.addWaiter(), interruptible, nanos);
        }
        long arrival = word.addHold();
        if (PhaseWord.isWriting(arrival) && !writeSide.isHeldByCurrentThread() && word.stepBack(arrival)) {
            return await(arrival, interruptible, nanos);
        }
        if (PhaseWord.holds(arrival) >= Integer.MAX_VALUE) {
            dropHold();
            throw new Error("the read lock is held too many times");
        }
        countHold(PhaseWord.holds(arrival) == 0);
        return true;
    }

    private void countHold(boolean alone) {
        try {
            holds.add(alone);
        } catch (OutOfMemoryError e) {
            dropHold();
            throw e;
        }
    }

    /** Ends the call of a reader that the word counts as waiting. */
    private boolean await(long arrival, boolean interruptible, long nanos) {
        boolean in = (nanos > 0 && awaitEntry(arrival, interruptible, nanos)) || !word.dropWaiter(arrival);
        if (in) {
            countHold(false);
        }
        return in;
    }

    private boolean awaitEntry(long arrival, boolean interruptible, long nanos) {
        int withdrawals = writeSide.withdrawals();
        WaitQueue readers;
        Waiter waiter;
        try {
            readers = queue();
            waiter = new Waiter(interruptible, nanos);
        } catch (OutOfMemoryError e) {
            if (!word.dropWaiter(arrival)) {
                dropHold();
            }
            throw e;
        }
        readers.add(waiter);
        boolean in;
        do {
            readers.isFirst(waiter); // steps over those that have left, so that a wake-up finds this one
            in = tryEnter(arrival, withdrawals);
        } while (!in && waiter.spinOrPark(writeSide, congestion));
        readers.cancel(waiter); // wakes the next
        waiter.finish();
        return in;
    }

    private boolean tryEnter(long arrival, int withdrawals) {
        if (word.isLetIn(arrival)) {
            return true;
        }
        return (writeSide.withdrawals() != withdrawals || writers.isIdle()) && word.letIn(arrival);
    }

    @SuppressWarnings("NullAway") // this thread or another has set it
    private WaitQueue queue() {
        if (queue == null) {
            QUEUE.compareAndSet(this, null, new WaitQueue());
        }
        return queue;
    }

    /** Gives up one hold. */
    public void unlock() {
        Headroom.requireToRelease();
        int left = holds.remove();
        if (left < 0) {
            throw new IllegalMonitorStateException("the current thread does not hold the read lock");
        }
        dropHold();
        if (congestion.isCongested() && left == 0 && !writeSide.isHeldByCurrentThread()) {
            congestion.afterCall(Waiter.FOREVER);
        }
    }

    private void dropHold() {
        if (word.dropHold()) {
            writeSide.wakeNextWriter();
        }
    }

    void wakeFirst() {
        WaitQueue readers = queue;
        if (readers != null) {
            readers.wake(1);
        }
    }

    /** The holds of the current thread. */
    public int holdCount() {
        return word.holds() == 0 ? 0 : holds.count();
    }

    /** The holds that the current thread gave up to await a condition. */
    int suspendedHolds() {
        return holds.count();
    }

    /** The holds of all threads. */
    public int totalHolds() {
        return (int) Math.min(word.holds(), Integer.MAX_VALUE);
    }

    /** Whether any thread waits to read. */
    public boolean hasWaitingThreads() {
        WaitQueue readers = queue;
        return readers != null && !readers.isEmpty();
    }

    /** An estimate of the threads that wait to read, in a new collection. */
    public Collection<Thread> waitingThreads() {
        WaitQueue readers = queue;
        return readers == null ? new ArrayList<>() : readers.threads();
    }
}
