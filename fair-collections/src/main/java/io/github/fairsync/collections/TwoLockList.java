package io.github.fairsync.collections;

import java.util.Collection;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The elements of a {@link FairBlockingQueue}: a counted list that one thread may add to while another takes from it.
 * The caller does the locking, and each method says which side's lock it needs.
 *
 * <p>The update of {@code count} is the linearization point of every change. It comes after the change to the links,
 * and a taker looks at the list only if the count is positive. The head is a node with no element. A node that has left
 * the front links to itself, so that garbage keeps nothing alive, and a walk that meets one goes on from the head.
 *
 * <p>Links and elements are written with release semantics only. That is enough for walks, which take no lock and are
 * weakly consistent; every other reader is ordered by a lock or by the count.
 */
final class TwoLockList<E> {
    @SuppressWarnings("rawtypes")
    private static final AtomicIntegerFieldUpdater<TwoLockList> COUNT =
            AtomicIntegerFieldUpdater.newUpdater(TwoLockList.class, "count");

    @SuppressWarnings("rawtypes")
    private static final AtomicReferenceFieldUpdater<TwoLockList, Node> HEAD =
            AtomicReferenceFieldUpdater.newUpdater(TwoLockList.class, Node.class, "head");

    private static final AtomicReferenceFieldUpdater<Node, Object> ELEMENT =
            AtomicReferenceFieldUpdater.newUpdater(Node.class, Object.class, "element");
    private static final AtomicReferenceFieldUpdater<Node, Node> NEXT =
            AtomicReferenceFieldUpdater.newUpdater(Node.class, Node.class, "next");

    private volatile Node head = new Node();
    private Node tail = head;
    private volatile int count;

    /** Allocates a node, so that adding it later cannot fail. */
    static Node nodeOf(Object element) {
        Node node = new Node();
        ELEMENT.lazySet(node, Objects.requireNonNull(element, "element"));
        return node;
    }

    int size() {
        return count;
    }

    /** Needs the producers' lock. */
    void addLast(Node node) {
        NEXT.lazySet(tail, node);
        tail = node;
        COUNT.getAndAdd(this, 1);
    }

    /** Needs the consumers' lock. */
    @SuppressWarnings("NullAway") // a counted node is linked
    @Nullable
    E peek() {
        return count == 0 ? null : elementOf(head.next);
    }

    /** Needs the consumers' lock. */
    @Nullable
    E poll() {
        if (count == 0) {
            return null;
        }
        E element = unlinkFirst();
        COUNT.getAndAdd(this, -1);
        return element;
    }

    /** Needs both locks. */
    void clear() {
        int cleared = count;
        for (int i = 0; i < cleared; i++) {
            unlinkFirst();
        }
        COUNT.getAndAdd(this, -cleared);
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

    /** Removes up to {@code most} nodes that match, and returns whether there were any. Needs both locks. */
    boolean remove(Predicate<Node> filter, int most) {
        int removed = 0;
        Node before = head;
        for (Node node = before.next; node != null && removed < most; node = before.next) {
            if (filter.test(node)) {
                ELEMENT.lazySet(node, null);
                NEXT.lazySet(before, node.next); // the node keeps its link, for a walk that stands on it
                if (tail == node) {
                    tail = before;
                }
                COUNT.getAndAdd(this, -1);
                removed++;
            } else {
                before = node;
            }
        }
        return removed > 0;
    }

    /** Starts a walk. It needs no lock, and is exact while the caller holds both. */
    Walk walk() {
        return new Walk();
    }

    @SuppressWarnings("unchecked")
    @Nullable
    E elementOf(Node node) {
        return (E) node.element;
    }

    static final class Node {
        volatile @Nullable Object element;
        volatile @Nullable Node next;
    }

    /** Elements that have left the list but keep their nodes, so that putting them back needs no heap. */
    @SuppressWarnings("NullAway") // a counted node is linked, and has its element until it is delivered
    final class Batch {
        /** Stands in for the last node taken, which stays in the list as its head. */
        private final Node last = new Node();

        private Node first = last;
        private int size;

        /** Takes up to {@code most} elements in one step. Needs both locks. */
        void take(int most) {
            size = Math.min(most, count);
            if (size == 0) {
                return;
            }
            Node old = head;
            Node before = old;
            for (int i = 1; i < size; i++) {
                before = before.next;
            }
            Node end = before.next;
            ELEMENT.lazySet(last, end.element);
            NEXT.lazySet(last, last);
            ELEMENT.lazySet(end, null);
            HEAD.lazySet(TwoLockList.this, end);
            NEXT.lazySet(before, last);
            first = old.next;
            NEXT.lazySet(old, old);
            COUNT.getAndAdd(TwoLockList.this, -size);
        }

        /** Needs no lock. If the target throws, the batch keeps what it has not accepted. */
        int deliverTo(Collection<? super E> target) {
            int all = size;
            for (; size > 0; size--) {
                Node node = first;
                target.add(elementOf(node));
                first = node.next;
                ELEMENT.lazySet(node, null);
                NEXT.lazySet(node, node);
            }
            return all;
        }

        boolean isEmpty() {
            return size == 0;
        }

        /** Returns what is left to the front of the list. Needs both locks. */
        void putBack() {
            NEXT.lazySet(last, head.next);
            NEXT.lazySet(head, first);
            if (tail == head) {
                tail = last;
            }
            COUNT.getAndAdd(TwoLockList.this, size);
        }
    }

    /** A weakly consistent iterator, which stays one element ahead. */
    class Walk implements Iterator<E> {
        private Node position = head;
        private @Nullable E upcoming;
        private @Nullable Node returned;

        Walk() {
            advance();
        }

        private void advance() {
            upcoming = null;
            for (Node node = position.next; node != null; node = position.next) {
                position = node == position ? head : node;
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
