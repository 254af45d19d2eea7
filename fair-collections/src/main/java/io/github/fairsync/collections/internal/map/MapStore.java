package io.github.fairsync.collections.internal.map;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs each update of a map under its key's lock: lock, read the value, run the function, write, unlock, and then pause
 * if the map is congested. It keeps each value in its key's entry, and {@link WrappedStore} keeps them elsewhere.
 *
 * <p>Any thread may call the public methods, with no null but where one is marked. Null stands for an absent key.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
@SuppressWarnings("unchecked") // the table holds only what came in as a K or a V
public sealed class MapStore<K, V> implements Iterable<Map.Entry<K, V>>, Consumer<KeyEntry> permits WrappedStore {
    private final KeyTable table;
    private final Congestion congestion;

    /** Makes an empty store, which allocates room as the entries arrive. */
    public MapStore(int expectedSize, Fairness fairness) {
        this(expectedSize, KeyRules.HASHED, new Congestion(fairness));
    }

    MapStore(int expectedSize, KeyRules rules, Congestion congestion) {
        this.table = new KeyTable(expectedSize, rules, congestion);
        this.congestion = congestion;
    }

    /** Returns a key's value, without waiting. */
    public @Nullable V get(Object key) {
        KeyEntry entry = table.find(key);
        return entry == null ? null : (V) entry.value();
    }

    /** Returns the number of keys, which is an estimate while they change. */
    public long count() {
        return table.count();
    }

    /** Whether there are no keys. */
    public boolean isEmpty() {
        return count() == 0;
    }

    /** Whether a key has a value that the map takes for this one. */
    public boolean containsValue(Object value) {
        for (Map.Entry<K, V> mapping : this) {
            if (Objects.equals(value, mapping.getValue())) {
                return true;
            }
        }
        return false;
    }

    /** Whether iteration has an order. */
    public boolean isOrdered() {
        return false;
    }

    @Override
    public Iterator<Map.Entry<K, V>> iterator() {
        return table.mappings();
    }

    /** Returns the value of a key that the caller has locked. */
    @Nullable
    V read(KeyEntry entry, K key) {
        return (V) entry.value();
    }

    /** Writes to a key that the caller has locked, and returns what {@link MapWrite#applyTo} does. */
    @Nullable
    V write(KeyEntry entry, MapWrite write, K key, @Nullable V expected, @Nullable V update) {
        V current = (V) entry.value();
        if (write == MapWrite.IF_EQUAL && !isExpected(entry, current, expected)) {
            return null;
        }
        if (current == null ? write.inserts() : write != MapWrite.IF_ABSENT) {
            table.store(entry, key, update);
        }
        return current;
    }

    private static boolean isExpected(KeyEntry entry, @Nullable Object current, @Nullable Object expected) {
        if (current == expected || current == null) {
            return current != null;
        }
        Object outer = entry.enter(false);
        try {
            return Objects.equals(expected, current);
        } finally {
            entry.exit(outer);
        }
    }

    /** Makes an update that takes no function, and returns what {@link MapWrite#applyTo} does. */
    public final @Nullable V write(MapWrite write, K key, @Nullable V expected, @Nullable V update) {
        KeyEntry entry = begin(key, write.inserts(), true);
        if (entry == null) {
            return null;
        }
        try {
            return write(entry, write, key, expected, update);
        } finally {
            end(entry);
        }
    }

    /** Replaces a key's value with a function of the key and the value, if there is one or {@code evenIfAbsent}. */
    public final @Nullable V compute(
            K key, boolean evenIfAbsent, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
        KeyEntry entry = begin(key, evenIfAbsent, true);
        if (entry == null) {
            return null;
        }
        try {
            V current = read(entry, key);
            if (current == null && !evenIfAbsent) {
                return null;
            }
            V update;
            Object outer = entry.enter(false);
            try {
                update = function.apply(key, current);
            } finally {
                entry.exit(outer);
            }
            write(entry, update == null ? MapWrite.IF_PRESENT : MapWrite.ALWAYS, key, null, update);
            return update;
        } finally {
            end(entry);
        }
    }

    /** Gives a key that has no value one from a loader. A value that the loader itself gives the key stays. */
    public final @Nullable V load(K key, Function<? super K, ? extends @Nullable V> loader) {
        KeyEntry entry = Objects.requireNonNull(begin(key, true, false));
        try {
            V value = read(entry, key);
            if (value != null) {
                return value;
            }
            Object outer = entry.enter(true);
            try {
                value = loader.apply(key);
            } finally {
                entry.exit(outer);
            }
            V stored = value == null ? read(entry, key) : write(entry, MapWrite.IF_ABSENT, key, null, value);
            return stored != null ? stored : value;
        } finally {
            end(entry);
        }
    }

    /** Removes each key under its lock, those that are being loaded included. */
    public void clear() {
        Headroom.require();
        table.clear(this);
        congestion.afterCall(Waiter.FOREVER);
    }

    /** Removes one key for {@link #clear}, which could not allocate a lambda on a full heap. */
    @Override
    public final void accept(KeyEntry met) {
        Headroom.require();
        KeyEntry entry = table.lock(met);
        try {
            write(entry, MapWrite.IF_PRESENT, (K) entry.key(), null, null);
        } finally {
            table.unlock(entry);
        }
    }

    /** Returns null only if there is nothing to do, because the key has no value and is to get none. */
    private @Nullable KeyEntry begin(K key, boolean mayInsert, boolean reenters) {
        Headroom.require();
        return table.lock(key, mayInsert || this instanceof WrappedStore, reenters);
    }

    private void end(KeyEntry entry) {
        table.unlock(entry);
        congestion.afterCall(Waiter.FOREVER);
    }
}
