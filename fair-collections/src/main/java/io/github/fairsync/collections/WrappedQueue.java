package io.github.fairsync.collections;

import io.github.fairsync.core.Ring;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Spliterator;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What {@link FairQueue#wrap} returns. It overrides every method that would touch the inherited, empty base. */
@SuppressWarnings("serial") // FairQueue refuses to write it
final class WrappedQueue<E> extends FairQueue<E> {
    private final Queue<E> queue;

    WrappedQueue(Queue<E> queue, Ring enqueueRing, Ring dequeueRing) {
        super(enqueueRing, dequeueRing);
        this.queue = Objects.requireNonNull(queue, "queue");
    }

    private static <T extends @Nullable Object> T pass(Ring ring, Supplier<T> operation) {
        return ring.call(operation);
    }

    @Override
    public boolean offer(E element) {
        Objects.requireNonNull(element, "element");
        return pass(enqueueRing, () -> queue.offer(element));
    }

    @Override
    public boolean addAll(Collection<? extends E> elements) {
        List<E> copy = copyOf(elements);
        return !copy.isEmpty() && pass(enqueueRing, () -> queue.addAll(copy));
    }

    @Override
    public @Nullable E poll() {
        return WrappedQueue.<@Nullable E>pass(dequeueRing, queue::poll);
    }

    @Override
    public boolean remove(@Nullable Object element) {
        return element != null && pass(dequeueRing, () -> queue.remove(element));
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
        return queue.peek();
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
