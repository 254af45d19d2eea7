package io.github.fairsync.collections.nonblocking;

import io.github.fairsync.collections.internal.map.MapViews;
import java.util.AbstractMap;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free hash table of {@linkplain HarrisList Harris lists} that grows as it fills.
 *
 * <pre>{@code
 * ConcurrentMap<String, Integer> hits = new HarrisHashMap<>();
 * hits.merge("/index", 1, Integer::sum);
 * }</pre>
 *
 * <p>Operations on one key are linearizable. Some thread always makes progress, even while the table grows, but one
 * thread's update can retry without bound. Reads never retry. The keys fall into {@linkplain #stripeOf stripes} that
 * share nothing, so an update can make another retry only within its own stripe.
 *
 * <p>It differs from {@link java.util.concurrent.ConcurrentHashMap} in these ways:
 *
 * <ul>
 *   <li>The functions given to {@code compute} and its kin run under no lock, and again if the value is replaced
 *       meanwhile by one that is not equal. Racing calls of {@code computeIfAbsent} may each run their function.
 *   <li>An operation on one of <i>n</i> keys with the same hash code takes time linear in <i>n</i>.
 *   <li>It is not serializable.
 * </ul>
 *
 * <p>Null keys and values are refused, and the views are live and weakly consistent. Actions before a value is stored
 * <i>happen-before</i> actions after it is read or removed.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public final class HarrisHashMap<K, V> extends AbstractMap<K, V> implements ConcurrentMap<K, V> {
    private static final int ORDER_MASK = (1 << IndexedChain.ORDER_BITS) - 1;

    /** 2<sup>64</sup> over the golden ratio. Multiplying by it spreads nearby hash codes evenly in the leading bits. */
    private static final long GOLDEN = 0x9E3779B97F4A7C15L;

    /** The stripes of every map that has been cleared. Nothing is inserted into them. */
    private static final IndexedChain[] NONE = newStripes(0);

    @SuppressWarnings("rawtypes")
    private static final AtomicReferenceFieldUpdater<HarrisHashMap, IndexedChain[]> STRIPES =
            AtomicReferenceFieldUpdater.newUpdater(HarrisHashMap.class, IndexedChain[].class, "stripes");

    static {
        // A lambda that runs out of stack as it is linked can stay broken, so link them now.
        Map<Object, Object> sample = new HarrisHashMap<>();
        sample.replaceAll((key, value) -> value);
        MapViews.rehearse(sample);
    }

    /** A call that is still at work on stripes that {@link #clear} has dropped takes effect just before that clear. */
    private volatile IndexedChain[] stripes;

    private final MapViews<K, V> views = new MapViews<>(this, this::entries, false, false);

    /** Makes an empty map. */
    public HarrisHashMap() {
        this(0);
    }

    /**
     * Makes an empty map that allocates room for its entries when the first ones arrive.
     *
     * @param expectedSize how many entries to make room for
     * @throws IllegalArgumentException if {@code expectedSize} is negative
     */
    public HarrisHashMap(int expectedSize) {
        if (expectedSize < 0) {
            throw new IllegalArgumentException("the expected size must not be negative, but is " + expectedSize);
        }
        stripes = newStripes(expectedSize);
    }

    private static IndexedChain[] newStripes(int expectedSize) {
        IndexedChain[] fresh = new IndexedChain[1 << (Integer.SIZE - IndexedChain.ORDER_BITS)];
        Arrays.setAll(fresh, stripe -> new IndexedChain(expectedSize / fresh.length));
        return fresh;
    }

    /**
     * Returns the number of stripes, which is constant for a map but may differ between releases.
     *
     * @return a small positive number
     */
    public int stripes() {
        return stripes.length;
    }

    /**
     * Returns a key's stripe. Updates in different stripes never make each other retry.
     *
     * @param key the key
     * @return a number from 0 up to but not including {@link #stripes()}, which is the same for equal keys
     */
    public int stripeOf(Object key) {
        return hash(key) >>> IndexedChain.ORDER_BITS;
    }

    /**
     * Makes a single attempt to change a key's value. It may fail because a rival has updated the same stripe during
     * the call, even if the value is the expected one. Its memory effects are those of any other update.
     *
     * @param key the key
     * @param expected the value that it must have, compared by identity; or null if it must be absent
     * @param update its new value, or null to leave it absent
     * @return whether the attempt took effect
     */
    public boolean tryUpdate(K key, @Nullable V expected, @Nullable V update) {
        int hash = hash(key);
        return stripe(hash, update != null).tryExchange(hash & ORDER_MASK, key, expected, update) == expected;
    }

    @Override
    public @Nullable V get(Object key) {
        int hash = hash(key);
        return cast(stripe(hash, false).get(hash & ORDER_MASK, key));
    }

    @Override
    public boolean containsKey(Object key) {
        return get(key) != null;
    }

    @Override
    public boolean containsValue(Object value) {
        return values().contains(value);
    }

    @Override
    public @Nullable V put(K key, V value) {
        return exchange(key, HarrisChain.ANY, Objects.requireNonNull(value, "value"));
    }

    @Override
    public @Nullable V putIfAbsent(K key, V value) {
        return exchange(key, null, Objects.requireNonNull(value, "value"));
    }

    @Override
    public @Nullable V replace(K key, V value) {
        return exchange(key, HarrisChain.PRESENT, Objects.requireNonNull(value, "value"));
    }

    @Override
    public boolean replace(K key, V oldValue, V newValue) {
        Objects.requireNonNull(oldValue, "oldValue");
        return exchangeIfEqual(key, oldValue, Objects.requireNonNull(newValue, "newValue"));
    }

    @Override
    public @Nullable V remove(Object key) {
        return exchange(key, HarrisChain.PRESENT, null);
    }

    @Override
    public boolean remove(Object key, @Nullable Object value) {
        Objects.requireNonNull(key, "key");
        return value != null && exchangeIfEqual(key, value, null);
    }

    /** Returns the number of entries in constant time. While the map changes it is an estimate, but 0 only if it was. */
    @Override
    public int size() {
        return HarrisChain.size(stripes);
    }

    /** Removes all the entries in one atomic step, which works even if the heap is full. */
    @Override
    public void clear() {
        stripes = NONE;
    }

    @Override
    public Set<K> keySet() {
        return views.keySet();
    }

    @Override
    public Collection<V> values() {
        return views.values();
    }

    @Override
    public Set<Entry<K, V>> entrySet() {
        return views.entrySet();
    }

    @SuppressWarnings("unchecked")
    private Iterator<Entry<K, V>> entries() {
        return new HarrisChain.Walk<>((key, value) -> Map.entry((K) key, (V) value), stripes);
    }

    private @Nullable V exchange(Object key, @Nullable Object expected, @Nullable V update) {
        int hash = hash(key);
        return cast(stripe(hash, update != null).exchange(hash & ORDER_MASK, key, expected, update));
    }

    private boolean exchangeIfEqual(Object key, Object value, @Nullable V update) {
        Object expected = value;
        while (true) {
            Object found = exchange(key, expected, update);
            if (found == expected) {
                return true;
            }
            if (found == null || !value.equals(found)) {
                return false;
            }
            expected = found;
        }
    }

    private IndexedChain stripe(int hash, boolean mayInsert) {
        IndexedChain[] current;
        while ((current = stripes) == NONE && mayInsert) {
            STRIPES.compareAndSet(this, NONE, newStripes(0));
        }
        return current[hash >>> IndexedChain.ORDER_BITS];
    }

    private static int hash(Object key) {
        int code = Objects.requireNonNull(key, "key").hashCode();
        return (int) (((code ^ (code >>> 16)) * GOLDEN) >>> Integer.SIZE);
    }

    @SuppressWarnings("unchecked")
    private @Nullable V cast(@Nullable Object value) {
        return (V) value;
    }
}
