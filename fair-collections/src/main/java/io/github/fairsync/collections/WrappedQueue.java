package io.github.fairsync.collections;

import io.github.fairsync.collections.internal.AdaptedQueue;
import io.github.fairsync.core.Ring;
import io.github.fairsync.core.internal.nesting.Nesting;
import io.github.fairsync.core.internal.ring.Passage;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.Set;
import java.util.Spliterator;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What {@link FairQueue#wrap} returns. It overrides every method that would touch the inherited, empty base. */
@SuppressWarnings("serial") // FairQueue refuses to write it
final class WrappedQueue<E> extends FairQueue<E> {
    private static final Set<Class<?>> SELF_CONTAINED = Set.of(
            ArrayBlockingQueue.class,
            ConcurrentLinkedDeque.class,
            ConcurrentLinkedQueue.class,
            LinkedBlockingDeque.class,
            LinkedBlockingQueue.class,
            LinkedTransferQueue.class);

    private final Queue<E> queue;

    /** Whether the queue's offer, poll and peek are known to run no callers' code. */
    private final boolean selfContained;

    WrappedQueue(Queue<E> queue, Ring enqueueRing, Ring dequeueRing) {
        super(enqueueRing, dequeueRing);
        this.queue = Objects.requireNonNull(queue, "queue");
        this.selfContained = queue instanceof AdaptedQueue || SELF_CONTAINED.contains(queue.getClass());
    }

    /** Runs an operation that may reach callers' code, which may in turn call this queue or another. */
    private <T extends @Nullable Object> T pass(Ring ring, Supplier<T> operation) {
        return Passage.through(ring).guard(this, () -> {
            return operation.get();
        });
    }

    /** Whether offer, poll and peek can do without the cost of {@link #pass}. */
    private boolean isDirect() {
        return selfContained && !Nesting.isNested();
    }

    @Override
    public boolean offer(E element) {
        Objects.requireNonNull(element, "element");
        if (!isDirect()) {
            return pass(enqueueRing, () -> queue.offer(element));
        }
        enqueueRing.enter();
        try {
            return queue.offer(element);
        } finally {
            enqueueRing.exit();
        }
    }

    @Override
    public boolean addAll(Collection<? extends E> elements) {
        List<E> copy = copyOf(elements);
        return !copy.isEmpty() && pass(enqueueRing, () -> queue.addAll(copy));
    }

    @Override
    public @Nullable E poll() {
        return front(true);
    }

    private @Nullable E front(boolean take) {
        if (!isDirect()) {
            return this.<@Nullable E>pass(dequeueRing, take ? queue::poll : queue::peek);
        }
        dequeueRing.enter();
        try {
            return take ? queue.poll() : queue.peek();
        } finally {
            dequeueRing.exit();
        }
    }

    @Override
    public boolean remove(@Nullable Object element) {
        if (element == null) {
            return false;
        }
        // An adapter refuses. It must do so outside its ring, which may be one that only its consumer may enter.
        return queue instanceof AdaptedQueue ? queue.remove(element) : pass(dequeueRing, () -> queue.remove(element));
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        Objects.requireNonNull(filter, "filter");
        boolean removed = false;
        for (Iterator<E> iterator = iterator(); iterator.hasNext(); ) {
            if (filter.test(iterator.next())) {
                iterator.remove();
                removed = true;
            }
        }
        return removed;
    }

    @Override
    public void clear() {
        dequeue(queue::clear);
    }

    private void dequeue(Runnable operation) {
        pass(dequeueRing, () -> {
            operation.run();
            return true;
        });
    }

    @Override
    public @Nullable E peek() {
        return queue instanceof AdaptedQueue ? front(false) : queue.peek();
    }

    @Override
    public OptionalInt capacity() {
        return queue instanceof AdaptedQueue<?> adapted ? adapted.capacity() : OptionalInt.empty();
    }

    @Override
    public boolean isEmpty() {
        return queue.isEmpty();
    }

    @Override
    public int size() {
        return queue.size();
    }

    @Override
    public boolean contains(@Nullable Object element) {
        return element != null && queue.contains(element);
    }

    @Override
    public Object[] toArray() {
        return queue.toArray();
    }

    @Override
    public <T> T[] toArray(T[] array) {
        return queue.toArray(array);
    }

    @Override
    public Iterator<E> iterator() {
        Iterator<E> iterator = queue.iterator();
        if (queue instanceof AdaptedQueue) {
            return iterator; // it refuses to remove
        }
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return iterator.hasNext();
            }

            @Override
            public E next() {
                return iterator.next();
            }

            @Override
            public void remove() {
                dequeue(iterator::remove);
            }
        };
    }

    @Override
    public Spliterator<E> spliterator() {
        return queue.spliterator();
    }

    @Override
    public String toString() {
        return queue.toString();
    }
}
