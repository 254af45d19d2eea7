package io.github.fairsync.core.classic;

import io.github.fairsync.core.classic.order.TernaryLabels;
import io.github.fairsync.core.classic.threads.Slots;
import io.github.fairsync.core.classic.threads.VolatileMemory;
import java.util.Objects;

/**
 * Timestamps that never overflow: the sequential system T<sup><i>n</i></sup> of Herlihy and Shavit, <cite>Mutual
 * Exclusion</cite>. Each of <i>n</i> holders has one label, out of 3<sup><i>n</i> - 1</sup>.
 *
 * <pre>{@code
 * BoundedTimestamps timestamps = new BoundedTimestamps(3);
 * long first = timestamps.label(2);
 * long second = timestamps.label(0);
 * boolean ordered = timestamps.isLater(second, first); // true
 * }</pre>
 *
 * <p>The holders' current labels are always in the order in which they were taken. Unlike the values of a counter,
 * labels are reused, so comparing one that its holder has since replaced means nothing.
 *
 * <p>The algorithm is sequential. Any thread may call {@link #label} and {@link #scan}, but calls must not overlap:
 * guard them with a lock. A call that overlaps another is refused.
 */
public final class BoundedTimestamps {
    /** 3 to the power of 39 is the last that fits a long. */
    private static final int MOST_HOLDERS = 40;

    private final Slots caller = Slots.single("caller of label or scan");
    private final int holders;
    private final TernaryLabels algorithm;

    /**
     * Creates labels that rise from holder 0 to the last.
     *
     * @param holders how many labels are in use at once
     * @throws IllegalArgumentException if {@code holders} is not from 1 to 40
     */
    public BoundedTimestamps(int holders) {
        this.holders = Slots.checkSize("holders", holders, MOST_HOLDERS);
        algorithm = new TernaryLabels(VolatileMemory.INSTANCE, holders);
    }

    /**
     * Gives a holder a label later than every other holder's.
     *
     * @param holder the holder, counted from 0
     * @return its new label
     * @throws IndexOutOfBoundsException if there is no such holder
     * @throws IllegalStateException if another call is in progress
     */
    public long label(int holder) {
        Objects.checkIndex(holder, holders);
        int slot = caller.take();
        try {
            return algorithm.move(holder);
        } finally {
            caller.release(slot);
        }
    }

    /**
     * Reads all the labels.
     *
     * @return a new array of the labels, by holder
     * @throws IllegalStateException if another call is in progress
     */
    public long[] scan() {
        int slot = caller.take();
        try {
            return algorithm.scan();
        } finally {
            caller.release(slot);
        }
    }

    /**
     * Compares two labels that were current at the same time.
     *
     * @param label one label
     * @param other another
     * @return whether {@code label} was taken after {@code other}
     * @throws IllegalArgumentException if either is outside this system's range
     */
    public boolean isLater(long label, long other) {
        return algorithm.isLater(checkLabel(label), checkLabel(other));
    }

    private long checkLabel(long label) {
        if (label < 0 || label >= algorithm.labelCount()) {
            throw new IllegalArgumentException(
                    "a label must be from 0 to " + (algorithm.labelCount() - 1) + ", but is " + label);
        }
        return label;
    }
}
