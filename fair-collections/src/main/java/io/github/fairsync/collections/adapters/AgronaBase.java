package io.github.fairsync.collections.adapters;

import java.util.Iterator;
import org.agrona.concurrent.ManyToManyConcurrentArrayQueue;
import org.agrona.concurrent.ManyToOneConcurrentArrayQueue;
import org.agrona.concurrent.QueuedPipe;
import org.jspecify.annotations.Nullable;

/** The only class that links to Agrona. */
final class AgronaBase<E> extends ArrayBase<E> {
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
    boolean tryOffer(E element) {
        return queue.offer(element);
    }

    @Override
    @Nullable
    E tryPoll() {
        return queue.poll();
    }

    @Override
    @Nullable
    E tryPeek() {
        return queue.peek();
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
