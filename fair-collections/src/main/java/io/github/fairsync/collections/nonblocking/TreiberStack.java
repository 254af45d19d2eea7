package io.github.fairsync.collections.nonblocking;

import io.github.fairsync.collections.internal.queue.TreiberBase;
import java.util.Iterator;
import java.util.Spliterator;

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
 * <p>{@link #addAll} leaves its last element on top, {@link #remove(Object)} takes the topmost equal one, and {@link
 * #clear} is one atomic step. Null elements are refused. Iterators run from top to bottom, are weakly consistent, and see
 * no element pushed after they were made. Actions before a push <i>happen-before</i> actions after any access to that
 * element.
 *
 * @param <E> the type of the elements
 */
public final class TreiberStack<E> extends LinkedQueue<E> {
    /** Makes an empty stack. */
    public TreiberStack() {
        super(new TreiberBase<>());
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
