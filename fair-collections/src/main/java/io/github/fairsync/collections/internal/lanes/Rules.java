package io.github.fairsync.collections.internal.lanes;

import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;

import io.github.fairsync.core.Fairness;
import java.util.Objects;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a set of lanes. A builder fills them in from one thread, and what it builds gets a {@link #copy},
 * which nobody changes. Where a key has no function to ask, the plain number applies.
 */
public final class Rules implements Cloneable {
    /** The capacity or the number of slots that is no limit. */
    public static final int UNLIMITED = Integer.MAX_VALUE;

    /** The highest priority. The lowest is 0. */
    public static final int TOP_PRIORITY = 9;

    public Fairness fairness = Fairness.strict();
    public int capacity = UNLIMITED;
    public int capacityPerKey = UNLIMITED;
    public int slotsPerKey = UNLIMITED;

    /** Whether a key is charged the time of its jobs, and not the cost of its nodes. */
    public boolean chargesTime;

    /** Whether a key below its part of the capacity is admitted when the whole is full. */
    public boolean sharesRoom;

    /** The nanoseconds after which a job that has not started expires. */
    public long maxQueueTime = FOREVER;

    public @Nullable ToIntFunction<?> weights;
    public @Nullable ToIntFunction<?> capacities;
    public @Nullable ToIntFunction<?> slots;
    public @Nullable ToIntFunction<?> priorities;

    /** Makes the settings of lanes that have no limit and count their nodes. */
    public Rules() {}

    /** Returns a setting, or throws if it is below 1. */
    public static int checked(String name, int value) {
        if (value < 1) {
            throw new IllegalArgumentException("the " + name + " must be at least 1, but is " + value);
        }
        return value;
    }

    /** Returns equal settings that later changes do not reach. */
    public Rules copy() {
        try {
            return (Rules) clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }

    /** Asks the user's functions about a key, in the current thread. None is asked about null, which is no key. */
    public Key describe(@Nullable Object key) {
        if (key == null) {
            return new Key(null, 0, 1, capacityPerKey, slotsPerKey, 0);
        }
        int priority = ask(priorities, "priority", key, 0, 0);
        if (priority > TOP_PRIORITY) {
            throw new IllegalArgumentException(
                    "a priority must be at most " + TOP_PRIORITY + ", but is " + priority + " for key " + key);
        }
        return new Key(
                key,
                key.hashCode(),
                ask(weights, "weight", key, 1, 1),
                ask(capacities, "capacity", key, 1, capacityPerKey),
                ask(slots, "limit", key, 1, slotsPerKey),
                priority);
    }

    @SuppressWarnings("unchecked") // the function casts the key itself
    private static int ask(@Nullable ToIntFunction<?> function, String name, Object key, int least, int otherwise) {
        if (function == null) {
            return otherwise;
        }
        int value;
        try {
            value = ((ToIntFunction<Object>) function).applyAsInt(key);
        } catch (ClassCastException e) {
            ClassCastException named = new ClassCastException("the " + name + " function failed on key " + key
                    + ", which is a " + key.getClass().getName() + ": " + Objects.toString(e.getMessage(), "bad cast"));
            named.initCause(e);
            throw named;
        }
        if (value < least) {
            throw new IllegalArgumentException(
                    "a " + name + " must be at least " + least + ", but is " + value + " for key " + key);
        }
        return value;
    }
}
