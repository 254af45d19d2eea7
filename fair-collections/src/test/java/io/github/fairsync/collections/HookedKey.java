package io.github.fairsync.collections;

/** A key that runs a test's code when it is hashed or compared. All such keys have one hash code. */
record HookedKey(int id, Runnable onHash, Runnable onCompare) implements Comparable<HookedKey> {
    HookedKey(int id) {
        this(id, () -> {}, () -> {});
    }

    @Override
    public int hashCode() {
        onHash.run();
        return 7;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof HookedKey key && compareTo(key) == 0;
    }

    @Override
    public int compareTo(HookedKey other) {
        onCompare.run();
        other.onCompare.run();
        return Integer.compare(id, other.id);
    }
}
