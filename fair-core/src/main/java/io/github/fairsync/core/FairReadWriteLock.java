package io.github.fairsync.core;

import io.github.fairsync.core.internal.lock.FairCondition;
import io.github.fairsync.core.internal.lock.Reentrant;
import io.github.fairsync.core.internal.readwrite.ReadSide;
import io.github.fairsync.core.internal.readwrite.WriteSide;
import io.github.fairsync.core.internal.waiting.Policies;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.jspecify.annotations.Nullable;

/**
 * A reentrant read-write lock that starves neither readers nor writers. It replaces {@link ReentrantReadWriteLock}.
 *
 * <pre>{@code
 * ReadWriteLock lock = new FairReadWriteLock();
 * lock.readLock().lock();
 * try {
 *     // read, beside other readers
 * } finally {
 *     lock.readLock().unlock();
 * }
 * }</pre>
 *
 * <p>The lock is <em>phase-fair</em>, in the sense of Brandenburg and Anderson. Reads and writes alternate: a waiting
 * writer keeps new readers out, and the end of each write lets in all the readers that wait. Writers go in order of
 * arrival, each for a turn of at most {@linkplain Fairness <em>k</em>} writes. So, re-entries apart:
 *
 * <ul>
 *   <li>While a <b>reader</b> waits, at most one write begins, whatever <em>k</em> is and however many writers wait.
 *   <li>While a <b>writer</b> waits, no rival writes more than <em>k</em> times. A rival starts and finishes at most one
 *       read for each write that ends, or writer that gives up, ahead of it; so none, if no writer is ahead.
 * </ul>
 *
 * <p>A thread that holds either side takes the read lock at once, so a writer can downgrade, and a reader can re-enter
 * while a writer waits. It differs from {@code ReentrantReadWriteLock(true)} in these ways:
 *
 * <ul>
 *   <li>A reader waits for one write, and not for every writer that came before it.
 *   <li>{@code tryLock()} keeps the bounds, so on either side it can fail because a writer waits.
 *   <li>A thread that holds only the read lock and asks for the write lock is refused at once, and does not hang.
 *   <li>Under heavy contention a thread's last {@code unlock()} may pause after it has freed the lock. That is what keeps
 *       the lock from costing a context switch for each acquisition. Readers that only meet each other never cause it.
 * </ul>
 *
 * <p>Actions before an unlock of either side <i>happen-before</i> actions after a later lock of either side. Each side
 * can have {@link Integer#MAX_VALUE} holds at once, and throws an {@link Error} beyond that. A lock is deserialized
 * unlocked, with its policy; a side with its lock; and a condition with its lock and no waiters.
 */
public class FairReadWriteLock implements ReadWriteLock, Serializable {
    @Serial
    private static final long serialVersionUID = 1L;

    private static final AtomicReferenceFieldUpdater<FairReadWriteLock, Parts> RESTORED =
            AtomicReferenceFieldUpdater.newUpdater(FairReadWriteLock.class, Parts.class, "restored");

    /** The policy. */
    private final Fairness fairness;

    /** What the constructor made, or null in a lock that was read from a stream. */
    private final transient @Nullable Parts constructed;

    /** Takes the place of {@link #constructed}. */
    private transient volatile @Nullable Parts restored;

    /** Makes a {@linkplain Fairness#strict() strict} lock. */
    public FairReadWriteLock() {
        this(Fairness.strict());
    }

    /**
     * Makes a lock.
     *
     * @param fairness the bound among writers, and the limit on a pause
     */
    @SuppressWarnings("this-escape") // the sides only keep the reference
    public FairReadWriteLock(Fairness fairness) {
        this.fairness = Objects.requireNonNull(fairness, "fairness");
        this.constructed = Parts.of(this);
    }

    @Override
    public ReadLock readLock() {
        return parts().readLock;
    }

    @Override
    public WriteLock writeLock() {
        return parts().writeLock;
    }

    /** {@return true, under every policy} */
    public final boolean isFair() {
        return true;
    }

    /** {@return the thread that holds the write lock, or null; an estimate unless it is the caller} */
    protected @Nullable Thread getOwner() {
        return writes().exclusion().owner();
    }

    /** {@return an estimate of the read holds of all threads together} */
    public int getReadLockCount() {
        return reads().totalHolds();
    }

    /** {@return how many times the current thread holds the read lock} */
    public int getReadHoldCount() {
        return reads().holdCount();
    }

    /** {@return whether any thread holds the write lock} */
    public boolean isWriteLocked() {
        return writes().exclusion().isLocked();
    }

    /** {@return whether the current thread holds the write lock} */
    public boolean isWriteLockedByCurrentThread() {
        return writes().exclusion().isHeldByCurrentThread();
    }

    /** {@return how many times the current thread holds the write lock} */
    public int getWriteHoldCount() {
        return writes().holdCount();
    }

    /** {@return whether any thread waits for either side} */
    public final boolean hasQueuedThreads() {
        return writes().exclusion().hasWaitingThreads() || reads().hasWaitingThreads();
    }

    /**
     * Tells whether a thread waits for either side.
     *
     * @param thread the thread to look for
     * @return whether it waits
     */
    public final boolean hasQueuedThread(Thread thread) {
        return queuedThreads().contains(Objects.requireNonNull(thread, "thread"));
    }

    /** {@return an estimate of how many threads wait for either side} */
    public final int getQueueLength() {
        return queuedThreads().size();
    }

    /** {@return an estimate of the threads that wait for either side} */
    protected Collection<Thread> getQueuedThreads() {
        return queuedThreads();
    }

    /** {@return an estimate of the threads that wait for the read lock} */
    protected Collection<Thread> getQueuedReaderThreads() {
        return reads().waitingThreads();
    }

    /** {@return an estimate of the threads that wait for the write lock} */
    protected Collection<Thread> getQueuedWriterThreads() {
        return writes().exclusion().waitingThreads();
    }

    /**
     * Tells whether any thread waits on a condition.
     *
     * @param condition a condition of the write lock
     * @return whether a thread waits on it
     * @throws IllegalMonitorStateException if the current thread does not hold the write lock
     * @throws IllegalArgumentException if the condition is not this lock's
     */
    public boolean hasWaiters(Condition condition) {
        return writes().own(condition).hasWaitingThreads();
    }

    /**
     * Counts the threads that wait on a condition.
     *
     * @param condition a condition of the write lock
     * @return an estimate, since a wait may time out at any moment
     * @throws IllegalMonitorStateException if the current thread does not hold the write lock
     * @throws IllegalArgumentException if the condition is not this lock's
     */
    public int getWaitQueueLength(Condition condition) {
        return writes().own(condition).waitingThreads().size();
    }

    /**
     * Lists the threads that wait on a condition.
     *
     * @param condition a condition of the write lock
     * @return an estimate, since a wait may time out at any moment
     * @throws IllegalMonitorStateException if the current thread does not hold the write lock
     * @throws IllegalArgumentException if the condition is not this lock's
     */
    protected Collection<Thread> getWaitingThreads(Condition condition) {
        return writes().own(condition).waitingThreads();
    }

    /** Identifies this lock, followed by {@code [Write locks =} <i>n</i>{@code , Read locks =} <i>m</i>{@code ]}. */
    @Override
    public String toString() {
        return super.toString() + "[Write locks = " + writes().ownersHoldCount() + ", Read locks = "
                + reads().totalHolds() + "]";
    }

    private Collection<Thread> queuedThreads() {
        Collection<Thread> threads = new ArrayList<>(writes().exclusion().waitingThreads());
        threads.addAll(reads().waitingThreads());
        return threads;
    }

    private ReadSide reads() {
        return parts().reads;
    }

    private Reentrant writes() {
        return parts().writes;
    }

    private Parts parts() {
        return constructed != null ? constructed : restore();
    }

    /** A thread that gets a deserialized lock through a data race may find no parts, and must get everyone else's. */
    @SuppressWarnings("NullAway") // this thread or another has set it
    private Parts restore() {
        if (restored == null) {
            RESTORED.compareAndSet(this, null, Parts.of(this));
        }
        return restored;
    }

    /**
     * Reads the policy, and starts unlocked.
     *
     * @param in the stream
     * @throws IOException if reading fails, or the policy is missing
     * @throws ClassNotFoundException if a class in the stream is unknown
     */
    @Serial
    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        Policies.waitingFromStream(fairness);
        restore();
    }

    /**
     * Refuses a stream that has a subclass's fields and none of this class's.
     *
     * @throws InvalidObjectException always
     */
    @Serial
    private void readObjectNoData() throws InvalidObjectException {
        throw new InvalidObjectException("the policy is missing");
    }

    private static <T> T present(@Nullable T part, String name) throws InvalidObjectException {
        if (part == null) {
            throw new InvalidObjectException(name + " is missing");
        }
        return part;
    }

    /** The side that many threads can hold at once. */
    public static final class ReadLock implements Lock, Serializable {
        @Serial
        private static final long serialVersionUID = 1L;

        /** The lock that this is a side of. */
        private final FairReadWriteLock lock;

        /** A short cut, which is null only in a copy that a cycle in a stream has kept from being resolved. */
        private final transient @Nullable ReadSide side;

        private ReadLock(FairReadWriteLock lock, ReadSide side) {
            this.lock = lock;
            this.side = side;
        }

        private ReadSide side() {
            return side != null ? side : lock.reads();
        }

        @Override
        public void lock() {
            side().lock(Waiter.FOREVER);
        }

        @Override
        public void lockInterruptibly() throws InterruptedException {
            side().lockInterruptibly(Waiter.FOREVER);
        }

        /**
         * Takes the read lock if the current thread holds either side, or no writer holds the lock or waits for it.
         *
         * @return whether it was taken
         */
        @Override
        public boolean tryLock() {
            return side().lock(0);
        }

        @Override
        public boolean tryLock(long timeout, TimeUnit unit) throws InterruptedException {
            return side().lockInterruptibly(unit.toNanos(timeout));
        }

        /**
         * Gives up one hold.
         *
         * @throws IllegalMonitorStateException if the current thread does not hold the read lock
         */
        @Override
        public void unlock() {
            side().unlock();
        }

        /**
         * Throws, because only the write lock has conditions.
         *
         * @throws UnsupportedOperationException always
         */
        @Override
        public Condition newCondition() {
            throw new UnsupportedOperationException("the read lock has no conditions; use the write lock's");
        }

        /** Identifies this side, followed by {@code [Read locks =} <i>n</i>{@code ]}. */
        @Override
        public String toString() {
            return super.toString() + "[Read locks = " + side().totalHolds() + "]";
        }

        /**
         * Checks a side read from a stream.
         *
         * @return its lock's own read lock
         * @throws InvalidObjectException if the lock is missing
         */
        @Serial
        private Object readResolve() throws InvalidObjectException {
            return present(lock, "the lock of a read lock").parts().readLock;
        }
    }

    /** The side that one thread holds alone. */
    public static final class WriteLock implements Lock, Serializable {
        @Serial
        private static final long serialVersionUID = 1L;

        /** The lock that this is a side of. */
        private final FairReadWriteLock lock;

        private WriteLock(FairReadWriteLock lock) {
            this.lock = lock;
        }

        /**
         * Takes the write lock, waiting as long as it takes.
         *
         * @throws IllegalMonitorStateException if the current thread holds only the read lock
         */
        @Override
        public void lock() {
            if (!lock.writes().lock(Waiter.FOREVER)) {
                throw upgradeRefused();
            }
        }

        /**
         * Takes the write lock, unless the current thread is interrupted first.
         *
         * @throws IllegalMonitorStateException if the current thread holds only the read lock
         */
        @Override
        public void lockInterruptibly() throws InterruptedException {
            if (!lock.writes().lockInterruptibly(Waiter.FOREVER)) {
                throw upgradeRefused();
            }
        }

        private static IllegalMonitorStateException upgradeRefused() {
            return new IllegalMonitorStateException(
                    "the current thread holds the read lock, so it would wait for the write lock for ever");
        }

        /**
         * Takes the write lock if that needs no wait and keeps the bounds.
         *
         * @return whether it was taken
         */
        @Override
        public boolean tryLock() {
            return lock.writes().lock(0);
        }

        /**
         * Takes the write lock if that can be done in time. A thread that holds only the read lock fails at once.
         *
         * @return whether it was taken
         */
        @Override
        public boolean tryLock(long timeout, TimeUnit unit) throws InterruptedException {
            return lock.writes().lockInterruptibly(unit.toNanos(timeout));
        }

        /**
         * Gives up one hold. The last lets in every reader that waits.
         *
         * @throws IllegalMonitorStateException if the current thread does not hold the write lock
         */
        @Override
        public void unlock() {
            lock.writes().unlock();
        }

        /**
         * Returns a condition like those of {@link FairLock#newCondition()}. A thread that waits on it gives up its holds
         * of both sides, and has them all again when it returns.
         *
         * @return a new condition of the write lock
         */
        @Override
        public Condition newCondition() {
            return new WriteCondition(lock);
        }

        /** {@return whether the current thread holds the write lock} */
        public boolean isHeldByCurrentThread() {
            return lock.writes().exclusion().isHeldByCurrentThread();
        }

        /** {@return how many times the current thread holds the write lock} */
        public int getHoldCount() {
            return lock.writes().holdCount();
        }

        /** Identifies this side, followed by {@code [Unlocked]} or {@code [Locked by thread} <i>name</i>{@code ]}. */
        @Override
        public String toString() {
            Thread owner = lock.writes().exclusion().owner();
            return super.toString() + (owner == null ? "[Unlocked]" : "[Locked by thread " + owner.getName() + "]");
        }

        /**
         * Checks a side read from a stream.
         *
         * @return its lock's own write lock
         * @throws InvalidObjectException if the lock is missing
         */
        @Serial
        private Object readResolve() throws InvalidObjectException {
            return present(lock, "the lock of a write lock").parts().writeLock;
        }
    }

    /** Streams hold the name of this class and of its field. */
    private static final class WriteCondition extends FairCondition implements Serializable {
        @Serial
        private static final long serialVersionUID = 1L;

        /** The lock whose write lock made this condition. */
        private final FairReadWriteLock lock;

        WriteCondition(FairReadWriteLock lock) {
            this.lock = lock;
        }

        @Override
        protected Reentrant lock() {
            return lock.writes();
        }

        @Serial
        private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
            in.defaultReadObject();
            present(lock, "the lock of a condition");
        }
    }

    /** All of a lock that is not in its stream. */
    private record Parts(ReadSide reads, Reentrant writes, ReadLock readLock, WriteLock writeLock) {
        static Parts of(FairReadWriteLock lock) {
            WriteSide writeSide = new WriteSide(lock.fairness);
            ReadSide reads = writeSide.readSide();
            return new Parts(reads, new Reentrant(writeSide), new ReadLock(lock, reads), new WriteLock(lock));
        }
    }
}
