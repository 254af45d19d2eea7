package io.github.fairsync.core;

import io.github.fairsync.core.internal.semaphore.Permits;
import io.github.fairsync.core.internal.waiting.Policies;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.lang.invoke.VarHandle;
import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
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
 * <p>Asynchronous code takes a permit with {@link #withPermit}, which never blocks and always gives the permit back:
 *
 * <pre>{@code
 * CompletableFuture<Reply> reply = connections.withPermit(() -> send(request));
 * }</pre>
 *
 * <p>Once a request is past its {@linkplain Fairness doorway}, no request that starts later acquires before it, whatever
 * the policy's <em>k</em>. Released permits go straight to the oldest request that waits, so small requests cannot starve
 * a large one. A request that gives up takes nothing, and those behind it move on. While there are enough permits and
 * nobody waits, acquiring and releasing are one atomic update each. A release never waits for another thread.
 *
 * <p>It differs from {@code Semaphore(permits, true)} in these ways:
 *
 * <ul>
 *   <li>{@link #tryAcquire()} and {@link #drainPermits()} take nothing while a request waits.
 *   <li>A request that lacks permits, finds others queued or keeps losing the race for the count joins a queue. There
 *       it can wait for a descheduled thread, even in {@code tryAcquire}, but it does not fail for that.
 *   <li>Under heavy contention {@link #release()} may pause after it has returned the permits.
 * </ul>
 *
 * <p>{@link #acquireAsync()} never parks. Under {@link Fairness#helping()} nothing pauses, and {@link #tryAcquire()}, {@link
 * #release()} and {@link #drainPermits()} never park. A {@code tryAcquire()} then fails while any request is queued, or is
 * handing back permits that ran out as it took them. Behind a descheduled thread, other requests can still wait, or time
 * out, beside free permits.
 *
 * <p>Actions before a release <i>happen-before</i> actions after a later successful acquire.
 */
public class FairSemaphore implements Serializable {
    @Serial
    private static final long serialVersionUID = 1L;

    /** The policy. */
    private final Fairness fairness;

    /** Not final only because deserialization sets it. */
    private transient Permits count;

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
     * @param fairness the policy, which sets the limit on a pause
     */
    public FairSemaphore(int permits, Fairness fairness) {
        this.fairness = fairness;
        startWith(permits);
    }

    private void startWith(int permits) {
        count = new Permits(permits, fairness);
        VarHandle.releaseFence(); // as for a final field, so that a semaphore published through a race has its count
    }

    /**
     * Takes one permit, waiting for it if need be.
     *
     * @throws InterruptedException if the thread is interrupted before or while it waits
     */
    public void acquire() throws InterruptedException {
        count.acquire(1, Waiter.FOREVER);
    }

    /**
     * Takes permits all at once, waiting for them if need be.
     *
     * @param permits how many
     * @throws InterruptedException if the thread is interrupted before or while it waits
     * @throws IllegalArgumentException if {@code permits} is negative
     */
    public void acquire(int permits) throws InterruptedException {
        count.acquire(checked(permits), Waiter.FOREVER);
    }

    /** Takes one permit, waiting for it if need be. An interrupt does not end the wait, and stays pending. */
    public void acquireUninterruptibly() {
        count.acquireUninterruptibly(1);
    }

    /**
     * Takes permits all at once, waiting for them if need be. An interrupt does not end the wait, and stays pending.
     *
     * @param permits how many
     * @throws IllegalArgumentException if {@code permits} is negative
     */
    public void acquireUninterruptibly(int permits) {
        count.acquireUninterruptibly(checked(permits));
    }

    /**
     * Asks for one permit without waiting for it.
     *
     * @return a future, as {@link #acquireAsync(int)} describes
     */
    public CompletableFuture<@Nullable Void> acquireAsync() {
        return count.acquireAsync(1);
    }

    /**
     * Asks for permits without waiting for them. Under every policy it neither parks nor pauses. Futures and blocked
     * threads share one queue, in order of arrival. Prefer {@link #withPermit}, which does the releasing for you.
     *
     * <p>If the semaphore completes the future, the permits are the caller's to release. If anything else completes it
     * first, such as {@code cancel}, {@code orTimeout} or {@code complete}, the request takes nothing and those behind it
     * move on. Cancelling a stage that depends on the future does not reach it.
     *
     * <p>A callback that is not asynchronous runs, with nothing locked, in the {@code release} that grants the request. It
     * should not block. If another call grants it, or the releasing thread is interrupted or short of stack, it runs on the
     * {@linkplain CompletableFuture#defaultExecutor() default executor}.
     *
     * <p>A thread runs callbacks one after another, and never one inside another. So a future that a callback's release
     * grants is completed once that callback returns, or waits for permits or for one of these futures. The callback must
     * not wait for it in any other way, such as through {@code allOf}.
     *
     * @param permits how many
     * @return a future that completes when they have all been taken
     * @throws IllegalArgumentException if {@code permits} is negative
     */
    public CompletableFuture<@Nullable Void> acquireAsync(int permits) {
        return count.acquireAsync(checked(permits));
    }

    /**
     * Runs an asynchronous step under one permit, and returns the permit exactly once, however the step ends. Under every
     * policy it neither parks nor pauses.
     *
     * <pre>{@code
     * CompletableFuture<Reply> reply = connections.withPermit(() -> send(request))
     *         .orTimeout(1, TimeUnit.SECONDS);
     * }</pre>
     *
     * <p>The request waits in order with all others. The step starts as a callback of {@link #acquireAsync(int)} would,
     * in this call if a permit is free. It holds the permit until the stage that it returns is complete, or until it throws.
     * The permit is back before the returned future has the step's result or failure. A step that gets this permit
     * starts on the default executor, so that it and the stages that depend on this result do not wait for each other.
     *
     * <p>If the returned future is cancelled, times out or is completed in any other way before the grant, the request
     * gives up its place and the step never starts. A step that has started is left to end, and keeps its permit until
     * then. Cancelling a stage that depends on the returned future does not reach it.
     *
     * <p>Steps that end at once may start each other in a chain of any length: where the stack has grown deep, a step
     * starts on the {@linkplain CompletableFuture#defaultExecutor() default executor} instead. Its result then
     * completes once a stage or a thread waits for it, or else some 20 ms after the step ends.
     *
     * @param <T> the type of the step's result
     * @param step starts the work, without blocking, and returns a stage that is complete when the work is over
     * @return the step's result; it fails with whatever the step throws, or {@link NullPointerException} if that returns null
     * @throws NullPointerException if {@code step} is null
     */
    public <T extends @Nullable Object> CompletableFuture<T> withPermit(Supplier<? extends CompletionStage<T>> step) {
        return count.withPermit(step);
    }

    /**
     * Takes one permit if there is one and no request waits.
     *
     * @return whether it was taken
     */
    public boolean tryAcquire() {
        return count.tryAcquire(1);
    }

    /**
     * Takes permits all at once if there are enough and no request waits.
     *
     * @param permits how many
     * @return whether they were taken
     * @throws IllegalArgumentException if {@code permits} is negative
     */
    public boolean tryAcquire(int permits) {
        return count.tryAcquire(checked(permits));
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
        return count.acquire(1, unit.toNanos(timeout));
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
        return count.acquire(checked(permits), unit.toNanos(timeout));
    }

    /** Adds one permit. The caller need not have acquired one. */
    public void release() {
        count.release(1);
    }

    /**
     * Adds permits. The caller need not have acquired them.
     *
     * @param permits how many
     * @throws IllegalArgumentException if {@code permits} is negative
     */
    public void release(int permits) {
        count.release(checked(permits));
    }

    /** {@return the number of permits that are free, which may be negative} */
    public int availablePermits() {
        return count.available();
    }

    /**
     * Takes all free permits, unless a waiting request is saving up for them. A negative count is reset to zero.
     *
     * @return how many were taken, or the count if it was negative
     */
    public int drainPermits() {
        return count.drain();
    }

    /**
     * Lowers the count without waiting, below zero if need be.
     *
     * @param reduction by how many
     * @throws IllegalArgumentException if {@code reduction} is negative
     */
    protected void reducePermits(int reduction) {
        count.reduce(checked(reduction));
    }

    /** {@return true, under every policy} */
    public boolean isFair() {
        return true;
    }

    /** {@return whether any thread or future waits for permits} */
    public final boolean hasQueuedThreads() {
        return count.waiting() > 0;
    }

    /** {@return an estimate of how many threads and futures wait for permits} */
    public final int getQueueLength() {
        return count.waiting();
    }

    /** {@return an estimate of the threads that wait for permits} */
    protected Collection<Thread> getQueuedThreads() {
        return count.waitingThreads();
    }

    /** Identifies this semaphore, followed by {@code [Permits = } <i>count</i>{@code ]}. */
    @Override
    public String toString() {
        return super.toString() + "[Permits = " + count.available() + "]";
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
        out.writeInt(count.available());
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
        Policies.fromStream(fairness);
        startWith(in.readInt());
    }
}
