package io.github.fairsync.collections.internal.lanes;

import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A user's key, with the hash code and the settings that its submitter worked out before the critical section.
 *
 * <p>Keys often come from outside, and can be chosen to collide. So those of the usual classes are ordered, which lets a
 * hash map keep them in a tree.
 *
 * @param value the user's key, or null for what has none
 * @param hash the hash code of the value
 * @param weight its share, against those of the other keys
 * @param capacity the most nodes that it may have queued
 * @param slots the most jobs that it may have running
 * @param priority its class, from 0 to {@link Rules#TOP_PRIORITY}
 */
public record Key(@Nullable Object value, int hash, int weight, int capacity, int slots, int priority)
        implements Comparable<Key> {
    private static final List<Class<?>> ORDERED = List.of(String.class, Long.class, UUID.class);

    /** Returns a key that can only find a lane, since no function has been asked about it. */
    public static Key of(@Nullable Object value) {
        return new Key(value, Objects.hashCode(value), 0, 0, 0, 0);
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Key key
                && (value == key.value || (value != null && key.value != null && value.equals(key.value)));
    }

    @Override
    @SuppressWarnings({"unchecked", "NullAway"}) // both are of the same comparable class
    public int compareTo(Key other) {
        int kind = kind();
        return kind == other.kind() && kind >= 0
                ? ((Comparable<Object>) value).compareTo(other.value)
                : kind - other.kind();
    }

    private int kind() {
        return value == null ? -1 : ORDERED.indexOf(value.getClass());
    }
}
