package io.github.fairsync.collections.internal.queue;

import java.util.Iterator;

/**
 * A weakly consistent iterator whose removal tells whether this thread, and no other, took the element.
 *
 * @param <E> the type of the elements
 */
interface Cursor<E> extends Iterator<E> {
    /**
     * Removes the element that {@link #next()} returned last, unless it has gone already.
     *
     * @return whether this call removed it
     * @throws IllegalStateException if there has been no call of {@code next} since the last removal
     */
    boolean tryRemove();
}
