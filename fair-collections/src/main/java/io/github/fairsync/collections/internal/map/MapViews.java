package io.github.fairsync.collections.internal.map;

import io.github.fairsync.collections.internal.RemovingIterator;
import java.io.InvalidObjectException;
import java.io.Serial;
import java.io.Serializable;
import java.util.AbstractCollection;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.Map.Entry;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The live views of a concurrent map. They only read its entries, and make every change through its methods. A removal
 * that was chosen by looking at a value happens only if the key still has that value. Any thread may use a view.
 *
 * <p>A view is serializable if its map is. It is written as itself and not as a proxy, because a member that refers to the
 * view would be given the proxy. So streams name the classes of the views and their fields.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public final class MapViews<K, V> {
    private final Keys<K, V> keySet;
    private final Collection<V> values;
    private final Set<Entry<K, V>> entrySet;

    /**
     * Makes the views of a map.
     *
     * @param entries a weakly consistent source of its entries
     * @param ordered whether that has an order
     * @param addsEntries whether the entry set has an {@code add}
     */
    public MapViews(ConcurrentMap<K, V> map, Iterable<Entry<K, V>> entries, boolean ordered, boolean addsEntries) {
        keySet = new Keys<>(map, entries, ordered, null);
        values = new Values<>(map, entries, ordered);
        entrySet = new Entries<>(map, entries, ordered, addsEntries);
    }

    /** Links the lambdas of the views, for the initializer of a map's class. It empties the map. */
    public static void rehearse(Map<?, ?> sample) {
        Objects.requireNonNull(sample.values().iterator());
        sample.values().removeAll(Set.of());
        sample.values().retainAll(Set.of());
    }

    /** Returns a view of the keys. */
    public Set<K> keySet() {
        return keySet;
    }

    /** Returns a view of the keys, whose {@code add} gives an absent key this value. */
    public Set<K> keySet(V mappedValue) {
        return new Keys<>(keySet.map, keySet.entries(), keySet.ordered, mappedValue);
    }

    /** Returns a view of the values. */
    public Collection<V> values() {
        return values;
    }

    /** Returns a view of the entries. */
    public Set<Entry<K, V>> entrySet() {
        return entrySet;
    }

    /** Which view a stream of version 0.2 holds. */
    private enum Kind {
        KEYS,
        VALUES,
        ENTRIES
    }

    /** What a stream of version 0.2 holds in the place of a view. */
    @SuppressWarnings({"serial", "UnusedNestedClass"}) // only streams name it
    private record ViewForm(
            Kind kind, ConcurrentMap<?, ?> map, @Nullable Object mappedValue) implements Serializable {
        @Serial
        @SuppressWarnings("unchecked")
        private Object readResolve() throws InvalidObjectException {
            if (kind == null || map == null) {
                throw new InvalidObjectException("a view must have a kind and a map");
            }
            if (mappedValue != null) {
                return new Keys<>((ConcurrentMap<Object, Object>) map, null, false, mappedValue);
            }
            if (kind == Kind.VALUES) {
                return map.values();
            }
            return kind == Kind.KEYS ? map.keySet() : map.entrySet();
        }
    }

    @SuppressWarnings("serial") // the map is as serializable as its owner makes it
    private abstract static class View<K, V, T> extends AbstractCollection<T> implements Serializable {
        @Serial
        private static final long serialVersionUID = 1L;

        final ConcurrentMap<K, V> map;
        final boolean ordered;

        /** Null in a view that was read from a stream, which goes through the map's own entry set. */
        private final transient @Nullable Iterable<Entry<K, V>> entries;

        View(ConcurrentMap<K, V> map, @Nullable Iterable<Entry<K, V>> entries, boolean ordered) {
            this.map = map;
            this.entries = entries;
            this.ordered = ordered;
        }

        /** Returns what this view shows of an entry. */
        abstract T present(Entry<K, V> entry);

        final Iterable<Entry<K, V>> entries() {
            return entries != null ? entries : map.entrySet();
        }

        @Override
        public final Iterator<T> iterator() {
            return new RemovingIterator<Entry<K, V>, T>(
                    entries().iterator(), this::present, entry -> map.remove(entry.getKey()));
        }

        @Override
        public final Spliterator<T> spliterator() {
            int order = ordered ? Spliterator.ORDERED : 0;
            int distinct = this instanceof Set ? Spliterator.DISTINCT : 0;
            return Spliterators.spliterator(this, Spliterator.CONCURRENT | Spliterator.NONNULL | order | distinct);
        }

        @Override
        public final int size() {
            return map.size();
        }

        @Override
        public final boolean isEmpty() {
            return map.isEmpty();
        }

        @Override
        public final void clear() {
            map.clear();
        }

        /** Removes an entry that has been chosen by what this view shows of it. */
        boolean removeChosen(Entry<K, V> entry) {
            return map.remove(entry.getKey(), entry.getValue());
        }

        @Override
        public final boolean removeIf(Predicate<? super T> filter) {
            Objects.requireNonNull(filter, "filter");
            boolean changed = false;
            for (Entry<K, V> entry : entries()) {
                changed |= filter.test(present(entry)) && removeChosen(entry);
            }
            return changed;
        }

        /** A set asks the other collection only where that is a set and the larger, since a list would be slow to answer. */
        @Override
        public final boolean removeAll(Collection<?> others) {
            Objects.requireNonNull(others, "others");
            if (!(this instanceof Set) || (others instanceof Set && others.size() > size())) {
                return removeIf(others::contains);
            }
            boolean changed = false;
            for (Object other : others) {
                changed |= remove(other);
            }
            return changed;
        }

        @Override
        public final boolean retainAll(Collection<?> others) {
            return removeIf(Predicate.not(Objects.requireNonNull(others, "others")::contains));
        }

        /** A {@code readObject} here would hide the caller's class loader from the map's elements. */
        @Serial
        final Object readResolve() throws InvalidObjectException {
            if (map == null) {
                throw new InvalidObjectException("a view must have a map");
            }
            return this;
        }
    }

    private abstract static class SetView<K, V, T> extends View<K, V, T> implements Set<T> {
        @Serial
        private static final long serialVersionUID = 1L;

        SetView(ConcurrentMap<K, V> map, @Nullable Iterable<Entry<K, V>> entries, boolean ordered) {
            super(map, entries, ordered);
        }

        @Override
        public final boolean equals(@Nullable Object other) {
            try {
                return other == this || (other instanceof Set<?> set && set.size() == size() && containsAll(set));
            } catch (ClassCastException | NullPointerException e) {
                return false; // the other set has an element that this one cannot have
            }
        }

        @Override
        public final int hashCode() {
            int sum = 0;
            for (T member : this) {
                sum += member.hashCode();
            }
            return sum;
        }
    }

    @SuppressWarnings("serial") // the value is as serializable as its owner makes it
    private static final class Keys<K, V> extends SetView<K, V, K> {
        @Serial
        private static final long serialVersionUID = 1L;

        private final @Nullable V mappedValue;

        Keys(ConcurrentMap<K, V> map, @Nullable Iterable<Entry<K, V>> entries, boolean ordered, @Nullable V value) {
            super(map, entries, ordered);
            mappedValue = value;
        }

        @Override
        K present(Entry<K, V> entry) {
            return entry.getKey();
        }

        @Override
        boolean removeChosen(Entry<K, V> entry) {
            return remove(entry.getKey());
        }

        @Override
        public boolean add(K key) {
            return mappedValue == null ? super.add(key) : map.putIfAbsent(key, mappedValue) == null;
        }

        @Override
        public boolean contains(Object key) {
            return map.containsKey(key);
        }

        @Override
        public boolean remove(Object key) {
            return map.remove(key) != null;
        }
    }

    private static final class Entries<K, V> extends SetView<K, V, Entry<K, V>> {
        @Serial
        private static final long serialVersionUID = 1L;

        private final boolean adds;

        Entries(ConcurrentMap<K, V> map, Iterable<Entry<K, V>> entries, boolean ordered, boolean adds) {
            super(map, entries, ordered);
            this.adds = adds;
        }

        /** Returns a snapshot of the entry, whose {@code setValue} also writes to the map. */
        @Override
        @SuppressWarnings("serial")
        Entry<K, V> present(Entry<K, V> entry) {
            return new AbstractMap.SimpleEntry<>(entry) {
                @Override
                public V setValue(V update) {
                    map.put(getKey(), update);
                    return super.setValue(update);
                }

                /** Keeps the whole map out of a stream. */
                @Serial
                private Object writeReplace() {
                    return new AbstractMap.SimpleEntry<>(this);
                }
            };
        }

        /** Puts the entry, and returns whether its key was absent. */
        @Override
        public boolean add(Entry<K, V> entry) {
            return adds ? map.put(entry.getKey(), entry.getValue()) == null : super.add(entry);
        }

        @Override
        public boolean contains(@Nullable Object other) {
            return other instanceof Entry<?, ?> entry
                    && isComplete(entry)
                    && entry.getValue().equals(map.get(entry.getKey()));
        }

        @Override
        public boolean remove(@Nullable Object other) {
            return other instanceof Entry<?, ?> entry
                    && isComplete(entry)
                    && map.remove(entry.getKey(), entry.getValue());
        }

        private static boolean isComplete(Entry<?, ?> entry) {
            return entry.getKey() != null && entry.getValue() != null;
        }
    }

    private static final class Values<K, V> extends View<K, V, V> {
        @Serial
        private static final long serialVersionUID = 1L;

        Values(ConcurrentMap<K, V> map, Iterable<Entry<K, V>> entries, boolean ordered) {
            super(map, entries, ordered);
        }

        @Override
        V present(Entry<K, V> entry) {
            return entry.getValue();
        }

        @Override
        public boolean contains(Object value) {
            return super.contains(Objects.requireNonNull(value, "value"));
        }

        @Override
        public boolean remove(@Nullable Object value) {
            for (Entry<K, V> entry : entries()) {
                if (Objects.equals(value, entry.getValue()) && removeChosen(entry)) {
                    return true;
                }
            }
            return false;
        }
    }
}
