package io.github.fairsync.collections;

import io.github.fairsync.collections.internal.Cursor;
import io.github.fairsync.core.Ring;

/** Searches a non-blocking structure outside its ring, and passes the ring for each removal. */
final class RingedCursor<E> implements Cursor<E> {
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
    public boolean tryRemove() {
        ring.enter();
        try {
            return cursor.tryRemove();
        } finally {
            ring.exit();
        }
    }
}
