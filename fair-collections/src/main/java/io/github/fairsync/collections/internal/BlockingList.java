package io.github.fairsync.collections.internal;

import java.util.Collection;
import java.util.Iterator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What stands behind a blocking queue. Any thread may call any method. Time limits are in nanoseconds, and
 * {@code Waiter.FOREVER} is none.
 *
 * @param <E> the type of the elements
 */
public interface BlockingList<E> {
    /** The number of elements. */
    int size();

    /** How many elements can be added without waiting, or {@link Integer#MAX_VALUE} if there is no capacity. */
    int remainingCapacity();

    /** Adds an element if there is room. */
    boolean offer(E element);

    /** Adds an element if there is room within {@code nanos}. */
    boolean offer(E element, long nanos) throws InterruptedException;

    /** Removes the next element, if there is one. */
    @Nullable
    E poll();

    /** Removes the next element, if there is one within {@code nanos}. */
    @Nullable
    E poll(long nanos) throws InterruptedException;

    /** The next element, if there is one. */
    @Nullable
    E peek();

    /** Moves up to {@code most} elements to a target. If it throws, those it has not accepted stay. */
    int drainTo(Collection<? super E> target, int most);

    /** Removes all elements in one step. */
    void clear();

    /** The elements at one moment, in the order in which they would be taken. */
    Object[] toArray();

    /** Whether an element is equal to {@code sought}. */
    boolean contains(Object sought);

    /** Removes the first element that is equal to {@code sought}. */
    boolean remove(Object sought);

    /** Tests every element, and then removes in one step those that matched and are still there. */
    boolean removeIf(Predicate<? super E> filter);

    /** A weakly consistent iterator, whose removals take linear time in all. */
    Iterator<E> iterator();
}
