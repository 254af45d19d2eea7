package io.github.fairsync.collections.internal.queue;

import io.github.fairsync.core.internal.platform.Headroom;
import java.util.Collection;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Treiber's lock-free stack, with removal from the middle.
 *
 * @param <E> the type of the elements
 */
public final class TreiberBase<E> extends LinkedBase<E> {
    /*
     * A node is live until a thread claims its item by swapping in null. Exactly one thread wins each item.
     *
     *   push    takes effect when it swings top to its node.
     *   pop     takes effect when it swings top past a node, provided that it then wins the item. If it does not, it
     *           has only dropped a dead node, and starts again.
     *   remove  takes effect at its claim or, if a pop has just detached the node, immediately before that pop.
     *
     * Links point from newer nodes to older ones, and change only to skip dead nodes. So a walk always ends, a walk
     * from a stale node misses nothing live, and a dead node never keeps a later one reachable. Removal leaves top
     * alone. A dead top node goes with the next pop, or with the next walk that finds it covered.
     *
     * Each node's height is one more than that of the node it was pushed on. Every height up to the top's belongs to a
     * live node or is a hole that a removal left, so the top's height is the span.
     */

    private static final AtomicReferenceFieldUpdater<Node, Object> ITEM =
            AtomicReferenceFieldUpdater.newUpdater(Node.class, Object.class, "item");
    private static final AtomicReferenceFieldUpdater<Node, Node> BELOW =
            AtomicReferenceFieldUpdater.newUpdater(Node.class, Node.class, "below");

    @SuppressWarnings("rawtypes")
    private static final AtomicReferenceFieldUpdater<TreiberBase, Node> TOP =
            AtomicReferenceFieldUpdater.newUpdater(TreiberBase.class, Node.class, "top");

    static {
        rehearseWithRemovals(new TreiberBase<>());
    }

    private volatile @Nullable Node top;

    /** Makes an empty stack. */
    public TreiberBase() {}

    @Override
    public boolean offer(E element) {
        Node node = new Node(element);
        while (!tryLink(node)) {
            Thread.onSpinWait();
        }
        return true;
    }

    @Override
    public boolean tryOffer(E element) {
        return tryLink(new Node(element));
    }

    /** Pushes all the elements in one atomic step, so that the last is on top, or none if one is null. */
    @Override
    public boolean addAll(Collection<? extends E> elements) {
        Node first = null;
        Node last = null;
        int count = 0;
        for (E element : elements) {
            Node node = new Node(element);
            node.placeOn(last);
            last = node;
            if (first == null) {
                first = node;
            }
            count++;
        }
        if (first == null) {
            return false;
        }
        Node covered;
        do {
            covered = top;
            int height = heightOf(covered) + count;
            for (Node node = last; node != null && node != first; node = node.below) {
                node.height = height--;
            }
            first.placeOn(covered);
        } while (!trySwingTop(covered, last));
        return true;
    }

    /** Removes all the elements in one atomic step. */
    @Override
    public void clear() {
        Headroom.requireToRelease();
        boolean leap = beginPassing(Integer.MAX_VALUE);
        Node detached;
        do {
            detached = top;
        } while (detached != null && !trySwingTop(detached, null));
        int claimed = 0;
        for (Node node = detached; node != null; node = node.below) {
            if (node.claim() != null) {
                claimed++;
            }
        }
        endPassing(leap, heightOf(detached) - claimed);
    }

    @Override
    long span(int drift) {
        return heightOf(top);
    }

    @Override
    Cursor<E> cursor() {
        return new Walk();
    }

    private boolean tryLink(Node node) {
        Node covered = top;
        node.placeOn(covered);
        return trySwingTop(covered, node);
    }

    @Override
    public @Nullable Object tryPoll(Object ifContended) {
        Headroom.requireToRelease();
        Node node = top;
        if (node == null) {
            return null;
        }
        Node below = node.below;
        int places = node.height - heightOf(below);
        boolean leap = beginPassing(places - 1);
        if (!trySwingTop(node, below)) {
            endPassing(leap, 0);
            return ifContended;
        }
        Object item = node.claim();
        endPassing(leap, item == null ? places : places - 1);
        return item == null ? ifContended : item;
    }

    @Override
    public @Nullable Object tryPeek(Object ifContended) {
        Node start = top;
        Node live = firstLive(start);
        if (live != start && top != start) {
            return ifContended; // what lies under a dead node may have been covered before that node died
        }
        return live == null ? null : Objects.requireNonNullElse(live.item, ifContended);
    }

    private boolean trySwingTop(@Nullable Node from, @Nullable Node to) {
        return TOP.compareAndSet(this, from, to);
    }

    private static int heightOf(@Nullable Node node) {
        return node == null ? 0 : node.height;
    }

    private static @Nullable Node firstLive(@Nullable Node start) {
        Node node = start;
        while (node != null && node.item == null) {
            node = node.below;
        }
        return node;
    }

    /** Unlinks the dead nodes that it passes. */
    private final class Walk implements Cursor<E> {
        /** The lowest node above {@code current} that this cursor has left in the stack, or else the top node. */
        private @Nullable Node above;

        private @Nullable Node current;

        /** Where the search goes on: the top node at first, then the node found last, and null at the end. */
        private @Nullable Node position;

        private boolean started;

        /** The element that hasNext found at the position. */
        private @Nullable E found;

        Walk() {
            above = top;
            position = above;
        }

        @Override
        public boolean hasNext() {
            while (found == null && position != null) {
                Node node = started ? position.unlinkDeadBelow() : position;
                started = true;
                position = node;
                found = node == null ? null : cast(node.item);
            }
            return found != null;
        }

        @Override
        public E next() {
            E element = hasNext() ? found : null;
            if (element == null) {
                throw new NoSuchElementException();
            }
            if (current != null) {
                above = current;
            }
            current = position;
            found = null;
            return element;
        }

        @Override
        public boolean tryRemove() {
            Node node = current;
            if (node == null || above == null) {
                throw new IllegalStateException("next() must come before each remove()");
            }
            Headroom.requireToRelease();
            current = null;
            boolean won = node.claim() != null;
            if (won) {
                addHole();
            }
            above.unlinkDeadBelow();
            return won;
        }
    }

    /** The first writes to its fields need no fence: the compare-and-set of {@code top} publishes them. */
    private static final class Node {
        volatile @Nullable Object item;
        volatile @Nullable Node below;
        int height;

        Node(Object item) {
            ITEM.lazySet(this, Objects.requireNonNull(item, "element"));
        }

        void placeOn(@Nullable Node covered) {
            BELOW.lazySet(this, covered);
            height = heightOf(covered) + 1;
        }

        @SuppressWarnings("NullAway") // it cannot infer an updater of a nullable field
        @Nullable
        Object claim() {
            return ITEM.getAndSet(this, null);
        }

        /** Returns the first live node below this one. If the unlinking fails, another thread has done some of it. */
        @Nullable
        Node unlinkDeadBelow() {
            Node linked = below;
            Node live = firstLive(linked);
            if (live != linked) {
                BELOW.compareAndSet(this, linked, live);
            }
            return live;
        }
    }
}
