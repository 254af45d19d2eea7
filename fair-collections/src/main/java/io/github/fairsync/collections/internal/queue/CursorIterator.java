package io.github.fairsync.collections.internal.queue;

import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Consumer;

/** An iterator that, like those of the JDK's linked queues, has always found its next element already. */
final class CursorIterator<E> implements Iterator<E> {
    private final Cursor<E> cursor;
    private final Consumer<Cursor<E>> removal;
    private boolean hasNext;

    CursorIterator(Cursor<E> cursor, Consumer<Cursor<E>> removal) {
        this.cursor = cursor;
        this.removal = removal;
        this.hasNext = cursor.hasNext();
    }

    @Override
    public boolean hasNext() {
        return hasNext;
    }

    @Override
    public E next() {
        if (!hasNext) {
            throw new NoSuchElementException();
        }
        E element = cursor.next();
        hasNext = cursor.hasNext();
        return element;
    }

    @Override
    public void remove() {
        removal.accept(cursor);
    }
}
