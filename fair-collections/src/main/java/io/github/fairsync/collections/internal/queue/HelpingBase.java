package io.github.fairsync.collections.internal.queue;

import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.platform.OutOfLine;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A Michael and Scott queue that bounds bypass with no ring: a rival finishes a delayed operation instead of waiting for
 * it. The method is that of Kogan and Petrank's <cite>A Methodology for Creating Fast Wait-Free Data Structures</cite>,
 * without its slot for each thread.
 *
 * @param <E> the type of the elements
 */
public final class HelpingBase<E> extends MichaelScottBase<E> {
    /*
     * The doorway has three parts, each a fixed number of steps at most:
     *
     *   1. Carry out what is announced at this end. If nothing is, that is one read, or two once anything ever was. If
     *      it is more than brief help can do, skip part 2.
     *   2. Make single attempts at the operation.
     *   3. Announce it as an Operation.
     *
     * Then the caller carries out all announced operations up to its own, in order. A rival that starts after the doorway does not
     * reach part 2 until the announced operation is over, and if it announces, it has a later ticket. So no operation that starts
     * later takes effect first. A plan fails only through an operation that had begun before, of which each thread has
     * at most one; so a call ends within a number of its own steps that no other thread can stretch.
     *
     * An operation takes effect at the write of its successful plan, which is the write that an attempt would have made. A
     * peek, and a poll of an empty queue, take effect at the look that their outcome was proposed from. That look lies
     * within the call, because it comes after the announcement and before the outcome is recorded.
     *
     * A removal from the middle is one compare-and-set and never retries, so it is not announced. It can make a poll's
     * plan fail, so it helps first. A peek takes nothing from anybody, so it helps only once it has announced.
     *
     * Helping allocates. On a full heap an insertion is withdrawn and throws. A removal must be able to free memory, so
     * it goes on as in the plain queue, outside the bound.
     */

    /** Announcing costs about as much as this many failed attempts. */
    private static final int ATTEMPTS = 8;

    @SuppressWarnings("rawtypes")
    private static final AtomicReferenceFieldUpdater<HelpingBase, Announcements> AT_TAIL =
            AtomicReferenceFieldUpdater.newUpdater(HelpingBase.class, Announcements.class, "atTail");

    @SuppressWarnings("rawtypes")
    private static final AtomicReferenceFieldUpdater<HelpingBase, Announcements> AT_HEAD =
            AtomicReferenceFieldUpdater.newUpdater(HelpingBase.class, Announcements.class, "atHead");

    private static final OutOfLine.Path<HelpingBase<?>, Operation> PERFORM =
            (queue, operation, unused) -> queue.perform(operation);

    static {
        // Loads the classes of the slow path while there is heap and stack for that.
        HelpingBase<Object> queue = new HelpingBase<>(0);
        queue.addAll(List.of(queue));
        queue.poll();
    }

    private final int attempts;

    // Each is null until a call at that end has had to announce, and then never changed.
    private volatile @Nullable Announcements atTail;
    private volatile @Nullable Announcements atHead;

    /** Makes an empty queue. */
    public HelpingBase() {
        this(ATTEMPTS);
    }

    /** Makes an empty queue whose doorway holds so many attempts. With none, every call is announced. */
    public HelpingBase(int attempts) {
        this.attempts = attempts;
    }

    @Override
    public boolean offer(E element) {
        Headroom.requireToRelease();
        Node node = nodeOf(element);
        return attemptToLink(node, node) || insert(new Object[] {element});
    }

    @Override
    public boolean addAll(Collection<? extends E> elements) {
        Headroom.requireToRelease();
        Object[] copy = elements.toArray();
        if (copy.length == 0) {
            return false;
        }
        Node first = chainOf(copy);
        Node last = lastOf(first);
        if (!attemptToLink(first, last)) {
            return insert(copy);
        }
        advanceTail(last);
        return true;
    }

    private boolean attemptToLink(Node first, Node last) {
        for (int left = attemptsAfterHelping(atTail); left > 0; left--) {
            if (tryLink(first, last)) {
                return true;
            }
        }
        return false;
    }

    /** Returns how many attempts the caller may make, which is none if they could overtake an announced operation. */
    private int attemptsAfterHelping(@Nullable Announcements announced) {
        return announced == null || attempts == 0 || announced.helpBriefly() ? attempts : 0;
    }

    private boolean insert(Object[] elements) {
        return OutOfLine.run(PERFORM, this, new Insertion(elements), 0);
    }

    @Override
    public @Nullable E poll() {
        try {
            for (int left = attemptsAfterHelping(atHead); left > 0; left--) {
                Object first = tryPoll(CONTENDED);
                if (first != CONTENDED) {
                    return cast(first);
                }
            }
            return look(true);
        } catch (OutOfMemoryError e) {
            return super.poll();
        }
    }

    @Override
    public @Nullable E peek() {
        try {
            for (int left = attempts; left > 0; left--) {
                Object first = tryPeek(CONTENDED);
                if (first != CONTENDED) {
                    return cast(first);
                }
            }
            return look(false);
        } catch (OutOfMemoryError e) {
            return super.peek();
        }
    }

    private @Nullable E look(boolean takes) {
        Operation operation = new Look(takes);
        OutOfLine.run(PERFORM, this, operation, 0);
        Object outcome = operation.end();
        return outcome == Operation.NOTHING ? null : cast(outcome);
    }

    @Override
    void beforeRemoval() {
        Announcements announced = atHead;
        try {
            if (announced != null) {
                announced.help();
            }
        } catch (OutOfMemoryError e) {
            // The removal goes on outside the bound.
        }
    }

    /** Announces an operation, and returns true once it is over. If it throws, the operation never takes effect. */
    @SuppressWarnings("rawtypes")
    private boolean perform(Operation operation) {
        Headroom.require();
        AtomicReferenceFieldUpdater<HelpingBase, Announcements> end =
                operation instanceof HelpingBase.Look ? AT_HEAD : AT_TAIL;
        if (end.get(this) == null) {
            end.compareAndSet(this, null, new Announcements());
        }
        Announcements announced = end.get(this);
        announced.announce(operation);
        try {
            announced.help();
        } catch (OutOfMemoryError | StackOverflowError e) {
            if (operation.end() == Operation.WITHDRAWN) {
                throw e;
            }
        }
        announced.closeGaps();
        return true;
    }

    /** An offer or an addAll. Each plan has nodes of its own, because they are numbered for one place in the list. */
    private final class Insertion extends Operation {
        private final Object[] elements;

        Insertion(Object[] elements) {
            this.elements = elements;
        }

        @Override
        int weight() {
            return elements.length;
        }

        @Override
        Object propose() {
            Node end = tryLast();
            if (end == null) {
                return CONTENDED;
            }
            Node first = chainOf(elements);
            Node last = lastOf(first);
            number(end, first, last);
            return new Link(end, first, last);
        }
    }

    /** Links a chain after a node. */
    private final class Link extends Operation.Plan {
        private final Node end;
        private final Node first;
        private final Node last;

        Link(Node end, Node first, Node last) {
            this.end = end;
            this.first = first;
            this.last = last;
        }

        /** A link to a node is changed only once that node is dead, and a node that was never linked never dies. */
        @Override
        @Nullable
        Object carryOut() {
            NEXT.compareAndSet(end, null, first);
            return end.next == first || !isElement(first.item) ? Operation.NOTHING : null;
        }

        @Override
        void tidy() {
            advanceTail(last);
        }
    }

    /** A poll or a peek. */
    private final class Look extends Operation {
        private final boolean takes;

        Look(boolean takes) {
            this.takes = takes;
        }

        @Override
        Object propose() {
            Object found = tryFront(false, CONTENDED);
            if (!(found instanceof Node node)) {
                return found == null ? NOTHING : CONTENDED;
            }
            Object item = node.item;
            if (item == null || !isElement(item)) {
                return CONTENDED;
            }
            return takes ? new Claim(node, item) : item;
        }
    }

    /** Kills the first live node by becoming its item, which shows whose poll it was until the outcome is recorded. */
    static final class Claim extends Operation.Plan {
        private final Node node;
        private final Object element;

        Claim(Node node, Object element) {
            this.node = node;
            this.element = element;
        }

        @Override
        @Nullable
        Object carryOut() {
            ITEM.compareAndSet(node, element, this);
            return node.item == this ? element : null;
        }

        @Override
        void tidy() {
            node.item = null;
        }
    }
}
