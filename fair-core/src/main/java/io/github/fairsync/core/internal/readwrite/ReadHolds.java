package io.github.fairsync.core.internal.readwrite;

import java.util.IdentityHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How many times each thread holds one read lock. Any thread may call any method, and each is about that thread.
 *
 * <p>A reader that finds no hold on the lock is counted here, in plain fields. The lock's word orders one such reader
 * after another, and no thread writes any name there but its own. A reader that overlaps another is counted in a map of
 * its own thread, which serves all locks and ends with the thread. A lock is in that map only while it is held.
 */
final class ReadHolds {
    /** An empty map is made of the JDK's classes, so a thread that outlives us does not keep our class loader. */
    private static final ThreadLocal<@Nullable Map<ReadHolds, int[]>> OF_THREAD = new ThreadLocal<>();

    /** Stands for every count that has never been above 1, which so needs no allocation. It is never written. */
    private static final int[] ONCE = {1};

    static {
        // Initializing a class takes heap and stack, and a class that fails at it stays unusable. So do it now.
        newMap().remove(new ReadHolds());
    }

    private @Nullable Thread loner;
    private int lonerHolds;

    /** Whether any thread's map has ever had this lock. A thread needs to see only its own write. */
    private boolean everShared;

    /** Never fails for want of heap. */
    int count() {
        if (loner == Thread.currentThread()) {
            return lonerHolds;
        }
        Map<ReadHolds, int[]> held = held();
        int[] count = held == null ? null : held.get(this);
        return count == null ? 0 : count[0];
    }

    /**
     * Counts a hold that the thread has just taken. If this runs out of heap, it changes nothing.
     *
     * @param alone whether the lock had no other hold
     */
    void add(boolean alone) {
        Thread current = Thread.currentThread();
        if (loner == current) {
            lonerHolds++;
        } else if (alone && loner == null) { // a loner that awaits a condition keeps its place
            loner = current;
            lonerHolds = 1;
        } else {
            addToMap();
        }
    }

    private void addToMap() {
        if (!everShared) {
            everShared = true;
        }
        Map<ReadHolds, int[]> held = OF_THREAD.get();
        if (held == null) {
            held = newMap();
            OF_THREAD.set(held);
        }
        int[] count = held.get(this);
        if (count == null) {
            held.put(this, ONCE);
        } else if (count[0] == 1) {
            held.put(this, new int[] {2});
        } else {
            count[0]++;
        }
    }

    /** Takes off a hold that the thread is about to give up, and returns how many are left, or -1 if it has none. */
    int remove() {
        if (loner != Thread.currentThread()) {
            return removeFromMap();
        }
        int left = --lonerHolds;
        if (left == 0) {
            loner = null;
        }
        return left;
    }

    private int removeFromMap() {
        Map<ReadHolds, int[]> held = held();
        int[] count = held == null ? null : held.get(this);
        if (held == null || count == null) {
            return -1;
        }
        if (count[0] > 1) {
            return --count[0];
        }
        held.remove(this);
        return 0;
    }

    private @Nullable Map<ReadHolds, int[]> held() {
        try {
            return everShared ? OF_THREAD.get() : null;
        } catch (OutOfMemoryError e) {
            return null; // only a thread's first look allocates
        }
    }

    private static Map<ReadHolds, int[]> newMap() {
        return new IdentityHashMap<>(2);
    }
}
