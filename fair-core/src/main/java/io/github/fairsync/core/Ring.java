package io.github.fairsync.core;

import io.github.fairsync.core.internal.ring.BareRing;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Bounds how often a thread is overtaken in a section of code that many threads may run at once. This is the problem
 * that Taubenfeld poses in <cite>Fair Synchronization</cite>. A ring round a lock-free operation bounds its retries:
 *
 * <pre>{@code
 * Ring ring = Ring.create();
 * AtomicLong total = new AtomicLong(1);
 * long doubled = ring.call(() -> total.updateAndGet(value -> value * 2));
 * }</pre>
 *
 * <p>Once a thread is past the doorway of an entry, no rival can enter and exit more than {@linkplain Fairness
 * <em>k</em>} times before that thread exits. No thread is enabled to enter before one that arrived earlier, and all
 * that wait are enabled together.
 *
 * <p><b>A ring is not a lock.</b> It excludes nobody, so the code inside must be thread-safe by itself. It is not
 * reentrant: a thread that enters a ring it is already inside may wait for itself for ever. For the same reason, never
 * wait inside a ring for something that only another entrant can provide.
 *
 * <p>Actions before an exit <i>happen-before</i> actions after any entry that begins later or waited for that exit.
 */
public interface Ring {
    /**
     * Returns a {@linkplain Fairness#strict() strict} ring.
     *
     * @return a new ring, as {@link #create(Fairness)} describes it
     */
    static Ring create() {
        return create(Fairness.strict());
    }

    /**
     * Returns a ring for any number of threads. It needs no registration, its doorway is one atomic step, and it
     * allocates nothing unless a thread parks. It counts its members without recording who they are, so it cannot
     * detect an exit by a thread that did not enter while others are inside.
     *
     * @param fairness the bound
     * @return a new ring
     */
    static Ring create(Fairness fairness) {
        return new BareRing(fairness);
    }

    /** Enters, waiting if need be. An interrupt does not end the wait, and is still pending on return. */
    void enter();

    /**
     * Enters, unless the thread is interrupted first.
     *
     * @throws InterruptedException if the thread is interrupted before or while it waits; it is then not inside
     * @throws UnsupportedOperationException if this ring's algorithm cannot give up a wait
     */
    void enterInterruptibly() throws InterruptedException;

    /**
     * Enters, unless the time runs out or the thread is interrupted first.
     *
     * @param timeout how long to wait; zero or less means not at all
     * @param unit the unit of {@code timeout}
     * @return whether the thread is inside
     * @throws InterruptedException if the thread is interrupted before or while it waits; it is then not inside
     * @throws UnsupportedOperationException if this ring's algorithm cannot give up a wait
     */
    boolean tryEnter(long timeout, TimeUnit unit) throws InterruptedException;

    /**
     * Exits. Call it once for each entry, in a {@code finally} block. If the ring is congested, the caller may pause
     * after it has left, so that descheduled members can run.
     *
     * @throws IllegalStateException if the ring is empty; it is left unchanged
     */
    void exit();

    /**
     * Runs an action inside the ring, and exits even if it throws.
     *
     * @param action what to run
     */
    default void run(Runnable action) {
        Objects.requireNonNull(action, "action");
        enter();
        try {
            action.run();
        } finally {
            exit();
        }
    }

    /**
     * Computes a value inside the ring, and exits even if that throws.
     *
     * @param <T> the type of the value
     * @param action what to run
     * @return what the action returned
     */
    default <T extends @Nullable Object> T call(Supplier<T> action) {
        Objects.requireNonNull(action, "action");
        enter();
        try {
            return action.get();
        } finally {
            exit();
        }
    }
}
