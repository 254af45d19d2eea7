package io.github.fairsync.collections;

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

    /** Puts back elements that were taken, from index {@code from} on. Needs both locks. */
    void addFirst(Object[] elements, int from) {
        for (int i = elements.length - 1; i >= from; i--) {
            Node node = nodeOf(elements[i]);
            NEXT.lazySet(node, head.next);
            NEXT.lazySet(head, node);
            if (tail == head) {
                tail = node;
            }
            COUNT.getAndAdd(this, 1);
        }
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

    /** Takes up to {@code most} elements in one step. Needs the consumers' lock. */
    Object[] poll(int most) {
        Object[] elements = new Object[Math.min(most, count)];
        for (int i = 0; i < elements.length; i++) {
            elements[i] = unlinkFirst();
        }
        COUNT.getAndAdd(this, -elements.length);
        return elements;
    }

    /** Needs the consumers' lock. */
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
