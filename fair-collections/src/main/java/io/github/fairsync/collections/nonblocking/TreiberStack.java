package io.github.fairsync.collections.nonblocking;

import io.github.fairsync.collections.internal.queue.Base;
import io.github.fairsync.collections.internal.queue.TreiberBase;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An unbounded lock-free stack, after Treiber's <cite>Systems Programming: Coping with Parallelism</cite>. As a
 * {@link java.util.Queue} it is last in, first out: {@link #offer} pushes and {@link #poll} pops.
 *
 * <pre>{@code
 * Queue<String> stack = new TreiberStack<>();
 * stack.offer("bottom");
 * stack.offer("top");
 * String top = stack.poll();
 * }</pre>
 *
 * <p>A stalled thread holds up nobody, but an unlucky one may retry for ever. {@code FairStack} makes the opposite
 * trade. Unlike {@link java.util.concurrent.ConcurrentLinkedDeque}, this class has one end, takes constant time for
 * {@link #size}, and is not serializable.
 *
 * <p>Null elements are refused. Iterators run from top to bottom and are weakly consistent. Actions before a push
 * <i>happen-before</i> actions after any access to that element.
 *
 * @param <E> the type of the elements
 */
public final class TreiberStack<E> extends AbstractQueue<E> {
    private final TreiberBase<E> base = new TreiberBase<>();

    /** Makes an empty stack. */
    public TreiberStack() {}

    /** Pushes an element, and returns true. */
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
     * Pushes all the elements in one atomic step, so that the last is on top, or none if one is null.
     *
     * @throws IllegalArgumentException if {@code elements} is this stack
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
     * @return the element taken, null if the stack is empty, or {@code ifContended}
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
     * @return the top element, null if the stack is empty, or {@code ifContended}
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

    /** Removes the topmost element that equals the argument. Of several threads that want it, exactly one gets it. */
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

    /** Removes all the elements in one atomic step. */
    @Override
    public void clear() {
        base.clear();
    }

    /** Returns a weakly consistent iterator, from top to bottom. It sees no element pushed after this call. */
    @Override
    public Iterator<E> iterator() {
        return base.iterator();
    }

    @Override
    public void forEach(Consumer<? super E> action) {
        base.forEach(action);
    }

    @Override
    public Spliterator<E> spliterator() {
        return base.spliterator();
    }
}
