package io.github.fairsync.collections.internal.map;

import java.util.Comparator;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Entries with one hash code, in the order of their keys: the list of Pugh, <cite>Skip Lists</cite>, with one writer at
 * a time. Keys that the order cannot tell apart stand side by side, and are searched one by one.
 *
 * <p>Any thread may search. Only the holder of the stripe changes the list, and compares no keys to do so, because each
 * link also knows the ones before it. A link that has left keeps its pointers, so a search that stands on it goes on.
 */
final class SkipList {
    private static final int LEVELS = 24;

    /** The class of the keys that {@link #order} can compare, or null for any. */
    final @Nullable Class<?> keyClass;

    private final Comparator<Object> order;
    private final Link head = new Link(0, this, LEVELS);

    SkipList(@Nullable Class<?> keyClass, Comparator<Object> order) {
        this.keyClass = keyClass;
        this.order = order;
    }

    /** Returns the last link whose key is less than this one, or the head. */
    Link before(Object key) {
        Link link = head;
        Link notLess = null;
        for (int level = LEVELS - 1; level >= 0; level--) {
            Link next = link.next.get(level);
            while (next != null && next != notLess && order.compare(key, next.sortKey) > 0) {
                link = next;
                next = link.next.get(level);
            }
            notLess = next;
        }
        return link;
    }

    /** Finds the open entry of a key that the order can compare. */
    @Nullable
    KeyEntry search(Object key, KeyRules rules) {
        for (Link link = before(key).next.get(0); link != null; link = link.next.get(0)) {
            if (rules.isOpenEntryOf(key, link)) {
                return link;
            }
            if (order.compare(key, link.sortKey) < 0) {
                break;
            }
        }
        return null;
    }

    /** Finds the open entry of any key, by looking at them all. */
    @Nullable
    KeyEntry scan(Object key, KeyRules rules) {
        for (Link link = head.next.get(0); link != null; link = link.next.get(0)) {
            if (rules.isOpenEntryOf(key, link)) {
                return link;
            }
        }
        return null;
    }

    boolean isEmpty() {
        return head.next.get(0) == null;
    }

    void forEach(Consumer<KeyEntry> action) {
        for (Link link = head.next.get(0); link != null; link = link.next.get(0)) {
            action.accept(link);
        }
    }

    /** Links a new entry after what {@link #before} gave. Links may have left since then, but none may have come. */
    static KeyEntry insert(int hash, Object key, Link before) {
        int random = System.identityHashCode(new Object());
        int levels = 1 + Integer.numberOfTrailingZeros(random | 1 << (LEVELS - 1));
        Link link = new Link(hash, key, levels);
        Link previous = before;
        while (previous.removed) {
            previous = previous.previous[0];
        }
        for (int level = 0; level < levels; level++) {
            while (previous.previous.length <= level) {
                previous = previous.previous[level - 1];
            }
            link.previous[level] = previous;
            link.next.set(level, previous.next.get(level));
        }
        for (int level = 0; level < levels; level++) {
            connect(link, link.next.get(level), level);
            connect(link.previous[level], link, level);
        }
        return link;
    }

    static void remove(Link link) {
        if (link.removed) {
            return;
        }
        link.removed = true;
        for (int level = link.previous.length - 1; level >= 0; level--) {
            connect(link.previous[level], link.next.get(level), level);
        }
    }

    private static void connect(Link left, @Nullable Link right, int level) {
        left.next.set(level, right);
        if (right != null) {
            right.previous[level] = left;
        }
    }

    /** An entry with a place at each of its levels. The stripe guards {@code previous} and {@code removed}. */
    static final class Link extends KeyEntry {
        /** The key that it was sorted by. The entry may swap its own for an equal one that the order cannot compare. */
        private final Object sortKey;

        private final AtomicReferenceArray<@Nullable Link> next;
        private final Link[] previous;
        private boolean removed;

        private Link(int hash, Object key, int levels) {
            super(hash, key);
            this.sortKey = key;
            this.next = new AtomicReferenceArray<>(levels);
            this.previous = new Link[levels];
        }
    }
}
