package io.github.fairsync.collections.internal.map;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.nesting.Caller;
import io.github.fairsync.core.internal.pause.Congestion;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each value in its key's entry.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
@SuppressWarnings("unchecked") // the table holds only what came in as a K or a V
public final class TableStore<K, V> extends MapStore<K, V> {
    /** Makes an empty store, which allocates room as the entries arrive. */
    public TableStore(int expectedSize, Fairness fairness) {
        super(expectedSize, KeyRules.HASHED, new Congestion(fairness));
    }

    @Override
    public @Nullable V get(Object key) {
        KeyEntry entry = table.find(key);
        return entry == null ? null : (V) entry.value();
    }

    @Override
    public long count() {
        return table.count();
    }

    @Override
    public boolean isEmpty() {
        return count() == 0;
    }

    @Override
    public boolean containsValue(Object value) {
        for (Iterator<KeyEntry> entries = table.entries(); entries.hasNext(); ) {
            if (MapWrite.IF_EQUAL.appliesTo(entries.next().value(), value)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean isOrdered() {
        return false;
    }

    @Override
    boolean keepsValuesInTable() {
        return true;
    }

    @Override
    @Nullable
    V read(Turn turn, K key) {
        return (V) ((KeyEntry) turn.place()).value();
    }

    @Override
    @Nullable
    V writeInTurn(Turn turn, MapWrite write, K key, @Nullable V expected, @Nullable V update) {
        V current = read(turn, key);
        if (write == MapWrite.IF_EQUAL && !isExpected(turn, current, expected)) {
            return null;
        }
        if (write == MapWrite.IF_EQUAL || write.appliesTo(current, null)) {
            table.store((KeyEntry) turn.place(), key, update);
        }
        return current;
    }

    private static boolean isExpected(Turn turn, @Nullable Object current, @Nullable Object expected) {
        if (current == expected) {
            return true;
        }
        Caller caller = turn.enter(false);
        try {
            return MapWrite.IF_EQUAL.appliesTo(current, expected);
        } finally {
            turn.exit(caller);
        }
    }

    @Override
    public Iterator<Map.Entry<K, V>> iterator() {
        return new Mappings<>(table.entries());
    }

    /** Finds each key one step ahead, and gives it with the latest value that it has seen. */
    private static final class Mappings<K, V> implements Iterator<Map.Entry<K, V>> {
        private final Iterator<KeyEntry> entries;
        private @Nullable KeyEntry upcoming;
        private @Nullable Object seen;

        Mappings(Iterator<KeyEntry> entries) {
            this.entries = entries;
            advance();
        }

        @Override
        public boolean hasNext() {
            return seen != null;
        }

        @Override
        public Map.Entry<K, V> next() {
            if (upcoming == null || seen == null) {
                throw new NoSuchElementException();
            }
            Object latest = upcoming.value();
            Map.Entry<K, V> mapping = Map.entry((K) upcoming.key(), (V) (latest != null ? latest : seen));
            advance();
            return mapping;
        }

        private void advance() {
            seen = null;
            while (seen == null && entries.hasNext()) {
                upcoming = entries.next();
                seen = upcoming.value();
            }
        }
    }
}
