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
 * <p>Null elements are refused. Iterators run from top to bottom and are weakly consistent. Actions before a push
 * <i>happen-before</i> actions after any access to that element.
 *
 * @param <E> the type of the elements
 */
public final class TreiberStack<E> extends AbstractQueue<E> {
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
     * live node or is a hole that a removal left, so size = top.height - holes. Pushes and pops thus need no counter
     * unless they meet a hole. Both numbers may wrap round; only differences are used.
     */

    private static final Object CONTENDED = new Object();

    @SuppressWarnings("rawtypes")
    private static final AtomicReferenceFieldUpdater<TreiberStack, Node> TOP =
            AtomicReferenceFieldUpdater.newUpdater(TreiberStack.class, Node.class, "top");

    @SuppressWarnings("rawtypes")
    private static final AtomicIntegerFieldUpdater<TreiberStack> HOLES =
            AtomicIntegerFieldUpdater.newUpdater(TreiberStack.class, "holes");

    private static final AtomicReferenceFieldUpdater<Node, Object> ITEM =
            AtomicReferenceFieldUpdater.newUpdater(Node.class, Object.class, "item");
    private static final AtomicReferenceFieldUpdater<Node, Node> BELOW =
            AtomicReferenceFieldUpdater.newUpdater(Node.class, Node.class, "below");

    private volatile @Nullable Node top;
    private volatile int holes;

    /** Makes an empty stack. */
    public TreiberStack() {}

    /**
     * Pushes an element.
     *
     * @return true
     * @throws NullPointerException if the element is null
     */
    @Override
    public boolean offer(E element) {
        Node node = new Node(element);
        while (!tryLink(node)) {
            Thread.onSpinWait();
        }
        return true;
    }

    /**
     * Makes one attempt at {@link #offer}.
     *
     * @param element what to push
     * @return false if another thread interfered, in which case nothing was pushed
     * @throws NullPointerException if the element is null
     */
    public boolean tryOffer(E element) {
        return tryLink(new Node(element));
    }

    /**
     * Pushes all the elements in one atomic step, so that the last is on top.
     *
     * @throws NullPointerException if any element is null, in which case none is pushed
     * @throws IllegalArgumentException if the collection is this stack
     */
    @Override
    @SuppressWarnings("UndefinedEquals")
    public boolean addAll(Collection<? extends E> elements) {
        if (elements == this) {
            throw new IllegalArgumentException("a stack cannot be added to itself");
        }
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

    @Override
    public @Nullable E poll() {
        Object item;
        do {
            item = tryPop(CONTENDED);
        } while (item == CONTENDED);
        return cast(item);
    }

    /**
     * Makes one attempt at {@link #poll}.
     *
     * @param ifContended what to return if a rival got in the way, or the attempt only cleared away removed elements;
     *     it should not be an element
     * @return the element taken, null if the stack is empty, or {@code ifContended}
     */
    public @Nullable E tryPoll(E ifContended) {
        return cast(tryPop(ifContended));
    }

    @Override
    public @Nullable E peek() {
        Object item;
        do {
            item = tryRead(CONTENDED);
        } while (item == CONTENDED);
        return cast(item);
    }

    /**
     * Makes one attempt at {@link #peek}.
     *
     * @param ifContended what to return if a rival got in the way, or the attempt only cleared away removed elements;
     *     it should not be an element
     * @return the top element, null if the stack is empty, or {@code ifContended}
     */
    public @Nullable E tryPeek(E ifContended) {
        return cast(tryRead(ifContended));
    }

    @Override
    public boolean isEmpty() {
        return peek() == null;
    }

    /** Returns the number of elements in constant time. It is an estimate, never negative, while the stack changes. */
    @Override
    public int size() {
        int size = heightOf(top) - holes;
        return size < Integer.MIN_VALUE / 2 ? Integer.MAX_VALUE : Math.max(size, 0);
    }

    /** Removes the topmost element that equals the argument. Of several threads that want it, exactly one gets it. */
    @Override
    public boolean remove(@Nullable Object element) {
        return element != null && new Walk().removeFirst(element::equals);
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        return new Walk().removeAll(Objects.requireNonNull(filter, "filter"));
    }

    /** Removes all the elements in one atomic step. */
    @Override
    public void clear() {
        Headroom.requireToRelease();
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
        addHoles(claimed - heightOf(detached));
    }

    /** Returns a weakly consistent iterator, from top to bottom. It sees no element pushed after this call. */
    @Override
    public Iterator<E> iterator() {
        return new Walk();
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
    }

    private boolean tryLink(Node node) {
        Node covered = top;
        node.placeOn(covered);
        return trySwingTop(covered, node);
    }

    private @Nullable Object tryPop(Object ifContended) {
        Headroom.requireToRelease();
        Node node = top;
        if (node == null) {
            return null;
        }
        Node below = node.below;
        if (!trySwingTop(node, below)) {
            return ifContended;
        }
        Object item = node.claim();
        addHoles((item == null ? 0 : 1) - (node.height - heightOf(below)));
        return item == null ? ifContended : item;
    }

    private @Nullable Object tryRead(Object ifContended) {
        Node start = top;
        Node live = firstLive(start);
        if (live != start && top != start) {
            return ifContended; // what lies under a dead node may have been covered before that node died
        }
        return live == null ? null : Objects.requireNonNullElse(live.item, ifContended);
    }

    @SuppressWarnings("unchecked")
    private @Nullable E cast(@Nullable Object item) {
        return (E) item;
    }

    private boolean trySwingTop(@Nullable Node from, @Nullable Node to) {
        return TOP.compareAndSet(this, from, to);
    }

    private void addHoles(int change) {
        if (change != 0) {
            HOLES.getAndAdd(this, change);
        }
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
        private @Nullable Node upcoming;
        private @Nullable E upcomingItem;

        Walk() {
            above = top;
            advanceTo(above);
        }

        @Override
        public boolean hasNext() {
            return upcoming != null;
        }

        @Override
        public E next() {
            Node node = upcoming;
            E item = upcomingItem;
            if (node == null || item == null) {
                throw new NoSuchElementException();
            }
            if (current != null) {
                above = current;
            }
            current = node;
            advanceTo(node);
            return item;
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
            addHoles(won ? 1 : 0);
            above.unlinkDeadBelow();
            return won;
        }

        /** Finds the first element at or below a node, not counting the current one. */
        private void advanceTo(@Nullable Node start) {
            Node node = start;
            Object item = node == null || node == current ? null : node.item;
            while (node != null && item == null) {
                node = node.unlinkDeadBelow();
                item = node == null ? null : node.item;
            }
            upcoming = node;
            upcomingItem = cast(item);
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
