package io.github.fairsync.collections.nonblocking;

import io.github.fairsync.collections.internal.RemovingIterator;
import java.util.AbstractSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free set kept as one sorted linked list, after Harris, <cite>A Pragmatic Implementation of Non-Blocking
 * Linked-Lists</cite>.
 *
 * <pre>{@code
 * Set<String> names = new HarrisList<>(String.CASE_INSENSITIVE_ORDER);
 * names.add("beta");
 * names.add("Alpha");
 * String first = names.iterator().next(); // Alpha
 * }</pre>
 *
 * <p>{@code add}, {@code remove} and {@code contains} are linearizable. Some thread always makes progress, but one
 * thread's update can retry without bound. {@code contains} never retries.
 *
 * <p>Unlike {@link java.util.concurrent.ConcurrentSkipListSet}, it takes time linear in its size for each of those, so
 * it suits small sets; it has no navigation methods, and is not serializable. As there, two elements are the same if
 * the comparator says so, nulls are refused, and iterators are weakly consistent and ascending. Actions before an
 * element is added <i>happen-before</i> actions after it is read or removed.
 *
 * @param <E> the type of the elements
 */
public final class HarrisList<E> extends AbstractSet<E> {
    /** The chain of every list that is new or has been cleared. Nothing is inserted into it. */
    private static final Chain NONE = new Chain(Comparator.naturalOrder());

    @SuppressWarnings("rawtypes")
    private static final AtomicReferenceFieldUpdater<HarrisList, Chain> CHAIN =
            AtomicReferenceFieldUpdater.newUpdater(HarrisList.class, Chain.class, "chain");

    static {
        // A lambda that runs out of stack as it is linked can stay broken, so link them now.
        Objects.requireNonNull(new HarrisList<>(Integer::compare).iterator());
    }

    private final Comparator<? super E> comparator;

    /** A call that is still at work on a chain that {@link #clear} has dropped takes effect just before that clear. */
    private volatile Chain chain = NONE;

    /**
     * Makes an empty set.
     *
     * @param comparator the order of the elements
     */
    public HarrisList(Comparator<? super E> comparator) {
        this.comparator = Objects.requireNonNull(comparator, "comparator");
    }

    @Override
    public boolean add(E element) {
        Objects.requireNonNull(element, "element");
        // An element that the comparator refuses would otherwise get into an empty list, and make later calls fail.
        // Asking first whether the list is empty would not do, since it may be by the time of the insertion.
        int unused = comparator.compare(element, element);
        return ownChain().exchange(0, element, null, true) == null;
    }

    private Chain ownChain() {
        Chain current;
        while ((current = chain) == NONE) {
            CHAIN.compareAndSet(this, NONE, new Chain(comparator));
        }
        return current;
    }

    /** Removes all the elements in one atomic step, which works even if the heap is full. */
    @Override
    public void clear() {
        chain = NONE;
    }

    @Override
    public boolean remove(@Nullable Object element) {
        return chain.exchange(0, Objects.requireNonNull(element, "element"), HarrisChain.PRESENT, null) != null;
    }

    @Override
    public boolean removeAll(Collection<?> elements) {
        // The inherited method picks the comparator or the argument's equality, by which of the two sets is larger.
        boolean changed = false;
        for (Object element : elements) {
            changed |= remove(element);
        }
        return changed;
    }

    @Override
    public boolean contains(@Nullable Object element) {
        return chain.get(0, Objects.requireNonNull(element, "element")) != null;
    }

    /** Returns the number of elements in constant time. Unless the set is empty, it may count updates in progress. */
    @Override
    public int size() {
        Chain current = chain;
        return current.isEmpty() ? 0 : (int) Math.min(current.count(), Integer.MAX_VALUE);
    }

    @Override
    public Iterator<E> iterator() {
        return new RemovingIterator<E, E>(
                new HarrisChain.Walk<>((key, value) -> cast(key), chain), element -> element, this::remove);
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.CONCURRENT | Spliterator.ORDERED | Spliterator.NONNULL);
    }

    @SuppressWarnings("unchecked")
    private E cast(Object element) {
        return (E) element;
    }

    private static final class Chain extends HarrisChain {
        private final Comparator<Object> comparator;

        @SuppressWarnings("unchecked")
        Chain(Comparator<?> comparator) {
            this.comparator = (Comparator<Object>) comparator;
        }

        @Override
        int compare(HarrisNode node, int order, Object key) {
            return comparator.compare(Objects.requireNonNull(node.key), key);
        }

        /** The count alone would not do, since it includes an insertion that has yet to take effect. */
        boolean isEmpty() {
            HarrisNode first;
            do {
                first = count() == 0 ? null : head.liveSuccessor();
            } while (first == HarrisNode.CONTENDED);
            return first == null;
        }
    }
}
