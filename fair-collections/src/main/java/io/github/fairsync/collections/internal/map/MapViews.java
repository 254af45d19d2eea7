package io.github.fairsync.collections.internal.map;

import io.github.fairsync.collections.internal.RemovingIterator;
import java.io.InvalidObjectException;
import java.io.Serial;
import java.io.Serializable;
import java.util.AbstractCollection;
import java.util.AbstractSet;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map.Entry;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The live views of a concurrent map. They only read its entries, and make every change through its methods. A removal
 * that was chosen by looking at a value happens only if the key still has that value. A view is serializable if its
 * map is. Any thread may use one.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public final class MapViews<K, V> {
    private final ConcurrentMap<K, V> map;
    private final Iterable<Entry<K, V>> entries;
    private final int characteristics;
    private final Set<K> keySet = new Keys(null);
    private final Collection<V> values = new Values();
    private final Set<Entry<K, V>> entrySet;

    /**
     * Makes the views of a map.
     *
     * @param entries a weakly consistent source of its entries
     * @param ordered whether that has an order
     * @param addsEntries whether the entry set has an {@code add}
     */
    public MapViews(ConcurrentMap<K, V> map, Iterable<Entry<K, V>> entries, boolean ordered, boolean addsEntries) {
        this.entrySet = new Entries(addsEntries);
        this.map = map;
        this.entries = entries;
        this.characteristics = Spliterator.CONCURRENT | Spliterator.NONNULL | (ordered ? Spliterator.ORDERED : 0);
    }

    /** Returns a view of the keys. */
    public Set<K> keySet() {
        return keySet;
    }

    /** Returns a view of the keys, whose {@code add} gives an absent key this value. */
    public Set<K> keySet(V mappedValue) {
        return new Keys(mappedValue);
    }

    /** Returns a view of the values. */
    public Collection<V> values() {
        return values;
    }

    /** Returns a view of the entries. */
    public Set<Entry<K, V>> entrySet() {
        return entrySet;
    }

    private <T> Iterator<T> iterate(Function<Entry<K, V>, T> presenter) {
        return new RemovingIterator<Entry<K, V>, T>(entries.iterator(), presenter, entry -> map.remove(entry.getKey()));
    }

    private boolean removeEntries(Predicate<Entry<K, V>> filter) {
        boolean changed = false;
        for (Entry<K, V> entry : entries) {
            changed |= filter.test(entry) && map.remove(entry.getKey(), entry.getValue());
        }
        return changed;
    }

    /** Which view a stream holds. Streams name this type, its constants and {@link ViewForm}. */
    private enum Kind {
        KEYS,
        VALUES,
        ENTRIES
    }

    /** What a stream holds in the place of a view. */
    @SuppressWarnings("serial") // the map and the value are as serializable as their owner makes them
    private record ViewForm(
            Kind kind, ConcurrentMap<?, ?> map, @Nullable Object mappedValue) implements Serializable {
        @Serial
        @SuppressWarnings("unchecked")
        private Object readResolve() throws InvalidObjectException {
            if (kind == null || map == null) {
                throw new InvalidObjectException("a view must have a kind and a map");
            }
            ConcurrentMap<Object, Object> any = (ConcurrentMap<Object, Object>) map;
            if (mappedValue != null) {
                return new MapViews<>(any, any.entrySet(), false, false).keySet(mappedValue);
            }
            if (kind == Kind.VALUES) {
                return any.values();
            }
            return kind == Kind.KEYS ? any.keySet() : any.entrySet();
        }
    }

    @SuppressWarnings("serial") // each is written as its form
    private abstract class SetView<T> extends AbstractSet<T> implements Serializable {
        /** Asks the other collection only where it is a set and the larger, since a list would be slow to answer. */
        @Override
        public boolean removeAll(Collection<?> others) {
            if (Objects.requireNonNull(others, "others") instanceof Set && others.size() > size()) {
                return removeIf(others::contains);
            }
            boolean changed = false;
            for (Object other : others) {
                changed |= remove(other);
            }
            return changed;
        }

        @Override
        public int size() {
            return map.size();
        }

        @Override
        public boolean isEmpty() {
            return map.isEmpty();
        }

        @Override
        public void clear() {
            map.clear();
        }

        @Override
        public Spliterator<T> spliterator() {
            return Spliterators.spliterator(this, characteristics | Spliterator.DISTINCT);
        }
    }

    @SuppressWarnings("serial")
    private final class Keys extends SetView<K> {
        private final @Nullable V mappedValue;

        Keys(@Nullable V mappedValue) {
            this.mappedValue = mappedValue;
        }

        @Override
        public boolean add(K key) {
            return mappedValue == null ? super.add(key) : map.putIfAbsent(key, mappedValue) == null;
        }

        @Serial
        private Object writeReplace() {
            return new ViewForm(Kind.KEYS, map, mappedValue);
        }

        @Override
        public Iterator<K> iterator() {
            return iterate(Entry::getKey);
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

    @SuppressWarnings("serial")
    private final class Entries extends SetView<Entry<K, V>> {
        private final boolean adds;

        Entries(boolean adds) {
            this.adds = adds;
        }

        /** Puts the entry, and returns whether its key was absent. */
        @Override
        public boolean add(Entry<K, V> entry) {
            return adds ? map.put(entry.getKey(), entry.getValue()) == null : super.add(entry);
        }

        @Serial
        private Object writeReplace() {
            return new ViewForm(Kind.ENTRIES, map, null);
        }

        @Override
        public Iterator<Entry<K, V>> iterator() {
            return iterate(LiveEntry::new);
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

        @Override
        public boolean removeIf(Predicate<? super Entry<K, V>> filter) {
            Objects.requireNonNull(filter, "filter");
            return removeEntries(entry -> filter.test(new LiveEntry(entry)));
        }

        @Override
        public boolean retainAll(Collection<?> others) {
            return removeIf(Predicate.not(Objects.requireNonNull(others, "others")::contains));
        }

        private boolean isComplete(Entry<?, ?> entry) {
            return entry.getKey() != null && entry.getValue() != null;
        }
    }

    @SuppressWarnings("serial")
    private final class Values extends AbstractCollection<V> implements Serializable {
        @Serial
        private Object writeReplace() {
            return new ViewForm(Kind.VALUES, map, null);
        }

        @Override
        public Iterator<V> iterator() {
            return iterate(Entry::getValue);
        }

        @Override
        public int size() {
            return map.size();
        }

        @Override
        public boolean isEmpty() {
            return map.isEmpty();
        }

        @Override
        public void clear() {
            map.clear();
        }

        @Override
        public boolean contains(Object value) {
            return super.contains(Objects.requireNonNull(value, "value"));
        }

        @Override
        public boolean remove(@Nullable Object value) {
            if (value != null) {
                for (Entry<K, V> entry : entries) {
                    if (value.equals(entry.getValue()) && map.remove(entry.getKey(), entry.getValue())) {
                        return true;
                    }
                }
            }
            return false;
        }

        @Override
        public boolean removeIf(Predicate<? super V> filter) {
            Objects.requireNonNull(filter, "filter");
            return removeEntries(entry -> filter.test(entry.getValue()));
        }

        @Override
        public boolean removeAll(Collection<?> others) {
            return removeIf(Objects.requireNonNull(others, "others")::contains);
        }

        @Override
        public boolean retainAll(Collection<?> others) {
            return removeIf(Predicate.not(Objects.requireNonNull(others, "others")::contains));
        }

        @Override
        public Spliterator<V> spliterator() {
            return Spliterators.spliterator(this, characteristics);
        }
    }

    /** A snapshot of an entry, whose {@code setValue} also writes to the map. */
    private final class LiveEntry implements Entry<K, V> {
        private final K key;
        private V value;

        LiveEntry(Entry<K, V> entry) {
            key = entry.getKey();
            value = entry.getValue();
        }

        @Override
        public K getKey() {
            return key;
        }

        @Override
        public V getValue() {
            return value;
        }

        @Override
        public V setValue(V update) {
            map.put(key, update);
            V previous = value;
            value = update;
            return previous;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Entry<?, ?> entry && key.equals(entry.getKey()) && value.equals(entry.getValue());
        }

        @Override
        public int hashCode() {
            return key.hashCode() ^ value.hashCode();
        }

        @Override
        public String toString() {
            return key + "=" + value;
        }
    }
}
