package io.github.fairsync.core;

import java.io.InvalidObjectException;
import java.io.Serial;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How often a thread may be overtaken.
 *
 * <pre>{@code
 * Lock lock = new FairLock(Fairness.bypass(256));
 * }</pre>
 *
 * <p>Every operation starts with a <em>doorway</em>: a fixed handful of the caller's own steps, never a wait. Once an
 * operation is past its doorway, no other thread can start and finish more than <em>k</em> competing operations before
 * it takes effect. An operation that a rival had already begun adds one. A constructor that takes no policy uses
 * {@link #strict()}.
 *
 * <p>The price is waiting: a thread that stalls in mid-operation holds up its rivals once they have used their
 * <em>k</em>. Instances are immutable and compare by value.
 */
public final class Fairness implements Serializable {
    /** The largest bound that {@link #bypass(int)} accepts. */
    public static final int MAX_BYPASS = 32_768;

    @Serial
    private static final long serialVersionUID = 1L;

    private static final Fairness STRICT = new Fairness(1, false);
    private static final Fairness ON_CONTENTION = new Fairness(1, true);

    /** The bound, from 1 to {@link #MAX_BYPASS}. */
    private final int bound;

    /** Whether the doorway holds attempts at the operation; if so, the bound is 1. */
    private final boolean onContention;

    private Fairness(int bound, boolean onContention) {
        this.bound = bound;
        this.onContention = onContention;
    }

    /**
     * Returns the default policy: <em>k</em> is 1, and every competing operation passes a ring.
     *
     * @return the strongest policy
     */
    public static Fairness strict() {
        return STRICT;
    }

    /**
     * Returns a policy like {@link #strict()} with a larger bound, so that a short stall holds up nobody.
     *
     * @param k how many operations one rival may finish ahead of a waiting one
     * @return the policy, which for 1 is {@link #strict()}
     * @throws IllegalArgumentException if {@code k} is below 1 or above {@link #MAX_BYPASS}
     */
    public static Fairness bypass(int k) {
        if (k < 1 || k > MAX_BYPASS) {
            throw new IllegalArgumentException("the bypass bound must be from 1 to " + MAX_BYPASS + ", but is " + k);
        }
        return k == 1 ? STRICT : new Fairness(k, false);
    }

    /**
     * Returns the policy that uses a ring only under contention. While the ring is idle, the doorway holds up to three
     * single attempts at the operation. If they fail, the operation enters the ring, and from then on <em>k</em> is 1.
     * A class with no operation to attempt, such as a bare ring or a lock, treats this as {@link #strict()}.
     *
     * @return the policy closest in speed to a lock-free structure
     */
    public static Fairness onContention() {
        return ON_CONTENTION;
    }

    /**
     * Returns <em>k</em>.
     *
     * @return how many operations one rival may start and finish ahead of a waiting one
     */
    public int bound() {
        return bound;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Fairness that && bound == that.bound && onContention == that.onContention;
    }

    @Override
    public int hashCode() {
        return onContention ? 0 : bound;
    }

    /** Returns the call that makes this policy, such as {@code bypass(256)}. */
    @Override
    public String toString() {
        if (onContention) {
            return "onContention()";
        }
        return bound == 1 ? "strict()" : "bypass(" + bound + ")";
    }

    /**
     * Checks a policy read from a stream.
     *
     * @return the same policy, as its factory method gives it
     * @throws InvalidObjectException if no factory method gives it
     */
    @Serial
    private Object readResolve() throws InvalidObjectException {
        if (bound < 1 || bound > (onContention ? 1 : MAX_BYPASS)) {
            throw new InvalidObjectException("bad bypass bound: " + bound);
        }
        return onContention ? ON_CONTENTION : bypass(bound);
    }
}
