package io.github.fairsync.collections.internal.map;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The entries of several keys with one hash code. The first few stand in an array, so a key's {@code compareTo} matters
 * only where collisions are many. The rest are in a {@link SkipList} for each comparable class, and one for all others.
 * Objects of different classes can be equal, so a search that misses in its own list goes through the others.
 *
 * <p>Any thread may search. Only the holder of the stripe changes anything. An insertion is planned outside the stripe,
 * since that compares keys, and holds good while {@link #insertions} stays the same. Planners take turns here, so it
 * does, unless one of them has gone out of order.
 */
final class Collisions extends Node {
    private static final int FEW = 8;
    private static final SkipList[] NO_LISTS = {};

    // Both arrays are replaced and never written.
    private volatile KeyEntry[] few;
    private volatile SkipList[] lists = NO_LISTS;

    private volatile int insertions;

    /** Where a new key goes: after a link of a list, which may be new too. */
    record Gap(SkipList list, SkipList.Link before) {}

    Collisions(KeyEntry first) {
        super(first.hash);
        few = new KeyEntry[] {first};
    }

    int insertions() {
        return insertions;
    }

    /** Returns a key's open entry. It runs callers' code. */
    @Nullable
    KeyEntry find(Object key, KeyRules rules) {
        SkipList[] all = lists;
        SkipList own = listOf(key.getClass(), all);
        KeyEntry found = own == null ? null : own.search(key, rules);
        KeyEntry[] entries = few;
        for (int i = 0; found == null && i < entries.length; i++) {
            found = rules.isOpenEntryOf(key, entries[i]) ? entries[i] : null;
        }
        for (int i = 0; found == null && i < all.length; i++) {
            if (all[i] != own) {
                found = all[i].keyClass == null ? all[i].search(key, rules) : all[i].scan(key, rules);
            }
        }
        return found;
    }

    /** Returns the place for an absent key, or null if that is the array. It runs callers' code. */
    @Nullable
    Gap plan(Object key, KeyRules rules) {
        if (few.length < FEW) {
            return null;
        }
        SkipList list = listOf(key.getClass(), lists);
        if (list == null) {
            Class<?> keyClass = rules.sortedClassOf(key);
            list = listOf(keyClass, lists);
            if (list == null) {
                list = rules.newList(keyClass);
            }
        }
        return new Gap(list, list.before(key));
    }

    private static @Nullable SkipList listOf(@Nullable Class<?> keyClass, SkipList[] all) {
        for (SkipList list : all) {
            if (list.keyClass == keyClass) {
                return list;
            }
        }
        return null;
    }

    /** Adds an entry as planned. If the heap is full, it is not added. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // one writer at a time
    void insert(KeyEntry entry, @Nullable Gap gap) {
        if (gap == null) {
            few = append(few, entry);
        } else {
            if (listOf(gap.list().keyClass, lists) == null) {
                lists = append(lists, gap.list());
            }
            SkipList.insert(entry, gap.before());
        }
        insertions++;
    }

    private static <T> T[] append(T[] items, T item) {
        T[] longer = Arrays.copyOf(items, items.length + 1);
        longer[items.length] = item;
        return longer;
    }

    /** Takes out a closed entry, if it is here. */
    void remove(KeyEntry entry) {
        if (entry.link != null) {
            SkipList.remove(entry.link);
            return;
        }
        KeyEntry[] entries = few;
        for (int i = 0; i < entries.length; i++) {
            if (entries[i] == entry) {
                KeyEntry[] fewer = Arrays.copyOf(entries, entries.length - 1);
                System.arraycopy(entries, i + 1, fewer, i, fewer.length - i);
                few = fewer;
            }
        }
    }

    /** Returns what should stand in the table: this, or if it is needed no more, its one entry or nothing. */
    @Nullable
    Node simplest() {
        KeyEntry[] entries = few;
        if (entries.length > 1 || !isIdle()) {
            return this;
        }
        for (SkipList list : lists) {
            if (!list.isEmpty()) {
                return this;
            }
        }
        return entries.length == 0 ? null : entries[0];
    }

    /** Returns a weakly consistent copy. */
    List<KeyEntry> entries() {
        List<KeyEntry> entries = new ArrayList<>(Arrays.asList(few));
        for (SkipList list : lists) {
            list.copyTo(entries);
        }
        return entries;
    }
}
