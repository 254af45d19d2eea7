package io.github.fairsync.collections.nonblocking;

import io.github.fairsync.collections.internal.queue.MichaelScottBase;
import java.util.Iterator;
import java.util.Spliterator;

/**
 * An unbounded, lock-free, first-in-first-out queue, after Michael and Scott's <cite>Simple, Fast, and Practical
 * Non-Blocking and Blocking Concurrent Queue Algorithms</cite>. It is not fair.
 *
 * <pre>{@code
 * Queue<String> queue = new MichaelScottQueue<>();
 * queue.offer("first");
 * }</pre>
 *
 * <p>It behaves like {@link java.util.concurrent.ConcurrentLinkedQueue}, except that {@link #size()} takes constant
 * time and that it is not serializable. The methods whose names begin with {@code try} make one attempt in a fixed
 * number of steps, for a caller with its own way to handle contention.
 *
 * @param <E> the type of the elements
 */
public final class MichaelScottQueue<E> extends LinkedQueue<E> {
    /** Makes an empty queue. */
    public MichaelScottQueue() {
        super(new MichaelScottBase<>());
    }

    @Override
    public Iterator<E> iterator() {
        return base.iterator();
    }

    @Override
    public Spliterator<E> spliterator() {
        return base.spliterator();
    }
}
