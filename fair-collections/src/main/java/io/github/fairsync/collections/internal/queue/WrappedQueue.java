package io.github.fairsync.collections.internal.queue;

import io.github.fairsync.collections.internal.RemovingIterator;
import io.github.fairsync.core.internal.ring.Passage;
import io.github.fairsync.core.internal.ring.Passage.CallersCode;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.Spliterator;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A caller's queue as a base. Its reads pass no ring, and its updates are guarded wherever they may run callers' code.
 *
 * @param <E> the type of the elements
 */
public final class WrappedQueue<E> extends Base<E> {
    /** The classes whose {@code offer} and {@code poll} are known to run no callers' code. */
    private static final Set<Class<?>> SELF_CONTAINED = Set.of(
            ArrayBlockingQueue.class,
            ConcurrentLinkedDeque.class,
            ConcurrentLinkedQueue.class,
            LinkedBlockingDeque.class,
            LinkedBlockingQueue.class,
            LinkedTransferQueue.class);

    static {
        rehearseWithRemovals(new WrappedQueue<>(new ConcurrentLinkedQueue<>()));
        rehearseWithRemovals(new WrappedQueue<>(new ArrayBlockingQueue<>(3))); // which locks to traverse
    }

    private final Queue<E> queue;

    private WrappedQueue(Queue<E> queue) {
        this.queue = Objects.requireNonNull(queue, "queue");
    }

    /** Returns a queue as a base, which an adapter's is already. */
    public static <E> Base<E> of(Queue<E> queue) {
        return queue instanceof Base<E> base ? base : new WrappedQueue<>(queue);
    }

    @Override
    public CallersCode callersCode() {
        return SELF_CONTAINED.contains(queue.getClass()) ? CallersCode.IN_OTHERS : CallersCode.ALWAYS;
    }

    @Override
    public boolean offer(E element) {
        return queue.offer(element);
    }

    @Override
    public boolean addAll(Collection<? extends E> elements) {
        return queue.addAll(elements);
    }

    @Override
    public @Nullable E poll() {
        return queue.poll();
    }

    @Override
    public @Nullable E peek() {
        return queue.peek();
    }

    @Override
    public @Nullable E peek(Passage removal) {
        return peek();
    }

    @Override
    public boolean remove(Object element, Passage removal) {
        return removal.guard(this, () -> queue.remove(element));
    }

    /**
     * Only the queue's own {@code removeIf} knows which thread won an element, and only it is sure to be linear. It runs
     * the filter, so it must run outside the ring. Passing the ring first still holds this call to its turn.
     */
    @Override
    public boolean removeIf(Predicate<? super E> filter, Passage removal) {
        try {
            if (locksToTraverse()) {
                return judgeAndRemove(filter, removal);
            }
            removal.step(this, () -> true);
            return queue.removeIf(filter);
        } finally {
            removal.endCall();
        }
    }

    /**
     * For a queue that would run the filter under its lock, where a filter that uses the view could deadlock with a
     * member of a ring. Each occurrence of an object gets its own verdict. If the filter throws, nothing is removed, as
     * in the bare queue.
     */
    private boolean judgeAndRemove(Predicate<? super E> filter, Passage removal) {
        IdentityHashMap<E, Queue<Boolean>> verdicts = new IdentityHashMap<>();
        for (E element : queue) {
            verdicts.computeIfAbsent(element, unused -> new ArrayDeque<>(1)).add(filter.test(element));
        }
        Predicate<E> condemned = element -> {
            Queue<Boolean> own = verdicts.get(element);
            return own != null && Boolean.TRUE.equals(own.poll());
        };
        return removal.step(this, () -> queue.removeIf(condemned));
    }

    @Override
    public void clear() {
        queue.clear();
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
    public void forEach(Consumer<? super E> action) {
        if (locksToTraverse()) {
            super.forEach(action);
        } else {
            queue.forEach(action);
        }
    }

    /** Whether the queue's bulk methods hold its lock while they run callers' code. */
    private boolean locksToTraverse() {
        return queue instanceof PriorityBlockingQueue || queue instanceof ArrayBlockingQueue;
    }

    @Override
    public Iterator<E> iterator() {
        return queue.iterator();
    }

    @Override
    public Iterator<E> iterator(Passage removal) {
        Iterator<E> iterator = iterator();
        Supplier<Boolean> remove = () -> {
            iterator.remove();
            return true;
        };
        return new RemovingIterator<E, E>(iterator, element -> element, element -> removal.guard(this, remove));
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
