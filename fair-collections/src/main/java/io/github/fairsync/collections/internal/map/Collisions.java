package io.github.fairsync.collections.internal.map;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The entries of several keys with one hash code. The first few stand in an array, so a key's {@code compareTo} matters
 * only where collisions are many. The rest are in a {@link SkipList} for each comparable class, and one for all others.
 * Objects of different classes can be equal, so a search that misses in its own list goes through the others.
 *
 * <p>Any thread may search. Only the holder of the stripe changes anything. An insertion is planned outside the stripe,
 * since that compares keys. The planner holds this node's own lock until it has inserted, so its plan holds good.
 */
final class Collisions extends Node {
    private static final int FEW = 8;
    private static final SkipList[] NO_LISTS = {};

    private final AtomicReferenceArray<@Nullable KeyEntry> few = new AtomicReferenceArray<>(FEW);

    /** Replaced and never written. */
    private volatile SkipList[] lists = NO_LISTS;

    /** Where a new key goes: after a link of a list, which may be new too. */
    record Gap(SkipList list, SkipList.Link before) {}

    Collisions(KeyEntry first) {
        super(first.hash, false);
        few.set(0, first);
    }

    /** Returns a key's open entry. It runs callers' code. */
    @Nullable
    KeyEntry find(Object key, KeyRules rules) {
        SkipList[] all = lists;
        SkipList own = listOf(key.getClass(), all);
        KeyEntry found = own == null ? null : own.search(key, rules);
        for (int i = 0; found == null && i < FEW; i++) {
            KeyEntry entry = few.get(i);
            found = entry != null && rules.isOpenEntryOf(key, entry) ? entry : null;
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
        if (indexOf(null) >= 0) {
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

    private int indexOf(@Nullable KeyEntry entry) {
        int index = FEW - 1;
        while (index >= 0 && few.get(index) != entry) {
            index--;
        }
        return index;
    }

    /** Adds a new entry as planned, which the current thread holds. If the heap is full, it is not added. */
    KeyEntry insert(Object key, @Nullable Gap gap) {
        if (gap == null) {
            KeyEntry entry = new KeyEntry(hash, key);
            few.set(indexOf(null), entry);
            return entry;
        }
        SkipList[] all = lists;
        if (listOf(gap.list().keyClass, all) == null) {
            SkipList[] more = Arrays.copyOf(all, all.length + 1);
            more[all.length] = gap.list();
            lists = more;
        }
        return SkipList.insert(hash, key, gap.before());
    }

    /** Takes out a closed entry, if it is here. */
    void remove(KeyEntry entry) {
        if (entry instanceof SkipList.Link link) {
            SkipList.remove(link);
        } else if (indexOf(entry) >= 0) {
            few.set(indexOf(entry), null);
        }
    }

    /** Returns what should stand in the table: this, or if it is needed no more, its one entry or nothing. */
    @Nullable
    Node simplest() {
        for (SkipList list : lists) {
            if (!list.isEmpty()) {
                return this;
            }
        }
        KeyEntry only = null;
        for (int i = 0; i < FEW; i++) {
            if (few.get(i) != null) {
                if (only != null) {
                    return this;
                }
                only = few.get(i);
            }
        }
        return isIdle() ? only : this;
    }

    /** Shows each entry to an action, weakly consistently. It allocates nothing. */
    void forEach(Consumer<KeyEntry> action) {
        for (int i = 0; i < FEW; i++) {
            KeyEntry entry = few.get(i);
            if (entry != null) {
                action.accept(entry);
            }
        }
        for (SkipList list : lists) {
            list.forEach(action);
        }
    }
}
