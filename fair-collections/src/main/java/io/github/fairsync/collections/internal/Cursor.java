package io.github.fairsync.collections.internal;

import java.util.Iterator;
import java.util.function.Predicate;

/**
 * A weakly consistent iterator whose removal tells whether this thread, and no other, took the element.
 *
 * @param <E> the type of the elements
 */
public interface Cursor<E> extends Iterator<E> {
    /**
     * Removes the element that {@link #next()} returned last, unless it has gone already.
     *
     * @return whether this call removed it
     * @throws IllegalStateException if there has been no call of {@code next} since the last removal
     */
    boolean tryRemove();

    @Override
    default void remove() {
        tryRemove();
    }

    /** Removes the next match that no other thread takes first. */
    default boolean removeFirst(Predicate<? super E> filter) {
        while (hasNext()) {
            if (filter.test(next()) && tryRemove()) {
                return true;
            }
        }
        return false;
    }

    /** Removes all further matches, and returns whether this thread took any. */
    default boolean removeAll(Predicate<? super E> filter) {
        boolean removed = false;
        while (removeFirst(filter)) {
            removed = true;
        }
        return removed;
    }
}
