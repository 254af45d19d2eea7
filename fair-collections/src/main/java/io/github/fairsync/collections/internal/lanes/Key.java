package io.github.fairsync.collections.internal.lanes;

import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A user's key, with the hash code and the weight that its submitter worked out before taking the lock. Immutable.
 *
 * <p>Keys often come from outside, and can be chosen to collide. So those of the usual classes are ordered, which lets a
 * hash map keep them in a tree.
 */
final class Key implements Comparable<Key> {
    /** The key of the elements that have none of their own. */
    static final Key NONE = new Key(Unkeyed.NO_KEY, 1);

    private static final List<Class<?>> ORDERED = List.of(String.class, Long.class, UUID.class);

    final Object value;
    final int weight;
    private final int hash;

    Key(Object value, int weight) {
        if (weight < 1) {
            throw new IllegalArgumentException("a weight must be at least 1, but is " + weight + " for key " + value);
        }
        this.value = value;
        this.weight = weight;
        this.hash = value.hashCode();
    }

    boolean isNone() {
        return value == Unkeyed.NO_KEY;
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Key key && (value == key.value || value.equals(key.value));
    }

    @Override
    @SuppressWarnings("unchecked") // both are of the same comparable class
    public int compareTo(Key other) {
        int rank = ORDERED.indexOf(value.getClass());
        int otherRank = ORDERED.indexOf(other.value.getClass());
        return rank == otherRank && rank >= 0 ? ((Comparable<Object>) value).compareTo(other.value) : rank - otherRank;
    }

    private enum Unkeyed {
        NO_KEY;

        @Override
        public String toString() {
            return "(no key)";
        }
    }
}
