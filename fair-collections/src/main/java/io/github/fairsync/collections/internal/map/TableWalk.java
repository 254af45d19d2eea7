package io.github.fairsync.collections.internal.map;

import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One thread's walk over the keys that have a value. It keeps to the array that a stripe had when it came to it, in which
 * no node moves, so it meets an entry that stays exactly once. It finds each key one step ahead, and gives it with the
 * latest value that it has seen.
 */
final class TableWalk<K, V> implements Iterator<Map.Entry<K, V>>, Consumer<KeyEntry> {
    private final Stripe[] stripes;
    private int nextStripe;
    private Slots slots;
    private int nextSlot;

    /** What is left of the entries of the last slot. */
    private final ArrayDeque<KeyEntry> inSlot = new ArrayDeque<>(1);

    private @Nullable KeyEntry upcoming;
    private @Nullable Object seen;

    /** Walks one array, and then those of some stripes. */
    TableWalk(Slots slots, Stripe... stripes) {
        this.slots = slots;
        this.stripes = stripes;
        advance();
    }

    @Override
    public boolean hasNext() {
        return seen != null;
    }

    @Override
    @SuppressWarnings("unchecked") // the table holds only what came in as a K or a V
    public Map.Entry<K, V> next() {
        if (upcoming == null || seen == null) {
            throw new NoSuchElementException();
        }
        Object latest = upcoming.value();
        Map.Entry<K, V> mapping = Map.entry((K) upcoming.key(), (V) (latest != null ? latest : seen));
        advance();
        return mapping;
    }

    @Override
    public void accept(KeyEntry entry) {
        inSlot.add(entry);
    }

    private void advance() {
        seen = null;
        while (seen == null) {
            upcoming = inSlot.poll();
            if (upcoming != null) {
                seen = upcoming.value();
            } else if (nextSlot < slots.length()) {
                slots.forEachAt(nextSlot++, this);
            } else if (nextStripe < stripes.length) {
                slots = stripes[nextStripe++].slots();
                nextSlot = 0;
            } else {
                return;
            }
        }
    }
}
