package io.github.fairsync.collections.nonblocking;

import io.github.fairsync.collections.internal.queue.Base;
import io.github.fairsync.collections.internal.queue.LinkedBase;
import io.github.fairsync.collections.internal.queue.OpenRing;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The methods of a linked base that pass no ring, which are the same for the queue and the stack. Those that return
 * a generic type stay in the public classes, where the compiler would otherwise add a raw bridge for each.
 *
 * @param <E> the type of the elements
 */
abstract class LinkedQueue<E> extends AbstractQueue<E> {
    final LinkedBase<E> base;

    LinkedQueue(LinkedBase<E> base) {
        this.base = base;
    }

    @Override
    public boolean offer(E element) {
        return base.offer(element);
    }

    /**
     * Makes one attempt at {@link #offer}.
     *
     * @param element what to add
     * @return false if another thread got in the way, and the element was not added
     * @throws NullPointerException if the element is null
     */
    public boolean tryOffer(E element) {
        return base.tryOffer(element);
    }

    /**
     * Adds all the elements in one atomic step, or none if one is null.
     *
     * @throws IllegalArgumentException if {@code elements} is this collection
     */
    @Override
    public boolean addAll(Collection<? extends E> elements) {
        Base.requireOther(elements, this);
        return base.addAll(elements);
    }

    @Override
    public @Nullable E poll() {
        return base.poll();
    }

    /**
     * Makes one attempt at {@link #poll}.
     *
     * @param ifContended what to return if a rival got in the way, or the attempt only cleared away removed elements;
     *     it should not be an element
     * @return the element taken, null if there is none, or {@code ifContended}
     */
    public @Nullable E tryPoll(E ifContended) {
        return base.cast(base.tryPoll(ifContended));
    }

    @Override
    public @Nullable E peek() {
        return base.peek();
    }

    /**
     * Makes one attempt at {@link #peek}.
     *
     * @param ifContended what to return if a rival got in the way, or the attempt only cleared away removed elements;
     *     it should not be an element
     * @return the next element, null if there is none, or {@code ifContended}
     */
    public @Nullable E tryPeek(E ifContended) {
        return base.cast(base.tryPeek(ifContended));
    }

    @Override
    public boolean isEmpty() {
        return base.isEmpty();
    }

    /**
     * Returns the number of elements, in constant time unless a thread has stalled in mid-call. It is exact at rest.
     * Otherwise it is near a size that there was during the call, and 0 only if there was a moment with no element.
     */
    @Override
    public int size() {
        return base.size();
    }

    @Override
    public boolean contains(@Nullable Object element) {
        return base.contains(element);
    }

    @Override
    public boolean remove(@Nullable Object element) {
        return base.remove(element);
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        return base.removeIf(filter);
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
    public void clear() {
        base.clear(OpenRing.PASSAGE);
    }

    @Override
    public void forEach(Consumer<? super E> action) {
        base.forEach(action);
    }
}
