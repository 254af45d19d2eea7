package io.github.fairsync.core;

import java.io.InvalidObjectException;
import java.io.Serial;
import java.io.Serializable;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How often a thread may be overtaken, and how long a call may pause.
 *
 * <pre>{@code
 * Lock lock = new FairLock(Fairness.bypass(256).withMaxPause(Duration.ofMillis(2)));
 * }</pre>
 *
 * <p>Every operation starts with a <em>doorway</em>: a fixed handful of the caller's own steps, never a wait. Once an
 * operation is past its doorway, no other thread can start and finish more than <em>k</em> competing operations before
 * it takes effect. An operation that a rival had already begun adds one. A constructor that takes no policy uses
 * {@link #strict()}.
 *
 * <p>The price is waiting: a thread that stalls in mid-operation holds up its rivals once they have used their
 * <em>k</em>. Only a queue under {@link #helping()} avoids it.
 *
 * <p>When busy threads outnumber cores, the bound alone would cost a context switch for every operation. So they take time
 * slices, and a call may <em>pause</em> after it has taken effect, for at most {@link #maxPause()}. A thread that calls
 * only now and then does not pause, unless it has just waited for longer than it had worked.
 *
 * <p>The table gives the bound that each policy sets in each class. A refusal is an {@link IllegalArgumentException} from
 * the constructor or the factory method. <i>In order</i> means that no call which starts later overtakes one that waits.
 *
 * <table class="striped">
 *   <caption>What each policy does in each class</caption>
 *   <tr><th>Class<th>{@code strict()}<th>{@code bypass(k)}<th>{@code onContention()}<th>{@code helping()}
 *   <tr><td>{@code FairQueue}<td>1<td><em>k</em><td>1, and skips an idle ring<td>1, and never waits
 *   <tr><td>{@code FairStack}, {@code FairReference}<td>1<td><em>k</em><td>1, and skips an idle ring<td>refused
 *   <tr><td>{@code Ring}, {@code FairSet}, {@code FairLock}, writers of a {@code FairReadWriteLock}
 *       <td>1<td><em>k</em><td>1<td>refused
 *   <tr><td>{@code FairQueue.wrap}, {@code FairMap.wrap}, the adapters<td>1<td><em>k</em><td>refused<td>refused
 *   <tr><td>{@code FairMap}, {@code FairBlockingQueue}, {@code FairWorkQueue} and the pools' submitters
 *       <td>in order<td>in order<td>in order<td>refused
 *   <tr><td>{@code FairSemaphore}<td>in order<td>in order<td>in order<td>in order, and parks only for permits
 * </table>
 *
 * <p>Instances are immutable and compare by value.
 */
public final class Fairness implements Serializable {
    /** The largest bound that {@link #bypass(int)} accepts. */
    public static final int MAX_BYPASS = 32_768;

    @Serial
    private static final long serialVersionUID = 1L;

    private static final Duration DEFAULT_MAX_PAUSE = Duration.ofMillis(25);
    private static final Fairness STRICT = new Fairness(1, false, false, null);
    private static final Fairness ON_CONTENTION = new Fairness(1, true, false, null);
    private static final Fairness HELPING = new Fairness(0, false, true, Duration.ZERO);

    /**
     * The bound, from 1 to {@link #MAX_BYPASS}; or 0 for {@link #helping()}, so that a release which does not know that
     * policy refuses the stream, and does not read it as one that waits.
     */
    private final int bound;

    /** Whether the doorway holds attempts at the operation; if so, the bound is 1. */
    private final boolean onContention;

    /** Whether rivals finish a delayed operation. A stream without this field means false. */
    private final boolean helping;

    /** The limit on a pause, which is not negative. Null, or a stream without this field, means the default. */
    private final @Nullable Duration maxPause;

    private Fairness(int bound, boolean onContention, boolean helping, @Nullable Duration maxPause) {
        this.bound = bound;
        this.onContention = onContention;
        this.helping = helping;
        this.maxPause = maxPause;
    }

    /**
     * Returns the default policy, under which <em>k</em> is 1.
     *
     * @return the strongest policy
     */
    public static Fairness strict() {
        return STRICT;
    }

    /**
     * Returns a policy like {@link #strict()} with a larger bound, so that a short stall holds up nobody. It seldom gains speed.
     *
     * @param k how many operations one rival may finish ahead of a waiting one
     * @return the policy, which for 1 is {@link #strict()}
     * @throws IllegalArgumentException if {@code k} is below 1 or above {@link #MAX_BYPASS}
     */
    public static Fairness bypass(int k) {
        if (k < 1 || k > MAX_BYPASS) {
            throw new IllegalArgumentException("the bypass bound must be from 1 to " + MAX_BYPASS + ", but is " + k);
        }
        return k == 1 ? STRICT : new Fairness(k, false, false, null);
    }

    /**
     * Returns the policy that uses a ring only under contention. While the ring is idle, the doorway holds up to three
     * single attempts at the operation. If they fail, the operation enters the ring, and from then on <em>k</em> is 1.
     * A class with no operation to attempt, such as a bare ring or a lock, treats this as {@link #strict()}.
     *
     * @return the policy that skips an idle ring
     */
    public static Fairness onContention() {
        return ON_CONTENTION;
    }

    /**
     * Returns the policy for event loops and other threads that must never park. <em>k</em> is 1, for any number of
     * threads, and no call pauses; so each thread's share of the operations is whatever the scheduler gives it.
     *
     * <p>In a {@code FairQueue}, a rival that would have waited for a delayed operation finishes it instead. No call
     * waits for another thread in any way, and a thread that stops for good holds up nobody. In a {@link FairSemaphore},
     * only a call that is meant to wait for permits ever parks. Every other class, and a {@code FairQueue} that wraps
     * another queue, refuses this policy with {@link IllegalArgumentException}.
     *
     * @return the policy that never waits
     */
    public static Fairness helping() {
        return HELPING;
    }

    /**
     * Returns <em>k</em>.
     *
     * @return how many operations one rival may start and finish ahead of a waiting one
     */
    public int bound() {
        return helping ? 1 : bound;
    }

    /**
     * Returns this policy with another limit on how long a call may pause after it has taken effect. The limit holds at
     * any pace and any number of threads, apart from the time that the scheduler takes to run the thread again. A
     * shorter limit means shorter time slices, and so more context switches. The bound is not affected.
     *
     * @param maxPause the limit; zero means never to pause, as the JDK's fair classes do, and at their speed
     * @return a policy that differs from this one only in that limit; {@link #helping()} keeps every limit, and returns
     *     itself
     * @throws IllegalArgumentException if {@code maxPause} is negative
     * @throws NullPointerException if {@code maxPause} is null
     */
    public Fairness withMaxPause(Duration maxPause) {
        if (Objects.requireNonNull(maxPause, "maxPause must not be null").isNegative()) {
            throw new IllegalArgumentException("maxPause must not be negative, but is " + maxPause);
        }
        if (helping) {
            return HELPING;
        }
        if (maxPause.equals(DEFAULT_MAX_PAUSE)) {
            return onContention ? ON_CONTENTION : bypass(bound);
        }
        return new Fairness(bound, onContention, false, maxPause);
    }

    /**
     * Returns the limit on a pause, which is 25 milliseconds unless {@link #withMaxPause} has set it. Under {@link
     * #helping()} it is zero.
     *
     * @return how long a call may pause after it has taken effect
     */
    public Duration maxPause() {
        return maxPause == null ? DEFAULT_MAX_PAUSE : maxPause;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Fairness that
                && bound == that.bound
                && onContention == that.onContention
                && helping == that.helping
                && Objects.equals(maxPause, that.maxPause);
    }

    @Override
    public int hashCode() {
        return (onContention ? 0 : bound) + 31 * Objects.hashCode(maxPause);
    }

    /** Returns the call that makes this policy, such as {@code bypass(256)}. */
    @Override
    public String toString() {
        if (helping) {
            return "helping()";
        }
        String pause = maxPause == null ? "" : ".withMaxPause(" + maxPause + ")";
        if (onContention) {
            return "onContention()" + pause;
        }
        return (bound == 1 ? "strict()" : "bypass(" + bound + ")") + pause;
    }

    /**
     * Checks a policy read from a stream.
     *
     * @return the same policy, as its factory method gives it
     * @throws InvalidObjectException if no factory method gives it
     */
    @Serial
    private Object readResolve() throws InvalidObjectException {
        if (helping ? bound != 0 || onContention : bound < 1 || bound > (onContention ? 1 : MAX_BYPASS)) {
            throw new InvalidObjectException("bad bypass bound: " + bound);
        }
        if (maxPause().isNegative()) {
            throw new InvalidObjectException("negative limit on a pause: " + maxPause);
        }
        return withMaxPause(maxPause());
    }
}
