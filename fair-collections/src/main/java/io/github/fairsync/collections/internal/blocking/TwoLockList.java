package io.github.fairsync.collections.internal.blocking;

import io.github.fairsync.core.internal.platform.Padding;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * The elements of a blocking queue: a counted list that one thread may add to while another takes from it.
 * The caller does the locking, and each method says which side's lock it needs.
 *
 * <p>The update of {@code counts} is the linearization point of every change. It comes after the change to the links,
 * and a taker looks at the list only if the count is positive. The head is a node with no element. A node that has left
 * the front links to itself, so that garbage keeps nothing alive, and a walk that meets one goes on from the head.
 *
 * <p>The low half of {@code counts} is the size, and the high half the room that is occupied. That is more while an
 * element has left but its room is <em>kept</em>, as it is for a {@link Batch} that may have to come back.
 *
 * <p>Links and elements are written with release semantics only. That is enough for walks, which take no lock and are
 * weakly consistent; every other reader is ordered by a lock or by the count.
 */
final class TwoLockList<E> extends Padding {
    private static final long ELEMENT_ONLY = 1;
    private static final long ROOM_ONLY = 1L << Integer.SIZE;
    private static final long ELEMENT_AND_ROOM = ELEMENT_ONLY + ROOM_ONLY;

    @SuppressWarnings("rawtypes")
    private static final AtomicLongFieldUpdater<TwoLockList> COUNTS =
            AtomicLongFieldUpdater.newUpdater(TwoLockList.class, "counts");

    @SuppressWarnings("rawtypes")
    private static final AtomicReferenceFieldUpdater<TwoLockList, Node> HEAD =
            AtomicReferenceFieldUpdater.newUpdater(TwoLockList.class, Node.class, "head");

    private static final AtomicReferenceFieldUpdater<Node, Object> ELEMENT =
            AtomicReferenceFieldUpdater.newUpdater(Node.class, Object.class, "element");
    private static final AtomicReferenceFieldUpdater<Node, Node> NEXT =
            AtomicReferenceFieldUpdater.newUpdater(Node.class, Node.class, "next");

    private volatile Node head = new Node();
    private Node tail = head;
    private volatile long counts;

    /** Allocates a node, so that adding it later cannot fail. */
    static Node nodeOf(Object element) {
        Node node = new Node();
        ELEMENT.lazySet(node, Objects.requireNonNull(element, "element"));
        return node;
    }

    int size() {
        return (int) counts;
    }

    int occupied() {
        return (int) (counts >>> Integer.SIZE);
    }

    /** Needs the producers' lock. */
    void addLast(Node node) {
        NEXT.lazySet(tail, node);
        tail = node;
        COUNTS.getAndAdd(this, ELEMENT_AND_ROOM);
    }

    /** Needs the consumers' lock. */
    @SuppressWarnings("NullAway") // a counted node is linked
    @Nullable
    E peek() {
        return size() == 0 ? null : elementOf(head.next);
    }

    /** Needs the consumers' lock. */
    @Nullable
    E poll() {
        if (size() == 0) {
            return null;
        }
        E element = unlinkFirst();
        COUNTS.getAndAdd(this, -ELEMENT_AND_ROOM);
        return element;
    }

    /** Needs both locks. */
    void clear() {
        int cleared = size();
        for (int i = 0; i < cleared; i++) {
            unlinkFirst();
        }
        COUNTS.getAndAdd(this, -cleared * ELEMENT_AND_ROOM);
    }

    /** Needs both locks. */
    @SuppressWarnings("NullAway") // a counted node is linked and has its element
    Object[] toArray() {
        Object[] elements = new Object[size()];
        Node node = head;
        for (int i = 0; i < elements.length; i++) {
            node = node.next;
            elements[i] = node.element;
        }
        return elements;
    }

    @SuppressWarnings("NullAway") // a counted node is linked and has its element
    private E unlinkFirst() {
        Node old = head;
        Node first = old.next;
        E element = elementOf(first);
        ELEMENT.lazySet(first, null);
        HEAD.lazySet(this, first);
        NEXT.lazySet(old, old);
        return element;
    }

    /**
     * Removes a node, and returns its predecessor, or null if it has left already. Needs both locks.
     *
     * @param earlier a node that was ahead of it, where the search for its predecessor starts
     */
    @SuppressWarnings("NullAway") // a listed node is reached from the head
    @Nullable
    Node unlink(Node node, @Nullable Node earlier) {
        if (!node.isListed()) {
            return null;
        }
        Node before = earlier != null && earlier.isListed() ? earlier : head;
        while (before.next != node) {
            before = before.next == null ? head : before.next; // two batches may have come back in the other order
        }
        ELEMENT.lazySet(node, null);
        NEXT.lazySet(before, node.next); // the node keeps its link, for a walk that stands on it
        if (tail == node) {
            tail = before;
        }
        COUNTS.getAndAdd(this, -ELEMENT_AND_ROOM);
        return before;
    }

    /** Removes nodes that are given first to last, and returns whether any was still there. Needs both locks. */
    boolean unlinkAll(List<Node> nodes) {
        Node earlier = null;
        for (int i = 0; i < nodes.size(); i++) { // allocates no iterator
            Node before = unlink(nodes.get(i), earlier);
            if (before != null) {
                earlier = before;
            }
        }
        return earlier != null;
    }

    /** The node to visit after another, wherever that one is by now, or null at the end. It may have no element. */
    private @Nullable Node successor(Node node) {
        Node next = node.next;
        return next == node ? head : next;
    }

    @SuppressWarnings("unchecked")
    private @Nullable E elementOf(Node node) {
        return (E) node.element;
    }

    static final class Node {
        volatile @Nullable Object element;
        volatile @Nullable Node next;

        /** Whether it has left in a batch that has not come back. Guarded by both locks. */
        boolean inBatch;

        /** Needs both locks. */
        boolean isListed() {
            return element != null && !inBatch;
        }
    }

    /** Elements that have left the list but keep their nodes and their room, so that putting them back cannot fail. */
    @SuppressWarnings("NullAway") // a counted node is linked, and has its element until it is delivered
    final class Batch {
        private @Nullable Node first;
        private @Nullable Node last;
        private int taken;
        private int delivered;

        /** Takes up to {@code most} elements in one step, and returns how many. Needs both locks. */
        int take(int most) {
            taken = Math.min(most, size());
            if (taken == 0) {
                return 0;
            }
            first = head.next;
            last = head;
            for (int i = 0; i < taken; i++) {
                last = last.next;
                last.inBatch = true;
            }
            NEXT.lazySet(head, last.next);
            NEXT.lazySet(last, last);
            if (tail == last) {
                tail = head;
            }
            COUNTS.getAndAdd(TwoLockList.this, -taken * ELEMENT_ONLY);
            return taken;
        }

        /** Needs no lock. If the target throws, the batch keeps what it has not accepted. */
        void deliverTo(Collection<? super E> target) {
            for (; delivered < taken; delivered++) {
                Node node = first;
                target.add(elementOf(node));
                first = node.next;
                ELEMENT.lazySet(node, null);
                NEXT.lazySet(node, node);
            }
        }

        /** Frees the room of what was delivered, and returns the rest to the front of the list. Needs both locks. */
        void settle() {
            if (delivered < taken) {
                for (Node node = first; node.inBatch; node = node.next) {
                    node.inBatch = false;
                }
                NEXT.lazySet(last, head.next);
                NEXT.lazySet(head, first);
                if (tail == head) {
                    tail = last;
                }
            }
            COUNTS.getAndAdd(TwoLockList.this, (taken - delivered) * ELEMENT_ONLY - delivered * ROOM_ONLY);
        }
    }

    /** A stretch of the list as it was at one moment, which moves from the front to the end. One thread uses it. */
    final class Sample {
        private Node position = head;
        private Node[] nodes = {};
        private @Nullable Object[] elements = {};
        private int length;
        private boolean reachedEnd;

        /** Copies up to {@code most} elements that follow the last stretch. Needs both locks. */
        void advance(int most) {
            int room = Math.min(most, size());
            if (nodes.length < room) {
                elements = new Object[room];
                nodes = new Node[room];
            }
            length = 0;
            Node node = successor(position);
            for (; node != null && length < most; node = successor(node)) {
                position = node;
                if (node.isListed()) {
                    nodes[length] = node;
                    elements[length++] = node.element;
                }
            }
            reachedEnd = node == null;
        }

        boolean reachedEnd() {
            return reachedEnd;
        }

        /** The node of the first element in this stretch that is equal to {@code sought}. Needs no lock. */
        @Nullable
        Node find(Object sought) {
            for (int i = 0; i < length; i++) {
                if (sought.equals(elements[i])) {
                    return nodes[i];
                }
            }
            return null;
        }
    }

    /** A weakly consistent iterator, which stays one element ahead. It needs no lock. */
    class Walk implements Iterator<E> {
        private Node position = head;
        private @Nullable E upcoming;
        private @Nullable Node returned;

        Walk() {
            advance();
        }

        private void advance() {
            upcoming = null;
            for (Node node = successor(position); node != null; node = successor(node)) {
                position = node;
                upcoming = elementOf(position);
                if (upcoming != null) {
                    return;
                }
            }
        }

        @Override
        public final boolean hasNext() {
            return upcoming != null;
        }

        @Override
        public final E next() {
            E element = upcoming;
            if (element == null) {
                throw new NoSuchElementException();
            }
            returned = position;
            advance();
            return element;
        }

        /** Returns the node of the element that {@link #next} returned last, but only once. */
        final Node takeReturned() {
            Node node = returned;
            if (node == null) {
                throw new IllegalStateException("next() must come before each remove()");
            }
            returned = null;
            return node;
        }
    }
}
