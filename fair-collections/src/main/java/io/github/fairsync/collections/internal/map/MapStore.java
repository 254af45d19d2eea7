package io.github.fairsync.collections.internal.map;

import io.github.fairsync.core.internal.nesting.Caller;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.Iterator;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs each update of a map in a turn at its key: wait for the turn, read the value, run the function, write, leave,
 * and then step aside if the map is congested. A subclass says where the values are kept.
 *
 * <p>Any thread may call the public methods, with no null but where one is marked. Null stands for an absent key.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public abstract class MapStore<K, V> implements Iterable<Map.Entry<K, V>> {
    final KeyTable table;
    private final Congestion congestion;

    MapStore(int expectedSize, KeyRules rules, Congestion congestion) {
        this.table = new KeyTable(expectedSize, rules, congestion);
        this.congestion = congestion;
    }

    /** Returns a key's value, without waiting. */
    public abstract @Nullable V get(Object key);

    /** Returns the number of keys, which is an estimate while they change. */
    public abstract long count();

    /** Whether there are no keys. */
    public abstract boolean isEmpty();

    /** Whether a key has a value that the map takes for this one. */
    public abstract boolean containsValue(Object value);

    /** Whether iteration has an order. */
    public abstract boolean isOrdered();

    /** Whether a key that has no entry in the table has no value either. */
    abstract boolean keepsValuesInTable();

    /** In a key's turn, returns its value. */
    abstract @Nullable V read(Turn turn, K key);

    /** In a key's turn, makes a write and returns what {@link MapWrite#applyTo} does. */
    abstract @Nullable V writeInTurn(Turn turn, MapWrite write, K key, @Nullable V expected, @Nullable V update);

    /** Makes an update that takes no function, and returns what {@link MapWrite#applyTo} does. */
    public final @Nullable V write(MapWrite write, K key, @Nullable V expected, @Nullable V update) {
        if (update != null && (write == MapWrite.ALWAYS || write == MapWrite.IF_PRESENT) && keepsValuesInTable()) {
            return putInTable(key, update, write == MapWrite.ALWAYS);
        }
        Turn turn = begin(key, write.appliesTo(null, null), true);
        if (turn == null) {
            return null;
        }
        try {
            return writeInTurn(turn, write, key, expected, update);
        } finally {
            end(turn);
        }
    }

    @SuppressWarnings("unchecked") // the table holds only what came in as a V
    private @Nullable V putInTable(K key, V update, boolean evenIfAbsent) {
        Headroom.require();
        Object replaced = table.put(key, update, evenIfAbsent);
        congestion.afterCall(Waiter.FOREVER);
        return (V) replaced;
    }

    /** Replaces a key's value with a function of the key and the value, if there is one or {@code evenIfAbsent}. */
    public final @Nullable V compute(
            K key, boolean evenIfAbsent, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
        Turn turn = begin(key, evenIfAbsent, true);
        if (turn == null) {
            return null;
        }
        try {
            V current = read(turn, key);
            if (current == null && !evenIfAbsent) {
                return null;
            }
            V update;
            Caller caller = turn.enter(false);
            try {
                update = function.apply(key, current);
            } finally {
                turn.exit(caller);
            }
            writeInTurn(turn, update == null ? MapWrite.IF_PRESENT : MapWrite.ALWAYS, key, null, update);
            return update;
        } finally {
            end(turn);
        }
    }

    /** Gives a key that has no value one from a loader. A value that the loader itself gives the key stays. */
    public final @Nullable V load(K key, Function<? super K, ? extends @Nullable V> loader) {
        Turn turn = begin(key, true, false);
        if (turn == null) {
            return null;
        }
        try {
            V value = read(turn, key);
            if (value != null) {
                return value;
            }
            Caller caller = turn.enter(true);
            try {
                value = loader.apply(key);
            } finally {
                turn.exit(caller);
            }
            V earlier = value == null ? null : writeInTurn(turn, MapWrite.IF_ABSENT, key, null, value);
            return earlier != null ? earlier : value;
        } finally {
            end(turn);
        }
    }

    /** Removes each key in its turn, those that are being loaded included. */
    @SuppressWarnings("unchecked")
    public void clear() {
        for (Iterator<KeyEntry> entries = table.entries(); entries.hasNext(); ) {
            KeyEntry entry = entries.next();
            Headroom.require();
            Turn turn = table.acquire(entry);
            try {
                writeInTurn(turn, MapWrite.IF_PRESENT, (K) entry.key(), null, null);
            } finally {
                table.release(turn);
            }
        }
        Headroom.require();
        table.trim();
        congestion.afterCall(Waiter.FOREVER);
    }

    /** Returns null only if there is nothing to do, because the key has no value and is to get none. */
    private @Nullable Turn begin(K key, boolean mayInsert, boolean reenters) {
        Headroom.require();
        return table.acquire(key, mayInsert || !keepsValuesInTable(), reenters);
    }

    private void end(Turn turn) {
        table.release(turn);
        congestion.afterCall(Waiter.FOREVER);
    }
}
