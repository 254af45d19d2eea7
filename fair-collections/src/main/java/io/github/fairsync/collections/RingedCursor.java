package io.github.fairsync.collections;

import io.github.fairsync.collections.internal.Cursor;
import io.github.fairsync.core.Ring;
import java.util.Iterator;
import java.util.function.Predicate;

/** Searches a non-blocking structure outside its ring, and passes the ring for each removal. */
final class RingedCursor<E> implements Iterator<E> {
    private final Cursor<E> cursor;
    private final Ring ring;

    RingedCursor(Cursor<E> cursor, Ring ring) {
        this.cursor = cursor;
        this.ring = ring;
    }

    @Override
    public boolean hasNext() {
        return cursor.hasNext();
    }

    @Override
    public E next() {
        return cursor.next();
    }

    @Override
    public void remove() {
        tryRemove();
    }

    /** Removes the first match that no other thread takes first. */
    boolean removeFirst(Predicate<? super E> filter) {
        while (cursor.hasNext()) {
            if (filter.test(cursor.next()) && tryRemove()) {
                return true;
            }
        }
        return false;
    }

    boolean removeAll(Predicate<? super E> filter) {
        boolean removed = false;
        while (removeFirst(filter)) {
            removed = true;
        }
        return removed;
    }

    private boolean tryRemove() {
        ring.enter();
        try {
            return cursor.tryRemove();
        } finally {
            ring.exit();
        }
    }
}
