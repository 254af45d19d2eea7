package io.github.fairsync.collections.internal.map;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Comparator;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** How a table tells its keys apart. It is immutable, and all its methods but the factory may run callers' code. */
final class KeyRules {
    /** By {@code hashCode} and {@code equals}. */
    static final KeyRules HASHED = new KeyRules(null);

    @SuppressWarnings({"unchecked", "UnnecessaryLambda"})
    private static final Comparator<Object> NATURAL = (left, right) -> ((Comparable<Object>) left).compareTo(right);

    /** Finds all keys equal, since none is null. */
    private static final Comparator<Object> UNORDERED = Comparator.nullsFirst(null);

    /** If not null, it alone says which keys are the same, and so they all count as having one hash code. */
    private final @Nullable Comparator<Object> comparator;

    private KeyRules(@Nullable Comparator<Object> comparator) {
        this.comparator = comparator;
    }

    /** Returns the rules that a sorted map has. */
    @SuppressWarnings("unchecked")
    static KeyRules of(SortedMap<?, ?> map) {
        Comparator<Object> comparator = (Comparator<Object>) map.comparator();
        return new KeyRules(comparator == null ? NATURAL : comparator);
    }

    int hash(Object key) {
        return comparator == null ? key.hashCode() : 0;
    }

    /** Compares two keys that have one hash code. */
    boolean isSame(Object key, Object other) {
        return key == other || (comparator == null ? key.equals(other) : comparator.compare(key, other) == 0);
    }

    boolean isOpenEntryOf(Object key, KeyEntry entry) {
        return !entry.isClosed() && isSame(key, entry.key());
    }

    /** Returns the {@link SkipList#keyClass} of the list that a key belongs in. */
    @Nullable
    Class<?> sortedClassOf(Object key) {
        Class<?> type = key.getClass();
        return comparator == null && key instanceof Comparable && comparesWith(type, type) ? type : null;
    }

    SkipList newList(@Nullable Class<?> keyClass) {
        if (comparator != null) {
            return new SkipList(null, comparator);
        }
        return new SkipList(keyClass, keyClass == null ? UNORDERED : NATURAL);
    }

    /** Whether a type is declared comparable with all instances of a class. A generic target might refuse some. */
    private static boolean comparesWith(@Nullable Type type, Class<?> keyClass) {
        if (type instanceof ParameterizedType generic) {
            if (generic.getRawType() != Comparable.class) {
                return comparesWith(generic.getRawType(), keyClass);
            }
            return generic.getActualTypeArguments()[0] instanceof Class<?> target && target.isAssignableFrom(keyClass);
        }
        if (!(type instanceof Class<?> plain)) {
            return false;
        }
        for (Type implemented : plain.getGenericInterfaces()) {
            if (comparesWith(implemented, keyClass)) {
                return true;
            }
        }
        return comparesWith(plain.getGenericSuperclass(), keyClass);
    }
}
