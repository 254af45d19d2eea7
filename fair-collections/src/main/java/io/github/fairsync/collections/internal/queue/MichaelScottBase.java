package io.github.fairsync.collections.internal.queue;

import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.ring.Passage;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Collection;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The lock-free queue of Michael and Scott, with removal from the middle.
 *
 * @param <E> the type of the elements
 */
public sealed class MichaelScottBase<E> extends LinkedBase<E> permits HelpingBase {
    /*
     * A node is live while its item is an element. A poll kills it by setting the item to null, and a removal by
     * setting it to REMOVED; those are their linearization points. An offer's is the write that links its node.
     * A poll that is helped sets the item to its claim first, and to null later.
     *
     * head   A dead node from which every live one is reachable. The node it leaves is linked to itself, so that
     *        garbage keeps nothing alive. A traversal that meets such a node goes on from the head.
     * tail   The last node or the one before it, or further back after offers have raced. It may be dead, or
     *        behind the head. Both ends move two nodes at a time, which halves the writes to their cache line.
     * index  A node's place among all nodes ever linked. It fills the four bytes that alignment would waste.
     *
     * The span is the distance from the head to the last node, less the polled nodes that the head has yet to pass.
     * Only removed nodes are unlinked from the middle, and never the last node, where an offer may be linking. Two
     * racing unlinks can put a removed node back, but cannot lose a live one.
     *
     * Field updaters are used because they need no linking on first use, which could fail half way through a poll.
     */

    private static final Object REMOVED = new Object();

    static final AtomicReferenceFieldUpdater<Node, Object> ITEM =
            AtomicReferenceFieldUpdater.newUpdater(Node.class, Object.class, "item");
    static final AtomicReferenceFieldUpdater<Node, Node> NEXT =
            AtomicReferenceFieldUpdater.newUpdater(Node.class, Node.class, "next");

    @SuppressWarnings("rawtypes")
    private static final AtomicReferenceFieldUpdater<MichaelScottBase, Node> HEAD =
            AtomicReferenceFieldUpdater.newUpdater(MichaelScottBase.class, Node.class, "head");

    @SuppressWarnings("rawtypes")
    private static final AtomicReferenceFieldUpdater<MichaelScottBase, Node> TAIL =
            AtomicReferenceFieldUpdater.newUpdater(MichaelScottBase.class, Node.class, "tail");

    /** For a plain write to a new node, which unlike an ordered one needs no barrier of the collector's. */
    private static final VarHandle FIRST_ITEM;

    static {
        try {
            FIRST_ITEM = MethodHandles.lookup().findVarHandle(Node.class, "item", Object.class);
        } catch (ReflectiveOperationException e) {
            throw new ExceptionInInitializerError(e);
        }
        isElement(nodeOf(REMOVED)); // links its one use, and loads the class of a claim
        rehearseWithRemovals(new MichaelScottBase<>());
    }

    /** How many polled nodes size() steps over. At rest there are at most two after the head. */
    private static final int MOST_POLLED_AT_FRONT = 4;

    /**
     * After this many moves, the tail is past the node that was the last when a search for it began. That node was within
     * an attempt's steps of the tail or the head, and each move but the first is a whole attempt or a new link.
     */
    private static final int TAIL_MOVES = 3;

    /** The steps of one attempt at linking. Going on from a lost race is cheaper than starting again at the tail. */
    private static final int STEPS_TO_LINK = 4;

    private volatile Node head = new Node();
    private volatile Node tail = head;

    /** Makes an empty queue. */
    public MichaelScottBase() {}

    @Override
    public boolean offer(E element) {
        Headroom.requireToRelease();
        Node node = nodeOf(element);
        while (!tryLink(node, node)) {
            Thread.onSpinWait();
        }
        return true;
    }

    @Override
    public boolean tryOffer(E element) {
        Headroom.requireToRelease();
        Node node = nodeOf(element);
        return tryLink(node, node);
    }

    /** Adds all the elements in one atomic step, or none if one is null. */
    @Override
    public boolean addAll(Collection<? extends E> elements) {
        Headroom.requireToRelease();
        Object[] copy = elements.toArray();
        if (copy.length == 0) {
            return false;
        }
        Node first = chainOf(copy);
        Node last = lastOf(first);
        while (!tryLink(first, last)) {
            Thread.onSpinWait();
        }
        advanceTail(last);
        return true;
    }

    /** Returns the first of new nodes for one element or more. */
    static Node chainOf(Object[] elements) {
        Node first = nodeOf(elements[0]);
        Node last = first;
        for (int i = 1; i < elements.length; i++) {
            Node node = nodeOf(elements[i]);
            NEXT.lazySet(last, node); // published when the chain is linked
            last = node;
        }
        return first;
    }

    /** The end of a chain that has not been linked. */
    static Node lastOf(Node first) {
        Node last = first;
        for (Node next = first.next; next != null; next = next.next) {
            last = next;
        }
        return last;
    }

    /** Takes the tail at least to the end of a linked chain. A rival may have left it inside, far from the last node. */
    final void advanceTail(Node last) {
        Node known = tail;
        while (last.index - known.index > 0 && !TAIL.compareAndSet(this, known, last)) {
            known = tail;
        }
    }

    static Node nodeOf(Object element) {
        Objects.requireNonNull(element, "element");
        Node node = new Node();
        FIRST_ITEM.set(node, element); // published when the node is linked
        return node;
    }

    final boolean tryLink(Node first, Node last) {
        Node known = tail;
        Node end = known;
        for (int steps = 0; steps < STEPS_TO_LINK; steps++) {
            Node next = after(end);
            if (next != end) {
                end = next;
                continue;
            }
            number(end, first, last);
            if (NEXT.compareAndSet(end, null, first)) {
                if (end != known || first != last) {
                    TAIL.compareAndSet(this, known, last);
                }
                return true;
            }
        }
        TAIL.compareAndSet(this, known, end);
        return false;
    }

    /** Numbers a chain for the place after {@code end}. */
    @SuppressWarnings("NullAway") // last is reachable from first
    static void number(Node end, Node first, Node last) {
        int index = end.index;
        for (Node node = first; node != last; node = node.next) {
            node.index = ++index;
        }
        last.index = index + 1;
    }

    /** Returns the tail if it is the last node. Otherwise it moves the tail on, and returns null. */
    final @Nullable Node tryLast() {
        Node known = tail;
        Node next = after(known);
        if (next == known) {
            return known;
        }
        TAIL.compareAndSet(this, known, next);
        return null;
    }

    /** The node to go on to from one that was the tail, or that node itself if it is the last. */
    private Node after(Node node) {
        Node next = node.next;
        if (next == null) {
            return node;
        }
        return next == node ? head : next;
    }

    @Override
    public @Nullable Object tryPoll(Object ifContended) {
        return tryFront(true, ifContended);
    }

    @Override
    public @Nullable Object tryPeek(Object ifContended) {
        Object found = tryFront(false, ifContended);
        if (!(found instanceof Node node)) {
            return found;
        }
        Object item = node.item;
        return isElement(item) ? item : ifContended;
    }

    /** Makes one attempt at the first live node. Returns its element if it takes that, and otherwise the node. */
    final @Nullable Object tryFront(boolean take, Object ifContended) {
        Headroom.requireToRelease();
        Node start = head;
        Node first = start.next;
        if (first == null) {
            return null;
        }
        if (first == start) {
            return ifContended;
        }
        Object item = first.item;
        if (isElement(item)) {
            if (!take) {
                return first;
            }
            return ITEM.compareAndSet(first, item, null) ? item : ifContended;
        }
        Node second = first.next;
        if (second == null) {
            return null;
        }
        if (second == first) {
            return ifContended;
        }
        boolean twoPolled = item != REMOVED && second.index - start.index == 2; // a rival may soon have these lines
        item = second.item;
        if (isElement(item) && !take) {
            return second;
        }
        boolean taken = isElement(item) && ITEM.compareAndSet(second, item, null);
        if (taken && twoPolled) {
            tryMoveHead(start, second);
        } else {
            moveHeadPastHoles(start, first, second);
        }
        return taken ? item : ifContended;
    }

    private boolean tryMoveHead(Node from, Node to) {
        if (!HEAD.compareAndSet(this, from, to)) {
            return false;
        }
        NEXT.lazySet(from, from); // until this is seen, a traversal follows the old link, which is as good
        return true;
    }

    /** Moves the head over two dead nodes, unless another thread has moved it, and forgets the holes on the way. */
    private void moveHeadPastHoles(Node from, Node over, Node to) {
        int places = to.index - from.index;
        boolean leap = beginPassing(places - 2);
        endPassing(leap, tryMoveHead(from, to) ? places - polled(over) - polled(to) : 0);
    }

    private static int polled(Node dead) {
        return dead.item == REMOVED ? 0 : 1;
    }

    @Override
    long span(int drift) {
        Node start = head;
        int passed = start.index + polledAfter(start);
        int last = last().index;
        Node now = head;
        int passedNow = now.index + polledAfter(now);
        int uncounted = now.next == now ? MOST_POLLED_AT_FRONT : 0; // the head has left it, and cut its link
        return Math.abs((long) (passedNow - passed)) + uncounted <= drift ? last - passedNow : UNSTEADY;
    }

    /** Counts the polled nodes that the head has yet to pass. */
    private static int polledAfter(Node start) {
        int polled = 0;
        Node node = start;
        while (polled < MOST_POLLED_AT_FRONT) {
            Node next = node.next;
            if (next == null || next == node || isElement(next.item)) {
                break;
            }
            polled += polled(next);
            node = next;
        }
        return polled;
    }

    /** Returns a node no older than the one that was the last when the call began. */
    private Node last() {
        Node known = tail;
        Node node = known;
        for (int moves = 0; moves < TAIL_MOVES; ) {
            Node next = after(node);
            if (next == node) {
                break;
            }
            Node latest = tail;
            if (latest == known) {
                node = next;
            } else {
                known = latest;
                node = latest;
                moves++;
            }
        }
        return node;
    }

    @Override
    public void clear() {
        int end = last().index;
        while (pollUpTo(end)) {
            // It allocates nothing.
        }
    }

    /** Takes the elements one by one, so that a rival is never held up for more than one. */
    @Override
    void clearInRing(Passage removal) {
        int end = last().index;
        Supplier<Boolean> step = () -> pollUpTo(end);
        try {
            while (!isEmpty() && removal.step(this, step)) {
                // Each pass takes one.
            }
        } finally {
            removal.endCall();
        }
    }

    /** Polls, unless the first element's index is past {@code end}. Returns whether it took one. */
    private boolean pollUpTo(int end) {
        Object first;
        do {
            first = tryFront(false, CONTENDED);
        } while (first == CONTENDED);
        return first instanceof Node node && node.index - end <= 0 && poll() != null;
    }

    @Override
    Cursor<E> cursor() {
        return new Walk();
    }

    static boolean isElement(@Nullable Object item) {
        return item != null && item != REMOVED && !(item instanceof HelpingBase.Claim);
    }

    /** Comes before each attempt at a removal from the middle. */
    void beforeRemoval() {}

    /**
     * Looks for the next element only when asked, so that a search ends with a look at the queue as it is then. That is
     * what makes a failed {@code remove} or {@code contains} linearizable. It ends with an element that is the last as it
     * is returned, so that a function which adds to the queue sees what it would see in the JDK's.
     */
    private final class Walk implements Cursor<E> {
        /** Where the search goes on: the node found last, or after its removal, the one before it. */
        private Node position = head;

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
                    position = head;
                } else {
                    Object item = node.item;
                    if (item != REMOVED || !unlink(position, node)) {
                        found = isElement(item) ? cast(item) : null;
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
            ended = position.next == null;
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
            beforeRemoval();
            Object item = node.item;
            if (!isElement(item) || !ITEM.compareAndSet(node, item, REMOVED)) {
                ended = false; // an equal element may have been added before this one went
                return false;
            }
            addHole();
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

    static final class Node {
        volatile @Nullable Object item;
        volatile @Nullable Node next;

        /** Written before the node is linked, and constant afterwards. */
        int index;
    }
}
