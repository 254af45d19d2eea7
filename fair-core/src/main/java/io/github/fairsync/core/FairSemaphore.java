package io.github.fairsync.core;

import io.github.fairsync.core.internal.gate.Gate;
import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.sideline.Congestion;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Collection;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A counting semaphore with a bound on how often a request is overtaken. It replaces {@link Semaphore}.
 *
 * <pre>{@code
 * FairSemaphore connections = new FairSemaphore(10);
 * connections.acquire();
 * try {
 *     // use a connection
 * } finally {
 *     connections.release();
 * }
 * }</pre>
 *
 * <p>Once a request is past its doorway, no rival acquires more than {@linkplain Fairness <em>k</em>} times before it.
 * A request that has to wait for permits is not overtaken at all from then on: released permits go straight to the
 * oldest one. So small requests cannot starve a large one. A request that gives up takes nothing, and those behind it
 * move on.
 *
 * <p>It differs from {@code Semaphore(permits, true)} in these ways:
 *
 * <ul>
 *   <li>{@link #tryAcquire()} and {@link #drainPermits()} take nothing while a request waits.
 *   <li>Every call that changes the count takes a short internal lock, so it can wait for a descheduled thread.
 *   <li>Under heavy contention {@link #release()} may pause after it has returned the permits.
 * </ul>
 *
 * <p>Actions before a release <i>happen-before</i> actions after a later successful acquire.
 */
public class FairSemaphore implements Serializable {
    @Serial
    private static final long serialVersionUID = 1L;

    /** The policy. */
    private final Fairness fairness;

    private transient Permits gate;

    /**
     * Makes a {@linkplain Fairness#strict() strict} semaphore.
     *
     * @param permits the initial count; if it is negative, releases must come first
     */
    public FairSemaphore(int permits) {
        this(permits, Fairness.strict());
    }

    /**
     * Makes a semaphore.
     *
     * @param permits the initial count; if it is negative, releases must come first
     * @param fairness the bound
     */
    public FairSemaphore(int permits, Fairness fairness) {
        this.fairness = fairness;
        this.gate = new Permits(permits, fairness);
    }

    /**
     * Takes one permit, waiting for it if need be.
     *
     * @throws InterruptedException if the thread is interrupted before or while it waits
     */
    public void acquire() throws InterruptedException {
        gate.requestInterruptibly(1, Gate.FOREVER);
    }

    /**
     * Takes permits all at once, waiting for them if need be.
     *
     * @param permits how many
     * @throws InterruptedException if the thread is interrupted before or while it waits
     * @throws IllegalArgumentException if {@code permits} is negative
     */
    public void acquire(int permits) throws InterruptedException {
        gate.requestInterruptibly(checked(permits), Gate.FOREVER);
    }

    /** Takes one permit, waiting for it if need be. An interrupt does not end the wait, and stays pending. */
    public void acquireUninterruptibly() {
        gate.request(1, Gate.FOREVER);
    }

    /**
     * Takes permits all at once, waiting for them if need be. An interrupt does not end the wait, and stays pending.
     *
     * @param permits how many
     * @throws IllegalArgumentException if {@code permits} is negative
     */
    public void acquireUninterruptibly(int permits) {
        gate.request(checked(permits), Gate.FOREVER);
    }

    /**
     * Takes one permit if there is one and no request waits.
     *
     * @return whether it was taken
     */
    public boolean tryAcquire() {
        return gate.tryTake(1);
    }

    /**
     * Takes permits all at once if there are enough and no request waits.
     *
     * @param permits how many
     * @return whether they were taken
     * @throws IllegalArgumentException if {@code permits} is negative
     */
    public boolean tryAcquire(int permits) {
        return gate.tryTake(checked(permits));
    }

    /**
     * Takes one permit, waiting a limited time for it.
     *
     * @param timeout how long to wait
     * @param unit the unit of {@code timeout}
     * @return whether it was taken
     * @throws InterruptedException if the thread is interrupted before or while it waits
     */
    public boolean tryAcquire(long timeout, TimeUnit unit) throws InterruptedException {
        return gate.requestInterruptibly(1, unit.toNanos(timeout)) != null;
    }

    /**
     * Takes permits all at once, waiting a limited time for them.
     *
     * @param permits how many
     * @param timeout how long to wait
     * @param unit the unit of {@code timeout}
     * @return whether they were taken
     * @throws InterruptedException if the thread is interrupted before or while it waits
     * @throws IllegalArgumentException if {@code permits} is negative
     */
    public boolean tryAcquire(int permits, long timeout, TimeUnit unit) throws InterruptedException {
        return gate.requestInterruptibly(checked(permits), unit.toNanos(timeout)) != null;
    }

    /** Adds one permit. The caller need not have acquired one. */
    public void release() {
        gate.add(1);
        gate.afterCall(Gate.FOREVER);
    }

    /**
     * Adds permits. The caller need not have acquired them.
     *
     * @param permits how many
     * @throws IllegalArgumentException if {@code permits} is negative
     */
    public void release(int permits) {
        gate.add(checked(permits));
        gate.afterCall(Gate.FOREVER);
    }

    /** {@return the number of permits that are free, which may be negative} */
    public int availablePermits() {
        return gate.count;
    }

    /**
     * Takes all free permits, unless a waiting request is saving up for them. A negative count is reset to zero.
     *
     * @return how many were taken, or the count if it was negative
     */
    public int drainPermits() {
        return gate.drain();
    }

    /**
     * Lowers the count without waiting, below zero if need be.
     *
     * @param reduction by how many
     * @throws IllegalArgumentException if {@code reduction} is negative
     */
    protected void reducePermits(int reduction) {
        gate.add(-checked(reduction));
    }

    /** {@return true, under every policy} */
    public boolean isFair() {
        return true;
    }

    /** {@return whether any thread waits} */
    public final boolean hasQueuedThreads() {
        return gate.hasRequests();
    }

    /** {@return an estimate of how many threads wait} */
    public final int getQueueLength() {
        return gate.waitingThreads().size();
    }

    /** {@return an estimate of the threads that wait} */
    protected Collection<Thread> getQueuedThreads() {
        return gate.waitingThreads();
    }

    /** Identifies this semaphore, followed by {@code [Permits = } <i>count</i>{@code ]}. */
    @Override
    public String toString() {
        return super.toString() + "[Permits = " + gate.count + "]";
    }

    private static int checked(int permits) {
        if (permits < 0) {
            throw new IllegalArgumentException("the number of permits must not be negative, but is " + permits);
        }
        return permits;
    }

    /**
     * Writes the policy and the count.
     *
     * @serialData the number of free permits, as an {@code int}
     * @param out the stream
     * @throws IOException if writing fails
     */
    @Serial
    private void writeObject(ObjectOutputStream out) throws IOException {
        out.defaultWriteObject();
        out.writeInt(gate.count);
    }

    /**
     * Reads the policy and the count.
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
        gate = new Permits(in.readInt(), fairness);
    }

    @SuppressWarnings("NonAtomicVolatileUpdate")
    private static final class Permits extends Gate<Integer, Integer> {
        /** Written only inside the gate. */
        volatile int count;

        Permits(int count, Fairness fairness) {
            super(fairness, new Congestion(fairness));
            this.count = count;
        }

        @Override
        protected @Nullable Integer grant(Integer permits) {
            if (count < permits) {
                return null;
            }
            count -= permits;
            return permits;
        }

        boolean tryTake(int permits) {
            return count >= permits && (permits == 0 || request(permits, 0) != null);
        }

        void add(int change) {
            Headroom.requireToRelease();
            enter();
            long sum = (long) count + change;
            boolean fits = sum == (int) sum;
            if (fits) {
                count = (int) sum;
            }
            exit();
            if (!fits) {
                throw new Error("the permit count would " + (change > 0 ? "overflow" : "underflow"));
            }
        }

        int drain() {
            Headroom.require();
            enter();
            int drained = count > 0 && hasRequests() ? 0 : count;
            count -= drained;
            exit();
            return drained;
        }
    }
}
