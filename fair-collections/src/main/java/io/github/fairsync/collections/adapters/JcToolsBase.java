package io.github.fairsync.collections.adapters;

import io.github.fairsync.collections.internal.RemovingIterator;
import java.util.Iterator;
import java.util.Objects;
import java.util.Queue;
import java.util.function.Predicate;
import org.jctools.queues.MessagePassingQueue;
import org.jctools.queues.QueueProgressIndicators;
import org.jctools.queues.atomic.MpmcAtomicArrayQueue;
import org.jctools.queues.atomic.MpscAtomicArrayQueue;
import org.jctools.queues.atomic.SpmcAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * The only class that links to JCTools. It attempts the relaxed operations, because the strict ones spin without
 * yielding on a descheduled thread.
 */
final class JcToolsBase<E, Q extends Queue<E> & MessagePassingQueue<E> & QueueProgressIndicators> extends ArrayBase<E> {
    static {
        rehearse(manyToMany(2));
        Objects.requireNonNull(manyToMany(2).iterator());
    }

    private final Q queue;

    JcToolsBase(Q queue) {
        super(queue.getClass(), queue.capacity());
        this.queue = queue;
    }

    static <E> ArrayBase<E> manyToMany(int capacity) {
        return new JcToolsBase<>(new MpmcAtomicArrayQueue<E>(Math.max(capacity, 2)));
    }

    static <E> ArrayBase<E> manyToOne(int capacity) {
        return new JcToolsBase<>(new MpscAtomicArrayQueue<E>(capacity));
    }

    static <E> ArrayBase<E> oneToMany(int capacity) {
        return new JcToolsBase<>(new SpmcAtomicArrayQueue<E>(capacity));
    }

    @Override
    long added() {
        return queue.currentProducerIndex();
    }

    @Override
    long removed() {
        return queue.currentConsumerIndex();
    }

    @Override
    boolean relaxedOffer(E element) {
        return queue.relaxedOffer(element);
    }

    @Override
    @Nullable
    E relaxedPoll() {
        return queue.relaxedPoll();
    }

    /** A single producer fills its slot before it advances its counter, so a relaxed peek could run ahead of poll. */
    @Override
    @Nullable
    E relaxedPeek() {
        return queue instanceof SpmcAtomicArrayQueue ? queue.peek() : queue.relaxedPeek();
    }

    @Override
    boolean anyMatch(Predicate<? super E> filter) {
        for (E element : queue) {
            if (filter.test(element)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public Iterator<E> iterator() {
        return new RemovingIterator<E, E>(queue.iterator(), element -> element, element -> {
            throw cannotRemove();
        });
    }
}
