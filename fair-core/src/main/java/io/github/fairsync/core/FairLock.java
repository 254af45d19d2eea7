package io.github.fairsync.core;

import io.github.fairsync.core.internal.lock.Exclusion;
import io.github.fairsync.core.internal.lock.FairCondition;
import io.github.fairsync.core.internal.lock.Mutex;
import io.github.fairsync.core.internal.lock.Reentrant;
import io.github.fairsync.core.internal.lock.RingedLock;
import io.github.fairsync.core.internal.waiting.Policies;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A reentrant lock with a bound on how often a waiter is overtaken. It replaces {@link ReentrantLock}.
 *
 * <pre>{@code
 * Lock lock = new FairLock();
 * lock.lock();
 * try {
 *     // the critical section
 * } finally {
 *     lock.unlock();
 * }
 * }</pre>
 *
 * <p>Waiters get the lock in order of arrival, each for a <em>turn</em> of at most {@linkplain Fairness <em>k</em>}
 * acquisitions. So while a thread waits, no rival takes the lock more than <em>k</em> times; re-entries do not count.
 * With the default policy the lock is first in, first out.
 *
 * <p>It differs from {@code ReentrantLock(true)} in two ways:
 *
 * <ul>
 *   <li>{@link #tryLock()} keeps the bound, so it can fail on a free lock that others wait for.
 *   <li>Under heavy contention {@link #unlock()} may pause after it has freed the lock. That is what keeps the lock
 *       from costing a context switch for each acquisition.
 * </ul>
 *
 * <p>Actions before an unlock <i>happen-before</i> actions after a later lock. A thread may hold the lock {@link
 * Integer#MAX_VALUE} times at once, and gets an {@link Error} beyond that. A lock is deserialized unlocked, with its
 * policy, and a condition with its lock and no waiters.
 */
public class FairLock implements Lock, Serializable {
    @Serial
    private static final long serialVersionUID = 1L;

    private static final AtomicReferenceFieldUpdater<FairLock, Reentrant> RESTORED =
            AtomicReferenceFieldUpdater.newUpdater(FairLock.class, Reentrant.class, "restored");

    /** The policy. */
    private final Fairness fairness;

    /** What the constructor made, or null in a lock that was read from a stream. */
    private final transient @Nullable Reentrant constructed;

    /** Takes the place of {@link #constructed}. */
    private transient volatile @Nullable Reentrant restored;

    /** Makes a {@linkplain Fairness#strict() strict} lock. */
    public FairLock() {
        this(Fairness.strict());
    }

    /**
     * Makes a lock.
     *
     * @param fairness the bound
     */
    public FairLock(Fairness fairness) {
        this(fairness, new Sync(fairness));
    }

    private FairLock(Fairness fairness, Exclusion exclusion) {
        this.fairness = fairness;
        this.constructed = new Reentrant(exclusion);
    }

    /**
     * Makes any deadlock-free, exclusive lock fair by putting it inside a strict {@link Ring} (Theorem 5.1 of
     * Taubenfeld's <cite>Fair Synchronization</cite>). The bound holds among the threads that use the result, not
     * against those that use {@code lock} directly.
     *
     * <p>The result is reentrant and has conditions even if {@code lock} has neither. Its interruptible, timed and
     * {@code tryLock} forms call those of {@code lock}. The threads of one group get the lock in whatever order
     * {@code lock} picks, and a signalled thread passes its doorway only when it wakes. It is not serializable.
     *
     * <p>A thread that holds {@code lock} directly may take the result too, at once, if {@code lock} is a {@link
     * ReentrantLock}, a {@code FairLock}, or the write lock of a {@link FairReadWriteLock} or a {@link
     * java.util.concurrent.locks.ReentrantReadWriteLock}. Waiting on a condition of the result does not give up that
     * direct hold. With any other lock a thread must not do so: it could wait in the ring for a rival that waits for
     * {@code lock}.
     *
     * @param lock the lock to wrap
     * @return a fair lock that holds {@code lock} whenever it is held itself
     */
    public static FairLock around(Lock lock) {
        return new FairLock(Fairness.strict(), new RingedLock(Objects.requireNonNull(lock, "lock"), Fairness.strict()));
    }

    @Override
    public void lock() {
        holds().lock(Waiter.FOREVER);
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
        holds().lockInterruptibly(Waiter.FOREVER);
    }

    /**
     * Takes the lock if that needs no wait and keeps the bound.
     *
     * @return whether the current thread holds the lock
     */
    @Override
    public boolean tryLock() {
        return holds().lock(0);
    }

    @Override
    public boolean tryLock(long timeout, TimeUnit unit) throws InterruptedException {
        return holds().lockInterruptibly(unit.toNanos(timeout));
    }

    /**
     * Gives up one hold, and frees the lock if that was the last.
     *
     * @throws IllegalMonitorStateException if the current thread does not hold the lock
     */
    @Override
    public void unlock() {
        holds().unlock();
    }

    /**
     * Returns a condition that behaves as those of {@link ReentrantLock#newCondition()} do. Threads are signalled in
     * the order they began to wait, and a signal puts a thread in the queue for the lock. A wait with no time limit lets a
     * {@link java.util.concurrent.ForkJoinPool} add a thread in place of the waiting one.
     *
     * @return a new condition of this lock
     */
    @Override
    public Condition newCondition() {
        return new LockCondition(this);
    }

    /** {@return how many times the current thread holds this lock} */
    public int getHoldCount() {
        return holds().holdCount();
    }

    /** {@return whether the current thread holds this lock} */
    public boolean isHeldByCurrentThread() {
        return exclusion().isHeldByCurrentThread();
    }

    /** {@return whether any thread holds this lock} */
    public boolean isLocked() {
        return exclusion().isLocked();
    }

    /** {@return true, under every policy} */
    public final boolean isFair() {
        return true;
    }

    /** {@return the thread that holds this lock, or null; an estimate unless it is the caller} */
    protected @Nullable Thread getOwner() {
        return exclusion().owner();
    }

    /** {@return whether any thread waits for this lock} */
    public final boolean hasQueuedThreads() {
        return exclusion().hasWaitingThreads();
    }

    /**
     * Tells whether a thread waits for this lock.
     *
     * @param thread the thread to look for
     * @return whether it waits
     */
    public final boolean hasQueuedThread(Thread thread) {
        return exclusion().waitingThreads().contains(Objects.requireNonNull(thread, "thread"));
    }

    /** {@return an estimate of how many threads wait for this lock} */
    public final int getQueueLength() {
        return exclusion().waitingThreads().size();
    }

    /** {@return an estimate of the threads that wait for this lock} */
    protected Collection<Thread> getQueuedThreads() {
        return exclusion().waitingThreads();
    }

    /**
     * Tells whether any thread waits on a condition.
     *
     * @param condition a condition of this lock
     * @return whether a thread waits on it
     * @throws IllegalMonitorStateException if the current thread does not hold the lock
     * @throws IllegalArgumentException if the condition is not this lock's
     */
    public boolean hasWaiters(Condition condition) {
        return holds().own(condition).hasWaitingThreads();
    }

    /**
     * Counts the threads that wait on a condition.
     *
     * @param condition a condition of this lock
     * @return an estimate, since a wait may time out at any moment
     * @throws IllegalMonitorStateException if the current thread does not hold the lock
     * @throws IllegalArgumentException if the condition is not this lock's
     */
    public int getWaitQueueLength(Condition condition) {
        return holds().own(condition).waitingThreads().size();
    }

    /**
     * Lists the threads that wait on a condition.
     *
     * @param condition a condition of this lock
     * @return an estimate, since a wait may time out at any moment
     * @throws IllegalMonitorStateException if the current thread does not hold the lock
     * @throws IllegalArgumentException if the condition is not this lock's
     */
    protected Collection<Thread> getWaitingThreads(Condition condition) {
        return holds().own(condition).waitingThreads();
    }

    /** Identifies this lock, followed by {@code [Unlocked]} or {@code [Locked by thread} <i>name</i>{@code ]}. */
    @Override
    public String toString() {
        Thread owner = exclusion().owner();
        return super.toString() + (owner == null ? "[Unlocked]" : "[Locked by thread " + owner.getName() + "]");
    }

    private Exclusion exclusion() {
        return holds().exclusion();
    }

    private Reentrant holds() {
        return constructed != null ? constructed : restore();
    }

    /**
     * Deserialization cannot set a final transient field. So a thread that gets such a lock through a data race may
     * find no state in it, and the compare-and-set then gives it the one that every other thread uses.
     */
    @SuppressWarnings("NullAway") // this thread or another has set it
    private Reentrant restore() {
        if (restored == null) {
            RESTORED.compareAndSet(this, null, new Reentrant(new Sync(fairness)));
        }
        return restored;
    }

    /**
     * Writes the policy.
     *
     * @param out the stream
     * @throws IOException if writing fails, or this lock wraps another
     */
    @Serial
    private void writeObject(ObjectOutputStream out) throws IOException {
        if (exclusion() instanceof RingedLock) {
            throw new NotSerializableException("a FairLock around another lock");
        }
        out.defaultWriteObject();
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

    /** Streams hold the name of this class and of its field. */
    private static final class LockCondition extends FairCondition implements Serializable {
        @Serial
        private static final long serialVersionUID = 1L;

        /** The lock that made this condition. */
        private final FairLock lock;

        LockCondition(FairLock lock) {
            this.lock = lock;
        }

        @Override
        protected Reentrant lock() {
            return lock.holds();
        }

        @Serial
        private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
            in.defaultReadObject();
            if (lock == null) {
                throw new InvalidObjectException("the lock of a condition is missing");
            }
        }
    }

    /** Gives the mutex a name in thread dumps. */
    @SuppressWarnings("serial")
    private static final class Sync extends Mutex {
        Sync(Fairness fairness) {
            super(fairness);
        }
    }
}
