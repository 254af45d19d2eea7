package io.github.fairsync.collections.nonblocking;

import io.github.fairsync.collections.internal.Cursor;
import io.github.fairsync.core.internal.platform.Headroom;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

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
public final class MichaelScottQueue<E> extends AbstractQueue<E> {
    /*
     * A node is live while its item is an element. A poll kills it by setting the item to null, and a removal by
     * setting it to REMOVED; those are their linearization points. An offer's is the write that links its node.
     *
     * head   A dead node from which every live one is reachable. The node it leaves is linked to itself, so that
     *        garbage keeps nothing alive. A traversal that meets such a node goes on from the head.
     * tail   The last node or the one before it, or further back while an offer is in progress. It may be dead, or
     *        behind the head. Both ends move two nodes at a time, which halves the writes to their cache line.
     * index  A node's place among all nodes ever linked. It fills the four bytes that alignment would waste.
     * holes  How many places after the head's belong to removed nodes, whether or not those are still linked.
     *
     * So the size is the distance between the ends less the holes, and offer and poll keep no counter. The numbers
     * wrap round together. Only removed nodes are unlinked from the middle, and never the last node, where an offer
     * may be linking. Two racing unlinks can put a removed node back, but cannot lose a live one.
     *
     * Field updaters are used because they need no linking on first use, which could fail half way through a poll.
     */

    private static final Object REMOVED = new Object();
    private static final Object CONTENDED = new Object();

    private static final AtomicReferenceFieldUpdater<Node, Object> ITEM =
            AtomicReferenceFieldUpdater.newUpdater(Node.class, Object.class, "item");
    private static final AtomicReferenceFieldUpdater<Node, Node> NEXT =
            AtomicReferenceFieldUpdater.newUpdater(Node.class, Node.class, "next");
    private static final AtomicReferenceFieldUpdater<Ends, Node> HEAD =
            AtomicReferenceFieldUpdater.newUpdater(Ends.class, Node.class, "head");
    private static final AtomicReferenceFieldUpdater<Ends, Node> TAIL =
            AtomicReferenceFieldUpdater.newUpdater(Ends.class, Node.class, "tail");
    private static final AtomicIntegerFieldUpdater<Ends> HOLES =
            AtomicIntegerFieldUpdater.newUpdater(Ends.class, "holes");

    /** How many polled nodes size() steps over. At rest there are at most two after the head. */
    private static final int MOST_POLLED_AT_FRONT = 4;

    private final Ends ends = new PaddedEnds();

    /** Makes an empty queue. */
    public MichaelScottQueue() {}

    @Override
    public boolean offer(E element) {
        Headroom.requireToRelease();
        Node node = nodeOf(element);
        while (!tryLink(node, node)) {
            Thread.onSpinWait();
        }
        return true;
    }

    /**
     * Makes one attempt at {@link #offer}.
     *
     * @param element what to add
     * @return false if another thread got in the way, and the element was not added
     */
    public boolean tryOffer(E element) {
        Headroom.requireToRelease();
        Node node = nodeOf(element);
        return tryLink(node, node);
    }

    /** Adds all the elements in one atomic step, or none if one is null. */
    @Override
    @SuppressWarnings("UndefinedEquals")
    public boolean addAll(Collection<? extends E> elements) {
        if (elements == this) {
            throw new IllegalArgumentException("a queue cannot be added to itself");
        }
        Headroom.requireToRelease();
        Node before = new Node();
        Node last = before;
        for (E element : elements) {
            Node node = nodeOf(element);
            NEXT.lazySet(last, node); // published when the chain is linked
            last = node;
        }
        Node first = before.next;
        if (first == null) {
            return false;
        }
        while (!tryLink(first, last)) {
            Thread.onSpinWait();
        }
        // A rival may have left the tail inside the chain, and size() reads the tail.
        for (Node known = ends.tail; known.next != null; known = ends.tail) {
            TAIL.compareAndSet(ends, known, after(known));
        }
        return true;
    }

    private static Node nodeOf(Object element) {
        Node node = new Node();
        ITEM.lazySet(node, Objects.requireNonNull(element, "element")); // published when the node is linked
        return node;
    }

    @SuppressWarnings("NullAway") // last is reachable from first
    private boolean tryLink(Node first, Node last) {
        Node known = ends.tail;
        Node end = after(known);
        if (end.next != null || (end != known && end.index != known.index + 1)) {
            TAIL.compareAndSet(ends, known, end);
            return false;
        }
        int index = end.index;
        for (Node node = first; node != last; node = node.next) {
            node.index = ++index;
        }
        last.index = index + 1;
        if (!NEXT.compareAndSet(end, null, first)) {
            return false;
        }
        if (end != known || first != last) {
            TAIL.compareAndSet(ends, known, last);
        }
        return true;
    }

    /** The node to go on to from one that was the tail, or that node itself if it is the last. */
    private Node after(Node node) {
        Node next = node.next;
        if (next == null) {
            return node;
        }
        return next == node ? ends.head : next;
    }

    @Override
    public @Nullable E poll() {
        return front(true);
    }

    @Override
    public @Nullable E peek() {
        return front(false);
    }

    /**
     * Makes one attempt at {@link #poll}.
     *
     * @param ifContended what to return if a rival got in the way, or the attempt only cleared away removed elements;
     *     it should not be an element
     * @return the element taken, null if the queue is empty, or {@code ifContended}
     */
    public @Nullable E tryPoll(E ifContended) {
        return cast(tryFront(true, ifContended));
    }

    /**
     * Makes one attempt at {@link #peek}.
     *
     * @param ifContended what to return if a rival got in the way, or the attempt only cleared away removed elements;
     *     it should not be an element
     * @return the first element, null if the queue is empty, or {@code ifContended}
     */
    public @Nullable E tryPeek(E ifContended) {
        return cast(tryFront(false, ifContended));
    }

    private @Nullable E front(boolean take) {
        Object item;
        do {
            item = tryFront(take, CONTENDED);
        } while (item == CONTENDED);
        return cast(item);
    }

    private @Nullable Object tryFront(boolean take, Object ifContended) {
        Headroom.requireToRelease();
        Node start = ends.head;
        Node first = start.next;
        if (first == null) {
            return null;
        }
        if (first == start) {
            return ifContended;
        }
        Object item = first.item;
        if (isElement(item)) {
            return !take || ITEM.compareAndSet(first, item, null) ? item : ifContended;
        }
        Node second = first.next;
        if (second == null) {
            return null;
        }
        if (second == first) {
            return ifContended;
        }
        item = second.item;
        if (isElement(item) && !take) {
            return item;
        }
        boolean taken = isElement(item) && ITEM.compareAndSet(second, item, null);
        moveHead(start, first, second);
        return taken ? item : ifContended;
    }

    /** Moves the head over two dead nodes, unless another thread has moved it. */
    private void moveHead(Node from, Node over, Node to) {
        if (HEAD.compareAndSet(ends, from, to)) {
            NEXT.lazySet(from, from); // until this is seen, a traversal follows the old link, which is as good
            int holes = to.index - from.index - polled(over) - polled(to);
            if (holes != 0) {
                HOLES.getAndAdd(ends, -holes);
            }
        }
    }

    private static int polled(Node node) {
        return node.item == null ? 1 : 0;
    }

    @Override
    public boolean isEmpty() {
        return peek() == null;
    }

    /** Returns the number of elements in constant time. It is an estimate, never negative, while the queue changes. */
    @Override
    public int size() {
        Node known = ends.tail;
        int last = known.index + (known.next == null ? 0 : 1);
        Node node = ends.head;
        int size = last - node.index - ends.holes;
        int passed = 0;
        while (passed < MOST_POLLED_AT_FRONT) {
            Node next = node.next;
            if (next == null || next == node || next.index - last > 0 || isElement(next.item)) {
                break;
            }
            passed += polled(next);
            node = next;
        }
        return Math.max(0, size - passed);
    }

    @Override
    public boolean remove(@Nullable Object element) {
        return element != null && new Walk().removeFirst(element::equals);
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        return new Walk().removeAll(Objects.requireNonNull(filter, "filter"));
    }

    @Override
    public Iterator<E> iterator() {
        return new Walk();
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.CONCURRENT | Spliterator.ORDERED | Spliterator.NONNULL);
    }

    private static boolean isElement(@Nullable Object item) {
        return item != null && item != REMOVED;
    }

    @SuppressWarnings("unchecked")
    private @Nullable E cast(@Nullable Object item) {
        return (E) item;
    }

    /**
     * Looks for the next element only when asked, so that a search ends with a look at the queue as it is then. That is
     * what makes a failed {@code remove} or {@code contains} linearizable.
     */
    private final class Walk implements Cursor<E> {
        /** Where the search goes on: the node found last, or after its removal, the one before it. */
        private Node position = ends.head;

        /** The element that hasNext found at the position, and the node before that. */
        private @Nullable E found;

        private Node beforeFound = position;
        private boolean ended;

        /** The node whose element was returned last, and the one before that. */
        private @Nullable Node returned;

        private Node beforeReturned = position;

        @Override
        public boolean hasNext() {
            while (found == null && !ended) {
                Node node = position.next;
                if (node == null) {
                    ended = true;
                } else if (node == position) {
                    position = ends.head;
                } else {
                    Object item = node.item;
                    if (item != REMOVED || !unlink(position, node)) {
                        found = item == REMOVED ? null : cast(item);
                        beforeFound = position;
                        position = node;
                    }
                }
            }
            return found != null;
        }

        @Override
        public E next() {
            E element = hasNext() ? found : null;
            if (element == null) {
                throw new NoSuchElementException();
            }
            found = null;
            returned = position;
            beforeReturned = beforeFound;
            return element;
        }

        @Override
        public boolean tryRemove() {
            Headroom.requireToRelease();
            Node node = returned;
            if (node == null) {
                throw new IllegalStateException("next() must come before each remove()");
            }
            returned = null;
            Object item = node.item;
            if (!isElement(item) || !ITEM.compareAndSet(node, item, REMOVED)) {
                return false;
            }
            HOLES.getAndAdd(ends, 1);
            if (unlink(beforeReturned, node)) {
                if (position == node) {
                    position = beforeReturned;
                } else if (beforeFound == node) {
                    beforeFound = beforeReturned;
                }
            }
            return true;
        }

        private boolean unlink(Node before, Node removed) {
            Node after = removed.next;
            return after != null && after != removed && NEXT.compareAndSet(before, removed, after);
        }
    }

    private static final class Node {
        volatile @Nullable Object item;
        volatile @Nullable Node next;

        /** Written before the node is linked, and constant afterwards. */
        int index;
    }

    /** With {@link PaddedEnds}, keeps the ends off the cache lines of objects that every call reads. */
    @SuppressWarnings({"unused", "MultiVariableDeclaration"})
    private static class Padding {
        private int gap;
        private long p1, p2, p3, p4, p5, p6;
    }

    private static class Ends extends Padding {
        volatile Node head = new Node();
        volatile Node tail = head;
        volatile int holes;
    }

    @SuppressWarnings({"unused", "MultiVariableDeclaration"})
    private static final class PaddedEnds extends Ends {
        private long p7, p8, p9, p10, p11, p12, p13;
    }
}
