package io.github.fairsync.collections;

import io.github.fairsync.collections.internal.SerialForm;
import io.github.fairsync.collections.internal.queue.Base;
import io.github.fairsync.collections.internal.queue.LinkedBase;
import io.github.fairsync.core.internal.ring.Passage;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A thread-safe queue between a ring for insertions and a ring for removals. In a stack they are the same ring.
 *
 * <p>The subclasses declare their iterators. The bridges that javac would add for them have no generic signature, which
 * tools that compare releases report as a break.
 *
 * @param <E> the type of the elements
 */
abstract class RingedQueue<E> extends AbstractQueue<E> {
    // Not final only because deserialization sets them.
    Base<E> base;
    Passage enqueue;
    Passage dequeue;

    /** Protected, because deserializing a subclass in any package calls it. */
    @SuppressWarnings("NullAway.Init") // the subclass calls open
    protected RingedQueue() {}

    final void open(Base<E> contents, Passage insertion, Passage removal) {
        base = contents;
        enqueue = insertion;
        dequeue = removal;
        SerialForm.freeze();
    }

    @Override
    public boolean offer(E element) {
        Objects.requireNonNull(element, "element");
        Passage passage = enqueue;
        if (!passage.isPlain()) {
            return base.offer(element, passage);
        }
        passage.enter();
        try {
            return base.offer(element);
        } finally {
            passage.exit();
        }
    }

    /**
     * Adds all the elements in one atomic step, as if by {@code offer} in their order, or none if one is null.
     *
     * @throws IllegalArgumentException if {@code elements} is this collection
     */
    @Override
    public boolean addAll(Collection<? extends E> elements) {
        Base.requireOther(elements, this);
        return base.addAll(elements, enqueue);
    }

    @Override
    public @Nullable E poll() {
        Passage passage = dequeue;
        if (!passage.isPlain()) {
            return base.poll(passage);
        }
        passage.enter();
        try {
            return base.poll();
        } finally {
            passage.exit();
        }
    }

    @Override
    public @Nullable E peek() {
        return base.peek(dequeue);
    }

    @Override
    public boolean isEmpty() {
        return base.isEmpty(dequeue);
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

    /** Removes the first element that equals the argument. Of several threads that want it, exactly one gets it. */
    @Override
    public boolean remove(@Nullable Object element) {
        return element != null && base.remove(element, dequeue);
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        return base.removeIf(Objects.requireNonNull(filter, "filter"), dequeue);
    }

    @Override
    public boolean removeAll(Collection<?> elements) {
        return removeIf(Base.among(elements));
    }

    @Override
    public boolean retainAll(Collection<?> elements) {
        return removeIf(Base.among(elements).negate());
    }

    /** Removes the elements that are present. Those that are added meanwhile may stay, and never prolong it. */
    @Override
    public void clear() {
        base.clear(dequeue);
    }

    @Override
    public void forEach(Consumer<? super E> action) {
        base.forEach(action);
    }

    @Override
    public Object[] toArray() {
        return base.toArray();
    }

    @Override
    public <T> T[] toArray(T[] array) {
        return base.toArray(array);
    }

    @Override
    public String toString() {
        return base instanceof LinkedBase ? super.toString() : base.toString();
    }
}
