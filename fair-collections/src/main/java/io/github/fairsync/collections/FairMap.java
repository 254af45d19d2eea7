package io.github.fairsync.collections;

import io.github.fairsync.collections.internal.MapViews;
import io.github.fairsync.collections.internal.SerialForm;
import io.github.fairsync.collections.nonblocking.HarrisHashMap;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.core.internal.ring.Passage;
import io.github.fairsync.core.internal.sideline.Congestion;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A replacement for {@link ConcurrentHashMap} with a bound on how often a thread is overtaken, in which functions may
 * run again and colliding keys cost linear time. In full, the differences are:
 *
 * <ul>
 *   <li><b>Functions may run again.</b> {@code compute}, {@code computeIfPresent}, {@code merge} and {@code replaceAll}
 *       hold no lock. If the value changes while the function runs, its result is dropped and it runs on the new value.
 *       Two functions may run on one value at once. So they should have no side effects, and must not modify the value
 *       that they are given unless it is thread-safe.
 *   <li><b>Colliding keys are searched one by one.</b> An operation on one of <i>n</i> keys with the same hash code
 *       calls {@code equals} about <i>n</i> times at worst, even if they are {@link Comparable}. A search that passes
 *       no ring also has to pass such keys as rivals add meanwhile. If an adversary chooses the keys, {@linkplain
 *       #wrap(ConcurrentMap) wrap} a {@code ConcurrentHashMap}.
 *   <li>A slow function holds up the updates of about one key in eight, once they have used their <em>k</em>. So don't
 *       block in one, and above all don't wait for a thread that may update the map.
 *   <li>The function of {@link #computeIfAbsent} is the exception: it runs at most once, may block, and holds up only
 *       other calls of that method for the same key.
 *   <li>A function or {@code equals} that updates the map during one of its updates always gets {@link
 *       IllegalStateException}. It may read the map, and update any other object of this library.
 *   <li>Under heavy contention an update may pause after it has taken effect, so that descheduled threads can run.
 *   <li>It has only the methods of {@link ConcurrentMap}: no parallel bulk operations, {@code mappingCount} or load
 *       factor. The views are not serializable, and the entry set has no {@code add}.
 * </ul>
 *
 * <pre>{@code
 * ConcurrentMap<String, Integer> hits = new FairMap<>();
 * hits.merge("/index", 1, Integer::sum);
 * }</pre>
 *
 * <p>It is a {@link HarrisHashMap} with a {@linkplain Ring ring} for each stripe. Once an update is past its doorway,
 * no rival starts and finishes more than {@linkplain Fairness <em>k</em>} updates of the same stripe before it takes
 * effect. So with <i>r</i> rivals a function runs at most (<em>k</em> + 1)<i>r</i> + 1 times, which by default is
 * 2<i>r</i> + 1. The one exception is an update made from inside another object's function: where to wait would
 * deadlock, it goes round the ring.
 *
 * <table class="striped">
 *   <caption>Which ring each method passes</caption>
 *   <tr><th scope="col">Ring</th><th scope="col">Methods</th></tr>
 *   <tr><td>the key's; {@link Fairness#onContention()} tries without it first</td>
 *       <td>{@code put}, {@code putIfAbsent}, {@code replace}, {@code remove}, {@code Iterator.remove}, {@code
 *       Entry.setValue}; and {@code computeIfAbsent}, after its function has run</td></tr>
 *   <tr><td>the key's, under every policy, with the function inside</td>
 *       <td>{@code compute}, {@code computeIfPresent}, {@code merge}</td></tr>
 *   <tr><td>each key's in turn</td>
 *       <td>{@code putAll}, {@code replaceAll}, {@code clear}, and the bulk removals of the views, whose predicates run
 *       outside</td></tr>
 *   <tr><td>none</td><td>all reads and iteration; {@code computeIfAbsent} of a key that is present</td></tr>
 * </table>
 *
 * <p>Null keys and values are refused, and the views are live and weakly consistent. An interrupt neither ends a wait
 * nor is lost. Actions before a value is stored <i>happen-before</i> actions after it is read or removed.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public class FairMap<K, V> extends AbstractMap<K, V> implements ConcurrentMap<K, V>, Serializable {
    @Serial
    private static final long serialVersionUID = 1L;

    static {
        // A class that runs out of heap or stack as it initializes is lost for good, so don't leave that to an update.
        new FairMap<String, String>().put("", "");
    }

    /** The policy; null only in a map that wraps another, which cannot be serialized. */
    private final @Nullable Fairness fairness;

    // Not final only because deserialization sets them.
    private transient ConcurrentMap<K, V> base;
    private transient MapWriter<K, V> writer;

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
     * Makes a {@linkplain Fairness#strict() strict} map.
     *
     * @param entries its first entries
     */
    public FairMap(Map<? extends K, ? extends V> entries) {
        this(entries.size());
        base.putAll(entries);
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
        this.fairness = Objects.requireNonNull(fairness, "fairness");
        makeTable(expectedSize, fairness);
    }

    private FairMap(ConcurrentMap<K, V> base, Ring ring) {
        this.fairness = null;
        this.base = Objects.requireNonNull(base, "map");
        this.writer = new MapWriter.Wrapping<>(base, Objects.requireNonNull(ring, "ring"));
    }

    private void makeTable(int expectedSize, Fairness policy) {
        HarrisHashMap<K, V> table = new HarrisHashMap<>(expectedSize);
        base = table;
        writer = new MapWriter.Striped<>(table, policy);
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
     * @throws IllegalArgumentException if the policy is {@link Fairness#onContention()}
     */
    public static <K, V> FairMap<K, V> wrap(ConcurrentMap<K, V> map, Fairness fairness) {
        if (Passage.attemptsOf(fairness) > 0) {
            throw new IllegalArgumentException(
                    "onContention() needs a single attempt at an operation, which a wrapped map does not offer");
        }
        return wrap(map, new MapWriter.MapRing(fairness, new Congestion(fairness)));
    }

    /**
     * Puts a concurrent map, such as a {@code ConcurrentHashMap}, a {@code ConcurrentSkipListMap} or JCTools' {@code
     * NonBlockingHashMap}, in a ring of your choice. The view has the wrapped map's order and its idea of equal keys,
     * passes on its exceptions, refuses nulls, and is not serializable.
     *
     * <p>Every update passes the one ring, so a slow function holds up all of them. Functions never run under the
     * wrapped map's own locks: they may run again, as in any {@code FairMap}. Except in those two JDK maps, a value
     * that was replaced meanwhile by an equal one counts as unchanged. Calls of {@code computeIfAbsent} wait for each
     * other only if their keys are {@code equals}. Reads go straight to the wrapped map.
     *
     * @param <K> the type of the keys
     * @param <V> the type of the values
     * @param map the map to wrap, which from now on should be changed only through the view
     * @param ring the ring for all updates
     * @return a fair view of {@code map}
     */
    public static <K, V> FairMap<K, V> wrap(ConcurrentMap<K, V> map, Ring ring) {
        return new FairMap<>(map, ring);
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
        return base.get(Objects.requireNonNull(key, "key"));
    }

    @Override
    public boolean containsKey(Object key) {
        return base.containsKey(Objects.requireNonNull(key, "key"));
    }

    @Override
    public boolean containsValue(Object value) {
        return base.containsValue(Objects.requireNonNull(value, "value"));
    }

    /** Returns the number of entries. It is an estimate while the map changes. */
    @Override
    public int size() {
        return base.size();
    }

    @Override
    public boolean isEmpty() {
        return base.isEmpty();
    }

    @Override
    public @Nullable V put(K key, V value) {
        return write(MapWrite.ALWAYS, key, null, Objects.requireNonNull(value, "value"));
    }

    @Override
    public @Nullable V putIfAbsent(K key, V value) {
        return write(MapWrite.IF_ABSENT, key, null, Objects.requireNonNull(value, "value"));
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
        return writer.write(write, (K) Objects.requireNonNull(key, "key"), (V) expected, update);
    }

    /**
     * Returns a key's value, and first loads one if it has none. The function runs at most once, outside any ring.
     * Calls for the same absent key run one at a time, in order of arrival, so those that wait get the first one's
     * value. Nothing else waits: if another method gives the key a value meanwhile, that value stays and is returned.
     *
     * <p>The function may update this map, and may load other keys. Where loaders would then wait for each other in a
     * cycle, one does not wait, so two functions may run for that key at once.
     *
     * @throws IllegalStateException if the function tries to load the same key
     */
    @Override
    public @Nullable V computeIfAbsent(K key, Function<? super K, ? extends @Nullable V> mappingFunction) {
        Objects.requireNonNull(mappingFunction, "mappingFunction");
        V value = base.get(Objects.requireNonNull(key, "key"));
        return value != null ? value : writer.load(key, mappingFunction);
    }

    @Override
    public @Nullable V computeIfPresent(
            K key, BiFunction<? super K, ? super V, ? extends @Nullable V> remappingFunction) {
        Objects.requireNonNull(key, "key");
        Objects.requireNonNull(remappingFunction, "remappingFunction");
        return writer.remap(key, current -> current == null ? null : remappingFunction.apply(key, current));
    }

    @Override
    public @Nullable V compute(
            K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> remappingFunction) {
        Objects.requireNonNull(key, "key");
        Objects.requireNonNull(remappingFunction, "remappingFunction");
        return writer.remap(key, current -> remappingFunction.apply(key, current));
    }

    @Override
    public @Nullable V merge(
            K key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> remappingFunction) {
        Objects.requireNonNull(key, "key");
        Objects.requireNonNull(value, "value");
        Objects.requireNonNull(remappingFunction, "remappingFunction");
        return writer.remap(key, current -> current == null ? value : remappingFunction.apply(current, value));
    }

    @Override
    public void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) {
        Objects.requireNonNull(function, "function");
        BiFunction<K, V, V> checked =
                (key, value) -> Objects.requireNonNull(function.apply(key, value), "the function returned null");
        base.keySet().forEach(key -> computeIfPresent(key, checked));
    }

    @Override
    public void clear() {
        base.keySet().forEach(this::remove);
    }

    @Override
    public Set<K> keySet() {
        return views().keySet();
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
        return new MapViews<>(this, base.entrySet(), base instanceof SortedMap);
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
        base.forEach((key, value) -> Collections.addAll(pairs, key, value));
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
        makeTable(0, SerialForm.checkPolicy(fairness));
        List<Object> pairs = new ArrayList<>();
        SerialForm.readElements(in, pairs::add);
        if (pairs.size() % 2 != 0) {
            throw new InvalidObjectException("the last key has no value");
        }
        try {
            for (int i = 0; i < pairs.size(); i += 2) {
                base.put((K) pairs.get(i), (V) pairs.get(i + 1));
            }
        } catch (RuntimeException e) {
            IOException invalid = new InvalidObjectException(
                    "a key's hashCode or equals failed; it may depend on an object that is still being read");
            invalid.initCause(e);
            throw invalid;
        }
    }
}
