package io.github.fairsync.core;

import io.github.fairsync.core.internal.lock.Exclusion;
import io.github.fairsync.core.internal.lock.Mutex;
import io.github.fairsync.core.internal.lock.RingedLock;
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
 * <p>Actions before an unlock <i>happen-before</i> actions after a later lock. A lock is deserialized unlocked, with
 * its policy. Its conditions are not serializable.
 */
public class FairLock implements Lock, Serializable {
    @Serial
    private static final long serialVersionUID = 1L;

    /** The policy. */
    private final Fairness fairness;

    private transient Exclusion sync;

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

    private FairLock(Fairness fairness, Exclusion sync) {
        this.fairness = fairness;
        this.sync = sync;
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
     * @param lock the lock to wrap
     * @return a fair lock that holds {@code lock} whenever it is held itself
     */
    public static FairLock around(Lock lock) {
        return new FairLock(Fairness.strict(), new RingedLock(Objects.requireNonNull(lock, "lock"), Fairness.strict()));
    }

    @Override
    public void lock() {
        sync.lock(Exclusion.FOREVER);
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
        sync.lockInterruptibly(Exclusion.FOREVER);
    }

    /**
     * Takes the lock if that needs no wait and keeps the bound.
     *
     * @return whether the current thread holds the lock
     */
    @Override
    public boolean tryLock() {
        return sync.lock(0);
    }

    @Override
    public boolean tryLock(long timeout, TimeUnit unit) throws InterruptedException {
        return sync.lockInterruptibly(unit.toNanos(timeout));
    }

    /**
     * Gives up one hold, and frees the lock if that was the last.
     *
     * @throws IllegalMonitorStateException if the current thread does not hold the lock
     */
    @Override
    public void unlock() {
        sync.unlock();
    }

    /**
     * Returns a condition that behaves as those of {@link ReentrantLock#newCondition()} do. Threads are signalled in
     * the order they began to wait, and a signal puts a thread in line for the lock.
     *
     * @return a new condition of this lock
     */
    @Override
    public Condition newCondition() {
        return sync.newCondition();
    }

    /** {@return how many times the current thread holds this lock} */
    public int getHoldCount() {
        return sync.holdCount();
    }

    /** {@return whether the current thread holds this lock} */
    public boolean isHeldByCurrentThread() {
        return sync.isHeldByCurrentThread();
    }

    /** {@return whether any thread holds this lock} */
    public boolean isLocked() {
        return sync.isLocked();
    }

    /** {@return true, under every policy} */
    public final boolean isFair() {
        return true;
    }

    /** {@return the thread that holds this lock, or null; an estimate unless it is the caller} */
    protected @Nullable Thread getOwner() {
        return sync.owner();
    }

    /** {@return whether any thread waits for this lock} */
    public final boolean hasQueuedThreads() {
        return sync.hasWaitingThreads();
    }

    /**
     * Tells whether a thread waits for this lock.
     *
     * @param thread the thread to look for
     * @return whether it waits
     */
    public final boolean hasQueuedThread(Thread thread) {
        return sync.waitingThreads().contains(Objects.requireNonNull(thread, "thread"));
    }

    /** {@return an estimate of how many threads wait for this lock} */
    public final int getQueueLength() {
        return sync.waitingThreads().size();
    }

    /** {@return an estimate of the threads that wait for this lock} */
    protected Collection<Thread> getQueuedThreads() {
        return sync.waitingThreads();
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
        return !sync.waitingThreads(condition).isEmpty();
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
        return sync.waitingThreads(condition).size();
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
        return sync.waitingThreads(condition);
    }

    /** Identifies this lock, followed by {@code [Unlocked]} or {@code [Locked by thread} <i>name</i>{@code ]}. */
    @Override
    public String toString() {
        Thread owner = sync.owner();
        return super.toString() + (owner == null ? "[Unlocked]" : "[Locked by thread " + owner.getName() + "]");
    }

    /**
     * Writes the policy.
     *
     * @param out the stream
     * @throws IOException if writing fails, or this lock wraps another
     */
    @Serial
    private void writeObject(ObjectOutputStream out) throws IOException {
        if (sync instanceof RingedLock) {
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
        if (fairness == null) {
            throw new InvalidObjectException("the policy is missing");
        }
        sync = new Sync(fairness);
    }

    /** Gives the mutex a name in thread dumps. */
    @SuppressWarnings("serial")
    private static final class Sync extends Mutex {
        Sync(Fairness fairness) {
            super(fairness);
        }
    }
}
