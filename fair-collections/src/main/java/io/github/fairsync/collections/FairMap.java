package io.github.fairsync.collections;

import io.github.fairsync.collections.internal.SerialForm;
import io.github.fairsync.collections.internal.map.MapStore;
import io.github.fairsync.collections.internal.map.MapViews;
import io.github.fairsync.collections.internal.map.MapWrite;
import io.github.fairsync.collections.internal.map.WrappedStore;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.core.internal.ring.Passage;
import io.github.fairsync.core.internal.waiting.Policies;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A replacement for {@link ConcurrentHashMap} in which the updates of each key take turns in order of arrival, and a slow
 * function holds up only its own key.
 *
 * <pre>{@code
 * ConcurrentMap<String, Integer> hits = new FairMap<>();
 * hits.merge("/index", 1, Integer::sum);
 * }</pre>
 *
 * <p>{@code compute}, {@code computeIfAbsent}, {@code computeIfPresent} and {@code merge} are atomic. The function runs
 * at most once, and no other update of its key runs beside it, so it may change the value in place, and may block. Reads
 * and iteration never wait, and neither do {@code putIfAbsent} and {@code computeIfAbsent} of a key that has a value.
 *
 * <p>Once an update is past its doorway, no update of the same key that starts later takes effect before it. That meets
 * the {@linkplain Fairness bound} of every policy, so the turns use only its limit on a pause. Bulk methods
 * and the views take each key's turn one after another, and their functions and predicates run outside those turns.
 *
 * <p>It differs from {@code ConcurrentHashMap} in these ways:
 *
 * <ul>
 *   <li>A thread that stalls while it waits for a key holds up the later updates of that key.
 *   <li>Under heavy contention an update may pause after it has taken effect, so that descheduled threads can run.
 *   <li>A function may update other keys, and other objects of this library. If it updates its own key it gets {@link
 *       IllegalStateException}, except as {@link #computeIfAbsent} describes.
 *   <li>Functions that wait for each other's keys in a cycle, in one map or several, do not deadlock. One of the nested
 *       updates throws {@link IllegalStateException} and changes nothing, and the others go on.
 * </ul>
 *
 * <p>The bulk methods {@code forEach}, {@code search} and {@code reduce} are weakly consistent streams over the views. In a
 * map of at least {@code parallelismThreshold} entries they run in parallel, so {@link Long#MAX_VALUE} keeps them on the
 * calling thread.
 *
 * <p>{@code FairMap.wrap(new HarrisHashMap<>())} has the same turns over a {@linkplain
 * io.github.fairsync.collections.nonblocking.HarrisHashMap non-blocking table} in a ring. Prefer it if the policy's bound
 * must also hold between the writes of <em>different</em> keys. Otherwise prefer the default, which is faster, smaller and
 * serializable, and stays fast where many keys have one hash code.
 *
 * <p>Among <i>n</i> keys with one hash code, an operation takes about log <i>n</i> comparisons if they are of one {@link
 * Comparable} class. Null keys and values are refused, and the views are live and weakly consistent. An interrupt neither
 * ends a wait nor is lost. Actions before a value is stored <i>happen-before</i> actions after it is read or removed.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public class FairMap<K, V> extends BulkMap<K, V> implements ConcurrentMap<K, V>, Serializable {
    @Serial
    private static final long serialVersionUID = 1L;

    @SuppressWarnings("rawtypes")
    private static final AtomicReferenceFieldUpdater<FairMap, MapViews> VIEWS =
            AtomicReferenceFieldUpdater.newUpdater(FairMap.class, MapViews.class, "views");

    static {
        // A class or a lambda that runs out of heap or stack as it is linked is lost for good, so link them now.
        FairMap<Long, Long> sample = new FairMap<>();
        for (long key = 0; key < 10; key++) {
            sample.computeIfAbsent(key << Integer.SIZE | key, same -> same); // all have one hash code
        }
        sample.merge(0L, 0L, Long::sum);
        MapViews.rehearse(sample);
        sample.clear();
    }

    /** The policy; null only in a map that wraps another, which cannot be serialized. */
    private final @Nullable Fairness fairness;

    /** Not final only because deserialization sets it. {@link #open} makes up for that. */
    private transient MapStore<K, V> store;

    private transient volatile @Nullable MapViews<K, V> views;

    /** Makes an empty, {@linkplain Fairness#strict() strict} map. */
    public FairMap() {
        this(0);
    }

    /**
     * Makes an empty, {@linkplain Fairness#strict() strict} map.
     *
     * @param expectedSize how many entries to make room for
     * @throws IllegalArgumentException if {@code expectedSize} is negative
     */
    public FairMap(int expectedSize) {
        this(expectedSize, Fairness.strict());
    }

    /**
     * Makes an empty, {@linkplain Fairness#strict() strict} map.
     *
     * @param expectedSize how many entries to make room for
     * @param loadFactor a hint, which is checked and not used
     * @throws IllegalArgumentException if {@code expectedSize} is negative, or {@code loadFactor} is not positive
     */
    public FairMap(int expectedSize, float loadFactor) {
        this(expectedSize, loadFactor, 1);
    }

    /**
     * Makes an empty, {@linkplain Fairness#strict() strict} map.
     *
     * @param expectedSize how many entries to make room for
     * @param loadFactor a hint, which is checked and not used
     * @param concurrencyLevel a hint, which is checked and not used
     * @throws IllegalArgumentException if {@code expectedSize} is negative, or either hint is not positive
     */
    public FairMap(int expectedSize, float loadFactor, int concurrencyLevel) {
        this(checkSizing(expectedSize, loadFactor, concurrencyLevel));
    }

    /**
     * Makes a {@linkplain Fairness#strict() strict} map.
     *
     * @param entries its first entries
     */
    public FairMap(Map<? extends K, ? extends V> entries) {
        this(entries.size());
        for (Entry<? extends K, ? extends V> entry : entries.entrySet()) {
            write(MapWrite.ALWAYS, entry.getKey(), null, Objects.requireNonNull(entry.getValue(), "value"));
        }
    }

    /**
     * Makes an empty map.
     *
     * @param fairness the bound
     */
    public FairMap(Fairness fairness) {
        this(0, fairness);
    }

    /**
     * Makes an empty map.
     *
     * @param expectedSize how many entries to make room for
     * @param fairness the bound
     * @throws IllegalArgumentException if {@code expectedSize} is negative
     */
    public FairMap(int expectedSize, Fairness fairness) {
        if (expectedSize < 0) {
            throw new IllegalArgumentException("the expected size must not be negative, but is " + expectedSize);
        }
        this.fairness = Objects.requireNonNull(fairness, "fairness");
        open(new MapStore<>(expectedSize, fairness));
    }

    private FairMap(MapStore<K, V> wrapped) {
        this.fairness = null;
        open(wrapped);
    }

    private void open(MapStore<K, V> contents) {
        store = contents;
        SerialForm.freeze();
    }

    private static int checkSizing(int expectedSize, float loadFactor, int concurrencyLevel) {
        if (!(loadFactor > 0)) {
            throw new IllegalArgumentException("the load factor must be positive, but is " + loadFactor);
        }
        if (concurrencyLevel <= 0) {
            throw new IllegalArgumentException("the concurrency level must be positive, but is " + concurrencyLevel);
        }
        return expectedSize;
    }

    /**
     * Puts a concurrent map in one {@linkplain Fairness#strict() strict} ring.
     *
     * @param <K> the type of the keys
     * @param <V> the type of the values
     * @param map the map to wrap
     * @return a fair view of it, as {@link #wrap(ConcurrentMap, Ring)} describes
     */
    public static <K, V> FairMap<K, V> wrap(ConcurrentMap<K, V> map) {
        return wrap(map, Fairness.strict());
    }

    /**
     * Puts a concurrent map in one ring.
     *
     * @param <K> the type of the keys
     * @param <V> the type of the values
     * @param map the map to wrap
     * @param fairness the bound
     * @return a fair view of it, as {@link #wrap(ConcurrentMap, Ring)} describes
     * @throws IllegalArgumentException if the policy is {@link Fairness#onContention()} or {@link Fairness#helping()}
     */
    public static <K, V> FairMap<K, V> wrap(ConcurrentMap<K, V> map, Fairness fairness) {
        if (Passage.attemptsOf(fairness) > 0) {
            throw new IllegalArgumentException(
                    "onContention() needs a single attempt at an operation, which a wrapped map does not offer");
        }
        return new FairMap<>(WrappedStore.of(Objects.requireNonNull(map, "map"), fairness));
    }

    /**
     * Puts a concurrent map, such as a {@code ConcurrentHashMap}, a {@code ConcurrentSkipListMap} or JCTools' {@code
     * NonBlockingHashMap}, in a ring of your choice. The view has the wrapped map's order and its idea of equal keys,
     * passes on its exceptions, refuses nulls, and is not serializable.
     *
     * <p>Updates take turns by key as in any {@code FairMap}, and functions run outside both the ring and the wrapped
     * map's own locks. Only the write to the wrapped map passes the ring, which bounds how often writes of other keys
     * overtake it there. Two keys share their turns if the comparator of a {@link SortedMap} finds them equal, or in any
     * other map if {@code equals} does. Reads go straight to the wrapped map.
     *
     * @param <K> the type of the keys
     * @param <V> the type of the values
     * @param map the map to wrap, which from now on should be changed only through the view
     * @param ring the ring for all updates
     * @return a fair view of {@code map}
     */
    public static <K, V> FairMap<K, V> wrap(ConcurrentMap<K, V> map, Ring ring) {
        return new FairMap<>(WrappedStore.of(Objects.requireNonNull(map, "map"), Objects.requireNonNull(ring, "ring")));
    }

    /**
     * Makes an empty, {@linkplain Fairness#strict() strict} set.
     *
     * @param <K> the type of the elements
     * @return a serializable set whose elements are the keys of a new map
     */
    public static <K> Set<K> newKeySet() {
        return newKeySet(0);
    }

    /**
     * Makes an empty, {@linkplain Fairness#strict() strict} set.
     *
     * @param <K> the type of the elements
     * @param expectedSize how many elements to make room for
     * @return a serializable set whose elements are the keys of a new map
     * @throws IllegalArgumentException if {@code expectedSize} is negative
     */
    public static <K> Set<K> newKeySet(int expectedSize) {
        return Collections.newSetFromMap(new FairMap<>(expectedSize));
    }

    /**
     * Makes an empty set.
     *
     * @param <K> the type of the elements
     * @param fairness the bound
     * @return a serializable set whose elements are the keys of a new map
     */
    public static <K> Set<K> newKeySet(Fairness fairness) {
        return Collections.newSetFromMap(new FairMap<>(fairness));
    }

    @Override
    public @Nullable V get(Object key) {
        return store.get(Objects.requireNonNull(key, "key"));
    }

    @Override
    public boolean containsKey(Object key) {
        return store.get(Objects.requireNonNull(key, "key")) != null;
    }

    @Override
    public boolean containsValue(Object value) {
        return store.containsValue(Objects.requireNonNull(value, "value"));
    }

    /**
     * Does what {@link #containsValue} does, under the name that {@link java.util.Hashtable} gives it.
     *
     * @param value the value to look for
     * @return whether some key has that value
     */
    public boolean contains(Object value) {
        return containsValue(value);
    }

    /** Returns the number of entries. It is an estimate while the map changes, but 0 only if it was empty. */
    @Override
    public int size() {
        return (int) Math.min(store.count(), Integer.MAX_VALUE);
    }

    /**
     * Returns the number of entries, even if an {@code int} cannot hold it.
     *
     * @return the number, which is an estimate while the map changes
     */
    public long mappingCount() {
        return store.count();
    }

    @Override
    public boolean isEmpty() {
        return store.isEmpty();
    }

    @Override
    public @Nullable V put(K key, V value) {
        return write(MapWrite.ALWAYS, key, null, Objects.requireNonNull(value, "value"));
    }

    @Override
    public @Nullable V putIfAbsent(K key, V value) {
        Objects.requireNonNull(value, "value");
        V present = store.get(Objects.requireNonNull(key, "key"));
        return present != null ? present : write(MapWrite.IF_ABSENT, key, null, value);
    }

    @Override
    public @Nullable V replace(K key, V value) {
        return write(MapWrite.IF_PRESENT, key, null, Objects.requireNonNull(value, "value"));
    }

    @Override
    public boolean replace(K key, V oldValue, V newValue) {
        Objects.requireNonNull(oldValue, "oldValue");
        return write(MapWrite.IF_EQUAL, key, oldValue, Objects.requireNonNull(newValue, "newValue")) != null;
    }

    @Override
    public @Nullable V remove(Object key) {
        return write(MapWrite.IF_PRESENT, key, null, null);
    }

    @Override
    public boolean remove(Object key, @Nullable Object value) {
        Objects.requireNonNull(key, "key");
        return value != null && write(MapWrite.IF_EQUAL, key, value, null) != null;
    }

    /** A removal may be given a key and a value of any type; they are only compared. */
    @SuppressWarnings("unchecked")
    private @Nullable V write(MapWrite write, Object key, @Nullable Object expected, @Nullable V update) {
        return store.write(write, (K) Objects.requireNonNull(key, "key"), (V) expected, update);
    }

    /**
     * Returns a key's value, and first loads one if it has none. The function runs at most once. Other updates of the key
     * wait for it, {@code remove} and {@code clear} included, and further loaders get its value.
     *
     * <p>The function may update this map, and may load other keys. If it gives its own key a value, that value stays and
     * is returned.
     *
     * @throws IllegalStateException if the function tries to load the same key
     */
    @Override
    public @Nullable V computeIfAbsent(K key, Function<? super K, ? extends @Nullable V> mappingFunction) {
        Objects.requireNonNull(mappingFunction, "mappingFunction");
        V value = store.get(Objects.requireNonNull(key, "key"));
        return value != null ? value : store.load(key, mappingFunction);
    }

    @Override
    public @Nullable V computeIfPresent(
            K key, BiFunction<? super K, ? super V, ? extends @Nullable V> remappingFunction) {
        Objects.requireNonNull(key, "key");
        Objects.requireNonNull(remappingFunction, "remappingFunction");
        return store.compute(key, false, remappingFunction);
    }

    @Override
    public @Nullable V compute(
            K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> remappingFunction) {
        Objects.requireNonNull(key, "key");
        Objects.requireNonNull(remappingFunction, "remappingFunction");
        return store.compute(key, true, remappingFunction);
    }

    @Override
    public @Nullable V merge(
            K key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> remappingFunction) {
        Objects.requireNonNull(key, "key");
        Objects.requireNonNull(value, "value");
        Objects.requireNonNull(remappingFunction, "remappingFunction");
        return store.compute(
                key, true, (same, current) -> current == null ? value : remappingFunction.apply(current, value));
    }

    /**
     * Replaces each value with a function of its entry. The function holds up nobody. As in {@code ConcurrentHashMap},
     * it runs again if another update has changed the value meanwhile; {@link #computeIfPresent} never has to.
     */
    @Override
    public void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) {
        Objects.requireNonNull(function, "function");
        for (Entry<K, V> entry : store) {
            K key = entry.getKey();
            for (V value = entry.getValue(); value != null; value = store.get(key)) {
                V update = Objects.requireNonNull(function.apply(key, value), "the function returned null");
                if (write(MapWrite.IF_EQUAL, key, value, update) != null) {
                    break;
                }
            }
        }
    }

    /** Removes each key in its turn, so it waits for the functions that are running, and gives back the table's memory. */
    @Override
    public void clear() {
        store.clear();
    }

    @Override
    public Set<K> keySet() {
        return views().keySet();
    }

    /**
     * Returns a view of the keys that can also add them.
     *
     * @param mappedValue the value that the view's {@code add} gives a key that has none
     * @return the view
     */
    public Set<K> keySet(V mappedValue) {
        return views().keySet(Objects.requireNonNull(mappedValue, "mappedValue"));
    }

    /**
     * Enumerates the keys.
     *
     * @return a weakly consistent enumeration
     */
    public Enumeration<K> keys() {
        return Collections.enumeration(views().keySet());
    }

    /**
     * Enumerates the values.
     *
     * @return a weakly consistent enumeration
     */
    public Enumeration<V> elements() {
        return Collections.enumeration(views().values());
    }

    @Override
    public Collection<V> values() {
        return views().values();
    }

    @Override
    public Set<Entry<K, V>> entrySet() {
        return views().entrySet();
    }

    private MapViews<K, V> views() {
        if (views == null) {
            VIEWS.compareAndSet(this, null, new MapViews<>(this, store, store.isOrdered(), true));
        }
        return Objects.requireNonNull(views);
    }

    /**
     * Writes the policy and the entries.
     *
     * @serialData twice the number of entries as an {@code int}, and then each key followed by its value
     * @param out the stream
     * @throws IOException if writing fails, or this map wraps another
     */
    @Serial
    private void writeObject(ObjectOutputStream out) throws IOException {
        if (fairness == null) {
            throw new NotSerializableException("a FairMap that wraps another map; serialize that map instead");
        }
        List<Object> pairs = new ArrayList<>();
        store.forEach(entry -> Collections.addAll(pairs, entry.getKey(), entry.getValue()));
        out.defaultWriteObject();
        SerialForm.writeElements(out, pairs.toArray());
    }

    /**
     * Reads the policy and the entries.
     *
     * @param in the stream
     * @throws IOException if reading fails, or the stream does not hold a valid map
     * @throws ClassNotFoundException if a class in the stream is unknown
     */
    @Serial
    @SuppressWarnings("unchecked")
    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        open(new MapStore<>(0, Policies.waitingFromStream(fairness)));
        List<Object> pairs = new ArrayList<>();
        SerialForm.readElements(in, pairs::add);
        if (pairs.size() % 2 != 0) {
            throw new InvalidObjectException("the last key has no value");
        }
        try {
            for (int i = 0; i < pairs.size(); i += 2) {
                write(MapWrite.ALWAYS, pairs.get(i), null, (V) pairs.get(i + 1));
            }
        } catch (RuntimeException e) {
            IOException invalid = new InvalidObjectException(
                    "a key's hashCode or equals failed; it may depend on an object that is still being read");
            invalid.initCause(e);
            throw invalid;
        }
    }
}
