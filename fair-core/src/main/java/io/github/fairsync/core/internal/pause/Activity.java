package io.github.fairsync.core.internal.pause;

import org.jspecify.annotations.Nullable;

/**
 * What one thread has been doing lately, at whichever congested structures it uses. Only that thread uses it.
 *
 * <p>It is a view of an array, because a thread that outlives the application must not keep our class loader alive.
 */
public final class Activity {
    /** A longer time between calls is a break. It is several context switches, which beside it cost little. */
    static final long BREAK = 100_000;

    /** A thread is busy from this score on. One that wakes for an offer and a poll never gets there, even if it is late. */
    static final int BUSY = 8;

    /** The highest score. It outlasts two breaks, since losing the core looks like a break too. */
    static final int BUSIEST = 4 * BUSY;

    private static final int LAST_CALL = 0;
    private static final int SCORE = 1;
    private static final int SLICE_USED = 2;
    private static final int LAST_BREAK = 3;
    private static final int SLEPT_AT = 4;
    private static final int FELL_ASLEEP = 5;
    private static final int WOKE = 6;
    private static final int FIELDS = 7;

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

    /** Returns the current thread's record. Threads that have no heap for one share a spare, which only costs speed. */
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
            fields[LAST_BREAK] = gap < 0 ? Long.MAX_VALUE : gap;
        }
    }

    boolean isBusy() {
        return fields[SCORE] >= BUSY;
    }

    /** Whether its latest sleep was longer than its latest break, and most of such a break lies between its calls. */
    boolean mostlySleeps(long now) {
        long lastBreak = fields[LAST_BREAK];
        return fields[WOKE] - fields[FELL_ASLEEP] > lastBreak && now - fields[WOKE] < lastBreak / 2;
    }

    /** Whether it has been awake for a break or more, as after a long critical section. */
    boolean wokeLongAgo(long now) {
        return now - fields[WOKE] >= BREAK;
    }

    long sliceUsed() {
        return fields[SLICE_USED];
    }

    void beginSlice(long now) {
        fields[LAST_CALL] = now;
        fields[SLICE_USED] = 0;
    }

    void fallingAsleep(long now) {
        fields[FELL_ASLEEP] = now;
    }

    /** Records a sleep, which counts neither as a break nor as running. With no structure, no call will act on it. */
    void wokeUp(@Nullable Object structure, long now) {
        fields[LAST_CALL] += now - fields[FELL_ASLEEP];
        fields[WOKE] = now;
        fields[SLEPT_AT] = System.identityHashCode(structure);
    }

    /** Whether the latest sleep was at {@code structure}. If so it is forgotten, and if not it is kept for an outer lock. */
    boolean takeSleepAt(Object structure) {
        if (fields[SLEPT_AT] == 0 || fields[SLEPT_AT] != System.identityHashCode(structure)) {
            return false;
        }
        fields[SLEPT_AT] = 0;
        return true;
    }
}
