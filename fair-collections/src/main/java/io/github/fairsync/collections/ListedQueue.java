package io.github.fairsync.collections;

import io.github.fairsync.collections.internal.BlockingList;
import io.github.fairsync.collections.internal.queue.Base;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.AbstractQueue;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A {@link BlockingList} as a {@link BlockingQueue}: all that the two public blocking queues share.
 *
 * @param <E> the type of the elements
 */
abstract class ListedQueue<E> extends AbstractQueue<E> implements BlockingQueue<E> {
    static {
        // Links the lambdas while there is stack for that.
        var unused = Base.among(List.of()).negate();
    }

    /** Protected, because the deserialization of a subclass in any package runs it. */
    protected ListedQueue() {}

    abstract BlockingList<E> list();

    @Override
    public boolean offer(E element) {
        return list().offer(element);
    }

    @Override
    public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
        return list().offer(element, unit.toNanos(timeout));
    }

    @Override
    public void put(E element) throws InterruptedException {
        if (!list().offer(element, Waiter.FOREVER)) {
            throw new IllegalStateException("the pool that owns this queue has shut down");
        }
    }

    @Override
    public @Nullable E poll() {
        return list().poll();
    }

    @Override
    public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
        return list().poll(unit.toNanos(timeout));
    }

    @Override
    @SuppressWarnings("NullAway") // a wait with no limit gets an element or throws
    public E take() throws InterruptedException {
        return list().poll(Waiter.FOREVER);
    }

    @Override
    public @Nullable E peek() {
        return list().peek();
    }

    @Override
    public int size() {
        return list().size();
    }

    @Override
    public int remainingCapacity() {
        return list().remainingCapacity();
    }

    @Override
    public int drainTo(Collection<? super E> target) {
        return drainTo(target, Integer.MAX_VALUE);
    }

    @Override
    public void clear() {
        list().clear();
    }

    @Override
    public boolean remove(@Nullable Object element) {
        return element != null && list().remove(element);
    }

    /** Tests the elements without holding up other threads, and then removes those that match and are still there. */
    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        return list().removeIf(Objects.requireNonNull(filter, "filter"));
    }

    @Override
    public boolean removeAll(Collection<?> elements) {
        return removeIf(Base.among(elements));
    }

    @Override
    public boolean retainAll(Collection<?> elements) {
        return removeIf(Base.among(elements).negate());
    }

    @Override
    public boolean contains(@Nullable Object element) {
        return element != null && list().contains(element);
    }

    @Override
    public Object[] toArray() {
        return list().toArray();
    }

    @Override
    public <T> T[] toArray(T[] array) {
        return Arrays.asList(list().toArray()).toArray(array);
    }

    @Override
    public Iterator<E> iterator() {
        return list().iterator();
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.CONCURRENT | Spliterator.ORDERED | Spliterator.NONNULL);
    }

    final void checkDrainTarget(Object target) {
        if (Objects.requireNonNull(target, "target") == this) {
            throw new IllegalArgumentException("a queue cannot be drained to itself");
        }
    }
}
