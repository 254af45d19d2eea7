package io.github.fairsync.stress.simulation;

import java.util.Arrays;

/** A time for each of a fixed number of entries, as a tournament tree that keeps the earliest at its root. */
final class Agenda {
    static final long NEVER = Long.MAX_VALUE;

    private static final int ENTRY_BITS = 16;

    /** The most entries that an agenda can have. */
    static final int CAPACITY = 1 << ENTRY_BITS;

    private static final long LATEST = NEVER >> ENTRY_BITS;

    /** Each node is a time and then an entry, so that one comparison settles ties too. */
    private final long[] tree;

    private final int size;

    Agenda(int size) {
        this.size = size;
        tree = new long[2 * size];
        Arrays.fill(tree, NEVER);
    }

    void set(int entry, long time) {
        int node = size + entry;
        long least = Math.min(time, LATEST) << ENTRY_BITS | entry;
        tree[node] = least;
        for (; node > 1; node >>= 1) {
            least = Math.min(least, tree[node ^ 1]);
            tree[node >> 1] = least;
        }
    }

    int first() {
        return (int) (tree[1] & (CAPACITY - 1));
    }

    long firstTime() {
        return tree[1] >> ENTRY_BITS;
    }
}
