package io.github.fairsync.core.internal.pause;

/**
 * What one thread has been doing lately, at whichever congested structures it uses. Only that thread uses it.
 *
 * <p>It is a view of an array, because a thread that outlives the application must not keep our class loader alive.
 */
public final class Activity {
    /** A longer time between calls is a break. A convoy costs a thread that is this slow only about a tenth. */
    static final long BREAK = 100_000;

    /** A thread is busy from this score on. One that wakes for an offer and a poll never gets there. */
    static final int BUSY = 4;

    /** The highest score. It outlasts two breaks, since losing the core looks like a break too. */
    static final int BUSIEST = 4 * BUSY;

    private static final int LAST_CALL = 0;
    private static final int SCORE = 1;
    private static final int SLICE_USED = 2;
    private static final int SLEPT_AT = 3;
    private static final int FIELDS = 4;

    private static final ThreadLocal<long[]> OF_THREAD = ThreadLocal.withInitial(() -> new long[FIELDS]);

    private static final Activity SPARE = new Activity();

    private final long[] fields;

    /** Makes the record of a simulated thread. */
    public Activity() {
        this(new long[FIELDS]);
    }

    private Activity(long[] fields) {
        this.fields = fields;
    }

    /** Returns the current thread's record, or on a full heap one that all such threads spoil together. */
    static Activity current() {
        try {
            return new Activity(OF_THREAD.get());
        } catch (OutOfMemoryError e) {
            return SPARE;
        }
    }

    /** Counts the end of a call. Each adds one to the score, and a break halves it. */
    void countCall(long now) {
        long gap = now - fields[LAST_CALL];
        fields[LAST_CALL] = now;
        if (gap >= 0 && gap < BREAK) {
            fields[SCORE] = Math.min(fields[SCORE] + 1, BUSIEST);
            fields[SLICE_USED] += gap;
        } else {
            fields[SCORE] /= 2;
        }
    }

    boolean isBusy() {
        return fields[SCORE] >= BUSY;
    }

    long sliceUsed() {
        return fields[SLICE_USED];
    }

    void beginSlice(long now) {
        fields[LAST_CALL] = now;
        fields[SLICE_USED] = 0;
    }

    /** Stops this thread's clock until {@link #wokeUp}, so that a sleep counts neither as a break nor as running. */
    void fallingAsleep(long now) {
        fields[LAST_CALL] -= now;
    }

    void wokeUp(Object structure, long now) {
        fields[LAST_CALL] += now;
        fields[SLEPT_AT] = System.identityHashCode(structure);
    }

    /** Whether the latest sleep was at {@code structure}, once. A call made under a lock leaves the lock's sleep alone. */
    boolean takeSleepAt(Object structure) {
        if (fields[SLEPT_AT] == 0 || fields[SLEPT_AT] != System.identityHashCode(structure)) {
            return false;
        }
        fields[SLEPT_AT] = 0;
        return true;
    }
}
