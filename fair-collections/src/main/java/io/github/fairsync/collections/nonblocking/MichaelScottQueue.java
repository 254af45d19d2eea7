package io.github.fairsync.collections.nonblocking;

import io.github.fairsync.core.internal.Headroom;
import java.util.AbstractQueue;
import java.util.Collection;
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
     * tail   The last node, or one before it while an offer is in progress. It may be dead, or behind the head.
     * index  A node's place among all nodes ever linked. It fills the four bytes that alignment would waste.
     * holes  How many places after the head's belong to removed nodes, whether or not those are still linked.
     *
     * So the size is tail.index - head.index - holes, and offer and poll keep no counter. All three wrap round
     * together. Only removed nodes are unlinked from the middle, and never the last node, where an offer may be
     * linking. Two racing unlinks can put a removed node back, but cannot lose a live one.
     *
     * Field updaters are used because they need no linking on first use, which could fail half way through a poll.
     */

    private static final Object REMOVED = new Object();
    private static final Object CONTENDED = new Object();

    private static final AtomicReferenceFieldUpdater<Node, Object> ITEM =
            AtomicReferenceFieldUpdater.newUpdater(Node.class, Object.class, "item");
    private static final AtomicReferenceFieldUpdater<Node, Node> NEXT =
            AtomicReferenceFieldUpdater.newUpdater(Node.class, Node.class, "next");
    private static final AtomicReferenceFieldUpdater<End, Node> END =
            AtomicReferenceFieldUpdater.newUpdater(End.class, Node.class, "node");
    private static final AtomicIntegerFieldUpdater<End> HOLES =
            AtomicIntegerFieldUpdater.newUpdater(End.class, "holes");

    private final End head;
    private final End tail;

    /** Makes an empty queue. */
    public MichaelScottQueue() {
        Node start = new Node();
        head = new PaddedEnd(start);
        tail = new PaddedEnd(start);
    }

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
        while (findLast() == null) {
            Thread.onSpinWait(); // a helper may have left the tail inside the chain, and size() reads the tail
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
        Node end = findLast();
        if (end == null) {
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
        END.compareAndSet(tail, end, last);
        return true;
    }

    /** Returns the tail if it is the last node. If not, moves it on and returns null. */
    private @Nullable Node findLast() {
        Node end = tail.node;
        Node next = end.next;
        if (next == null) {
            return end;
        }
        END.compareAndSet(tail, end, next == end ? head.node : next);
        return null;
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
     * @param ifContended what to return if another thread got in the way; it should not be an element
     * @return the element taken, null if the queue is empty, or {@code ifContended}
     */
    public @Nullable E tryPoll(E ifContended) {
        return cast(tryFront(true, ifContended));
    }

    /**
     * Makes one attempt at {@link #peek}.
     *
     * @param ifContended what to return if another thread got in the way; it should not be an element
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
        Node start = head.node;
        Node first = start.next;
        if (first == null) {
            return null;
        }
        if (first == start) {
            return ifContended;
        }
        Object item = first.item;
        if (!isElement(item)) {
            moveHead(start, first);
            return ifContended;
        }
        if (!take) {
            return item;
        }
        if (!ITEM.compareAndSet(first, item, null)) {
            return ifContended;
        }
        if (!moveHead(start, first)) {
            passRemoved();
        }
        return item;
    }

    private boolean moveHead(Node from, Node to) {
        if (!END.compareAndSet(head, from, to)) {
            return false;
        }
        NEXT.lazySet(from, from); // until this is seen, a traversal follows the old link, which is as good
        int passed = to.index - from.index - (to.item == REMOVED ? 0 : 1);
        if (passed != 0) {
            HOLES.getAndAdd(head, -passed);
        }
        return true;
    }

    /** A rival may have moved the head to a removed node short of the one just polled, which size() would count. */
    private void passRemoved() {
        for (Node start = head.node; start.item == REMOVED; start = head.node) {
            Node first = start.next;
            if (first == null || isElement(first.item)) {
                return;
            }
            if (first != start) {
                moveHead(start, first);
            }
        }
    }

    @Override
    public boolean isEmpty() {
        return peek() == null;
    }

    /** Returns the number of elements in constant time. It is an estimate, never negative, while the queue changes. */
    @Override
    public int size() {
        int end = tail.node.index;
        return Math.max(0, end - head.node.index - head.holes);
    }

    @Override
    public boolean remove(@Nullable Object element) {
        if (element != null) {
            for (Cursor<E> cursor = iterator(); cursor.hasNext(); ) {
                if (element.equals(cursor.next()) && cursor.tryRemove()) {
                    return true;
                }
            }
        }
        return false;
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        Objects.requireNonNull(filter, "filter");
        boolean removed = false;
        for (Cursor<E> cursor = iterator(); cursor.hasNext(); ) {
            removed |= filter.test(cursor.next()) && cursor.tryRemove();
        }
        return removed;
    }

    @Override
    public Cursor<E> iterator() {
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
        private Node position = head.node;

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
                    position = head.node;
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
            HOLES.getAndAdd(head, 1);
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

    /** With {@link PaddedEnd}, gives each end a cache line to itself, so that offers do not slow polls. */
    @SuppressWarnings({"unused", "MultiVariableDeclaration"})
    private static class Padding {
        private int gap;
        private long p1, p2, p3, p4, p5, p6;
    }

    private static class End extends Padding {
        volatile Node node;

        /** Used at the head only. */
        volatile int holes;

        End(Node node) {
            this.node = node;
        }
    }

    @SuppressWarnings({"unused", "MultiVariableDeclaration"})
    private static final class PaddedEnd extends End {
        private long p7, p8, p9, p10, p11, p12, p13;

        PaddedEnd(Node node) {
            super(node);
        }
    }
}
