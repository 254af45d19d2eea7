package io.github.fairsync.collections.adapters;

import java.util.Iterator;
import java.util.function.Predicate;
import org.agrona.concurrent.ManyToManyConcurrentArrayQueue;
import org.agrona.concurrent.ManyToOneConcurrentArrayQueue;
import org.agrona.concurrent.QueuedPipe;
import org.jspecify.annotations.Nullable;

/** The only class that links to Agrona. */
final class AgronaBase<E> extends ArrayBase<E> {
    static {
        rehearse(manyToMany(2));
    }

    private final QueuedPipe<E> queue;

    AgronaBase(QueuedPipe<E> queue) {
        super(queue.getClass(), queue.capacity());
        this.queue = queue;
    }

    static <E> ArrayBase<E> manyToMany(int capacity) {
        return new AgronaBase<>(new ManyToManyConcurrentArrayQueue<>(Math.max(capacity, 2)));
    }

    static <E> ArrayBase<E> manyToOne(int capacity) {
        return new AgronaBase<>(new ManyToOneConcurrentArrayQueue<>(capacity));
    }

    @Override
    long added() {
        return queue.addedCount();
    }

    @Override
    long removed() {
        return queue.removedCount();
    }

    @Override
    boolean relaxedOffer(E element) {
        return queue.offer(element);
    }

    @Override
    @Nullable
    E relaxedPoll() {
        return queue.poll();
    }

    @Override
    @Nullable
    E relaxedPeek() {
        return queue.peek();
    }

    /** Agrona's only traversal is {@code contains}, which shows each element to its argument's {@code equals}. */
    @Override
    @SuppressWarnings({"EqualsHashCode", "unchecked"})
    boolean anyMatch(Predicate<? super E> filter) {
        return queue.contains(new Object() {
            @Override
            public boolean equals(@Nullable Object element) {
                return element != null && filter.test((E) element);
            }
        });
    }

    @Override
    public boolean contains(@Nullable Object element) {
        return queue.contains(element);
    }

    @Override
    public Iterator<E> iterator() {
        throw cannot("iterate");
    }

    @Override
    public String toString() {
        return summary();
    }
}
