package io.github.fairsync.collections.internal;

import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Presents the items of a read-only iterator, and removes them through their collection.
 *
 * @param <S> the type of the source's items
 * @param <T> what the caller sees of them
 */
public final class RemovingIterator<S, T> implements Iterator<T> {
    private final Iterator<? extends S> source;
    private final Function<S, T> presenter;
    private final Consumer<S> remover;
    private @Nullable S last;

    /** Makes an iterator that shows each item through {@code presenter}, and removes it with {@code remover}. */
    public RemovingIterator(Iterator<? extends S> source, Function<S, T> presenter, Consumer<S> remover) {
        this.source = source;
        this.presenter = presenter;
        this.remover = remover;
    }

    @Override
    public boolean hasNext() {
        return source.hasNext();
    }

    @Override
    public T next() {
        S item = source.next();
        last = item;
        return presenter.apply(item);
    }

    @Override
    public void remove() {
        if (last == null) {
            throw new IllegalStateException("remove() needs a call of next() before it");
        }
        remover.accept(last);
        last = null;
    }
}
