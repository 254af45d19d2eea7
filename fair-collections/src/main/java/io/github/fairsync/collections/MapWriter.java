package io.github.fairsync.collections;

import io.github.fairsync.collections.nonblocking.HarrisHashMap;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.core.internal.nesting.Nesting;
import io.github.fairsync.core.internal.ring.Passage;
import io.github.fairsync.core.internal.ring.WordRing;
import io.github.fairsync.core.internal.sideline.Congestion;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Takes the updates of a {@link FairMap} through its rings.
 *
 * <p>An update retries only when a rival's update of the same stripe takes effect or tidies up, and all of those pass
 * the same ring, which bounds them. Under {@link Fairness#onContention()} each rival may also have one update under way
 * outside the ring, begun while it was idle. A function never runs in a doorway, so that is the only addition to its
 * attempts.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
abstract class MapWriter<K, V> {
    final ConcurrentMap<K, V> base;
    private final AtomicReference<@Nullable Loads<K>> loads = new AtomicReference<>();

    private MapWriter(ConcurrentMap<K, V> base) {
        this.base = base;
    }

    abstract Ring ringOf(K key);

    /** Makes a write in its key's ring, and returns what {@link MapWrite#applyTo} does. */
    abstract @Nullable V write(MapWrite write, K key, @Nullable V expected, @Nullable V update);

    /** From inside the ring, sets a key's value unless it has changed from {@code current}. Null stands for absent. */
    abstract boolean replace(K key, @Nullable V current, @Nullable V update);

    /** Replaces a key's value with a function of it, and returns the result. Null stands for an absent key. */
    final @Nullable V remap(K key, Remapping<V> function) {
        Ring ring = ringOf(key);
        return Passage.through(ring).guard(this, () -> {
            while (true) {
                V current = base.get(key);
                V update = function.apply(current);
                if ((current == null && update == null) || replace(key, current, update)) {
                    return update;
                }
            }
        });
    }

    /** Gives an absent key a value, unless one of the loaders ahead of this one does. */
    final @Nullable V load(K key, Function<? super K, ? extends @Nullable V> loader) {
        Nesting.requireOutside(this);
        if (loads.get() == null) {
            loads.compareAndSet(null, new Loads<>());
        }
        return Objects.requireNonNull(loads.get()).run(key, () -> loadInTurn(key, loader));
    }

    private @Nullable V loadInTurn(K key, Function<? super K, ? extends @Nullable V> loader) {
        V present = base.get(key);
        if (present != null) {
            return present;
        }
        V loaded = loader.apply(key);
        if (loaded == null) {
            return null;
        }
        V rival = write(MapWrite.IF_ABSENT, key, null, loaded);
        return rival != null ? rival : loaded;
    }

    /** Gives a key's next value from its current one. */
    interface Remapping<V> {
        @Nullable
        V apply(@Nullable V current);
    }

    /** Writes to our own table, with a ring for each stripe. A ring is made when it is first entered. */
    static final class Striped<K, V> extends MapWriter<K, V> {
        private final HarrisHashMap<K, V> table;
        private final Fairness fairness;
        private final AtomicReferenceArray<@Nullable MapRing> rings;
        private final Congestion congestion;

        /** How many single attempts a doorway holds. */
        private final int attempts;

        Striped(HarrisHashMap<K, V> table, Fairness fairness) {
            super(table);
            this.table = table;
            this.fairness = fairness;
            this.congestion = new Congestion(fairness);
            this.rings = new AtomicReferenceArray<>(table.stripes());
            this.attempts = Passage.attemptsOf(fairness);
        }

        @Override
        Ring ringOf(K key) {
            return ring(table.stripeOf(key));
        }

        @Override
        @Nullable
        V write(MapWrite write, K key, @Nullable V expected, @Nullable V update) {
            int stripe = table.stripeOf(key);
            if (hasInertEquals(key) && hasInertEquals(expected) && !Nesting.isNested()) {
                return write(stripe, null, write, key, expected, update);
            }
            Nesting call = Nesting.begin(this);
            try {
                return write(stripe, call, write, key, expected, update);
            } finally {
                call.end();
            }
        }

        private @Nullable V write(
                int stripe, @Nullable Nesting call, MapWrite write, K key, @Nullable V expected, @Nullable V update) {
            for (int left = attempts; left > 0 && isIdle(stripe); left--) {
                V current = table.get(key);
                if (!write.appliesTo(current, expected)) {
                    return write == MapWrite.IF_EQUAL ? null : current;
                }
                if (table.tryUpdate(key, current, update)) {
                    return current;
                }
            }
            MapRing ring = ring(stripe);
            if (call != null) {
                return Passage.through(ring)
                        .<@Nullable V>guard(ring, () -> write.applyTo(table, key, expected, update));
            }
            ring.enter();
            try {
                return write.applyTo(table, key, expected, update);
            } finally {
                ring.exit();
            }
        }

        /** Compares by identity, since equal values may still differ. A rival on another key costs no second run. */
        @Override
        boolean replace(K key, @Nullable V current, @Nullable V update) {
            while (!table.tryUpdate(key, current, update)) {
                if (table.get(key) != current) {
                    return false;
                }
            }
            return true;
        }

        private boolean isIdle(int stripe) {
            MapRing ring = rings.get(stripe);
            return ring == null || ring.isIdle();
        }

        private MapRing ring(int stripe) {
            MapRing ring = rings.get(stripe);
            if (ring != null) {
                return ring;
            }
            rings.compareAndSet(stripe, null, new MapRing(fairness, congestion));
            return Objects.requireNonNull(rings.get(stripe));
        }

        /** Whether an object's {@code hashCode} and {@code equals} are known to run none of the caller's code. */
        private static boolean hasInertEquals(@Nullable Object object) {
            return object == null
                    || object instanceof String
                    || object instanceof Integer
                    || object instanceof Long
                    || object instanceof UUID
                    || object instanceof Enum
                    || object instanceof Class;
        }
    }

    /** Writes to a caller's map. Nothing is known of which of its keys contend, so it has one ring. */
    static final class Wrapping<K, V> extends MapWriter<K, V> {
        private final Ring ring;

        Wrapping(ConcurrentMap<K, V> base, Ring ring) {
            super(base);
            this.ring = ring;
        }

        @Override
        Ring ringOf(K key) {
            return ring;
        }

        @Override
        @Nullable
        V write(MapWrite write, K key, @Nullable V expected, @Nullable V update) {
            return Passage.through(ring).guard(this, () -> {
                return apply(write, key, expected, update);
            });
        }

        /** Compares by identity where the map is known to hand back the very object that it holds. */
        @Override
        boolean replace(K key, @Nullable V current, @Nullable V update) {
            if (current == null) {
                return apply(MapWrite.IF_ABSENT, key, null, update) == null;
            }
            if (!(base instanceof ConcurrentHashMap || base instanceof ConcurrentSkipListMap)) {
                return apply(MapWrite.IF_EQUAL, key, current, update) != null;
            }
            boolean[] unchanged = new boolean[1];
            base.compute(key, (same, found) -> {
                unchanged[0] = found == current;
                return unchanged[0] ? update : found;
            });
            return unchanged[0];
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
    }

    static final class MapRing extends WordRing {
        MapRing(Fairness fairness, Congestion congestion) {
            super(fairness, congestion);
        }
    }
}
