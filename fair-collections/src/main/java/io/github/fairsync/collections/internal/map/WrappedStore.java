package io.github.fairsync.collections.internal.map;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.platform.Carriers;
import io.github.fairsync.core.internal.ring.Passage;
import io.github.fairsync.core.internal.ring.WordRing;
import java.util.Iterator;
import java.util.Map;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the values in a caller's map, so the table holds only the keys that are being updated. Nothing is known of which
 * keys contend inside that map, so each write to it passes one ring. Functions run outside the ring.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public final class WrappedStore<K, V> extends MapStore<K, V> {
    static {
        // A lambda that runs out of stack as it is linked can stay broken, so link them now.
        WrappedStore<String, String> sample = of(new ConcurrentHashMap<>(), Fairness.strict());
        sample.write(MapWrite.ALWAYS, "", null, "");
        sample.applyPinned(MapWrite.ALWAYS, "", null, "");
    }

    private final ConcurrentMap<K, V> base;
    private final Passage passage;

    private WrappedStore(ConcurrentMap<K, V> base, Ring ring, Congestion congestion) {
        super(0, base instanceof SortedMap<?, ?> sorted ? KeyRules.of(sorted) : KeyRules.HASHED, congestion);
        this.base = base;
        this.passage = Passage.through(ring);
    }

    /** Puts a map in a ring of its own. */
    public static <K, V> WrappedStore<K, V> of(ConcurrentMap<K, V> base, Fairness fairness) {
        return of(base, new MapRing(fairness));
    }

    /** Puts a map in any ring. A thread exits that ring under its key's lock, so it pauses for both afterwards. */
    public static <K, V> WrappedStore<K, V> of(ConcurrentMap<K, V> base, Ring ring) {
        return new WrappedStore<>(
                base, ring, ring instanceof WordRing own ? own.congestion() : new Congestion(Fairness.strict()));
    }

    @Override
    public @Nullable V get(Object key) {
        return base.get(key);
    }

    @Override
    public long count() {
        return base instanceof ConcurrentHashMap<?, ?> large ? large.mappingCount() : base.size();
    }

    @Override
    public boolean isEmpty() {
        return base.isEmpty();
    }

    @Override
    public boolean containsValue(Object value) {
        return base.containsValue(value);
    }

    @Override
    public boolean isOrdered() {
        return base instanceof SortedMap;
    }

    @Override
    public Iterator<Map.Entry<K, V>> iterator() {
        return base.entrySet().iterator();
    }

    /** A load that has left the table before the first walk comes to it has reached the map before the second. */
    @Override
    public void clear() {
        try {
            super.clear();
            for (K key : base.keySet()) {
                write(MapWrite.IF_PRESENT, key, null, null);
            }
        } catch (OutOfMemoryError e) {
            base.clear(); // locking a key takes heap here, and clearing is how a program gets that back
        }
    }

    @Override
    @Nullable
    V read(KeyEntry entry, K key) {
        Object outer = entry.enter(false);
        try {
            return base.get(key);
        } finally {
            entry.exit(outer);
        }
    }

    @Override
    @SuppressWarnings("NullAway") // javac 17 hides the nullable bound of a method in another module
    @Nullable
    V write(KeyEntry entry, MapWrite write, K key, @Nullable V expected, @Nullable V update) {
        Object outer = entry.enter(false);
        try {
            return passage.<@Nullable V>guard(this, () -> applyOnCarrier(write, key, expected, update));
        } finally {
            entry.exit(outer);
        }
    }

    /**
     * From Java 24 on, a virtual thread that meets a rival at one of {@code ConcurrentHashMap}'s monitors would unmount
     * while it holds its key, and pinned waiters could then keep it from a carrier for ever.
     */
    private @Nullable V applyOnCarrier(MapWrite write, K key, @Nullable V expected, @Nullable V update) {
        if (!(base instanceof ConcurrentHashMap
                && Carriers.isVirtual()
                && Runtime.version().feature() >= 24)) {
            return apply(write, key, expected, update);
        }
        return applyPinned(write, key, expected, update);
    }

    private @Nullable V applyPinned(MapWrite write, K key, @Nullable V expected, @Nullable V update) {
        AtomicReference<@Nullable V> result = new AtomicReference<>();
        Carriers.runPinned(() -> result.set(apply(write, key, expected, update)));
        return result.get();
    }

    /** Hides a pending interrupt from the map: {@code NonBlockingHashMap} may sleep as it grows, and swallow it. */
    private @Nullable V apply(MapWrite write, K key, @Nullable V expected, @Nullable V update) {
        boolean interrupted = Thread.interrupted();
        try {
            return write.applyTo(base, key, expected, update);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private static final class MapRing extends WordRing {
        MapRing(Fairness fairness) {
            super(fairness);
        }
    }
}
