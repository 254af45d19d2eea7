package io.github.fairsync.collections.internal.map;

import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/** The updates of one key that take no function, told apart by when they apply. A null update is a removal. */
public enum MapWrite {
    ALWAYS,
    IF_ABSENT,
    IF_PRESENT,
    IF_EQUAL;

    /** Whether this write gives an absent key a value. */
    boolean inserts() {
        return this == ALWAYS || this == IF_ABSENT;
    }

    /** Makes this write, and returns the value that the key had; but null if {@link #IF_EQUAL} did not apply. */
    @SuppressWarnings("NullAway") // which arguments are null depends on the constant
    <K, V> @Nullable V applyTo(ConcurrentMap<K, V> map, K key, @Nullable V expected, @Nullable V update) {
        if (this == ALWAYS) {
            return map.put(key, update);
        }
        if (this == IF_ABSENT) {
            return map.putIfAbsent(key, update);
        }
        if (this == IF_PRESENT) {
            return update == null ? map.remove(key) : map.replace(key, update);
        }
        boolean applied = update == null ? map.remove(key, expected) : map.replace(key, expected, update);
        return applied ? expected : null;
    }
}
