package io.github.fairsync.collections.internal.blocking;

import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;

import io.github.fairsync.collections.internal.BlockingList;
import io.github.fairsync.collections.internal.blocking.TwoLockList.Node;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.gate.Gate;
import io.github.fairsync.core.internal.lock.Mutex;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.platform.Headroom;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A {@link TwoLockList} with a {@link Gate} at each end. Any thread may call any method.
 *
 * <p>No code of the user's runs inside a gate, so the gates are never part of a deadlock, and that code may use the queue
 * freely. A search copies elements out and compares them outside; a removal tests outside and then unlinks what is still
 * there; a drain takes its elements out, but keeps their room until the target has accepted them.
 *
 * <p>A thread that needs both gates takes the producers' first.
 *
 * @param <E> the type of the elements
 */
public final class GatedList<E> implements BlockingList<E> {
    private static final int FIRST_SAMPLE = 8;
    private static final int LARGEST_SAMPLE = 1_024;

    private final int capacity;
    private final Producers producers;
    private final TwoLockList<E> list;
    private final Consumers consumers;

    /** Makes an empty list. A capacity of {@link Integer#MAX_VALUE} is none. */
    public GatedList(int capacity, Fairness fairness) {
        this.capacity = capacity;
        producers = new Producers(Objects.requireNonNull(fairness, "fairness"), new Congestion(fairness));
        list = TwoLockList.create();
        consumers = new Consumers(fairness, new Congestion(fairness));
        producers.pairWith(consumers);
    }

    @Override
    public int size() {
        return list.size();
    }

    @Override
    public int remainingCapacity() {
        return capacity == Integer.MAX_VALUE ? capacity : capacity - list.occupied();
    }

    @Override
    public boolean offer(E element) {
        Node node = TwoLockList.nodeOf(element);
        return list.size() < capacity && Boolean.TRUE.equals(producers.request(node));
    }

    @Override
    public boolean offer(E element, long nanos) throws InterruptedException {
        return Boolean.TRUE.equals(producers.request(TwoLockList.nodeOf(element), nanos));
    }

    @Override
    public @Nullable E poll() {
        return list.size() == 0 ? null : consumers.request(null);
    }

    @Override
    public @Nullable E poll(long nanos) throws InterruptedException {
        return consumers.request(null, nanos);
    }

    @Override
    public @Nullable E peek() {
        if (list.size() == 0) {
            return null;
        }
        Headroom.require();
        consumers.enter();
        E first = list.peek();
        consumers.exit();
        consumers.supply();
        consumers.afterCall(FOREVER);
        return first;
    }

    /**
     * Moves up to {@code most} elements to a target. An {@code ArrayList} runs no code of the user's, so it is filled
     * inside the gates, and the elements and their room go in one step.
     */
    @Override
    public int drainTo(Collection<? super E> target, int most) {
        TwoLockList<E>.Batch batch = list.new Batch();
        boolean inside = target.getClass() == ArrayList.class;
        enterBoth();
        int taken = batch.take(most);
        if (!inside) {
            exitBoth();
        }
        try {
            batch.deliverTo(target);
        } finally {
            if (!inside) {
                reenterBoth();
            }
            batch.settle();
            exitBoth();
        }
        consumers.afterCall(FOREVER);
        return taken;
    }

    @Override
    public void clear() {
        enterBoth();
        list.clear();
        exitBoth();
        consumers.afterCall(FOREVER);
    }

    @Override
    public Object[] toArray() {
        Object[] elements;
        enterBoth();
        try {
            elements = list.toArray();
        } finally {
            exitBoth();
        }
        consumers.afterCall(FOREVER);
        return elements;
    }

    @Override
    public boolean contains(Object sought) {
        boolean found = find(sought) != null;
        consumers.afterCall(FOREVER);
        return found;
    }

    @Override
    public boolean remove(Object sought) {
        Node found = find(sought);
        while (found != null && unlink(found, null) == null) {
            found = find(sought);
        }
        consumers.afterCall(FOREVER);
        return found != null;
    }

    /**
     * Returns the node that held the first match at some moment, or null if at some moment there was none. Samples grow,
     * so that an early match is cheap. Once as many elements have been compared as there were at the start, one last
     * sample takes all the rest, so that producers cannot keep a slow {@code equals} from ever reaching the end.
     */
    private @Nullable Node find(Object sought) {
        int unseen = list.size();
        if (unseen == 0) {
            return null;
        }
        TwoLockList<E>.Sample sample = list.new Sample();
        for (int length = FIRST_SAMPLE; !sample.reachedEnd(); length = Math.min(2 * length, LARGEST_SAMPLE)) {
            enterBoth();
            try {
                sample.advance(unseen > 0 ? length : Integer.MAX_VALUE);
            } finally {
                exitBoth();
            }
            Node found = sample.find(sought);
            if (found != null) {
                return found;
            }
            unseen -= length;
        }
        return null;
    }

    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        List<Node> matches = new ArrayList<>();
        for (TwoLockList<E>.Walk walk = list.new Walk(); walk.hasNext(); ) {
            if (filter.test(walk.next())) {
                matches.add(walk.takeReturned());
            }
        }
        if (matches.isEmpty()) {
            return false;
        }
        enterBoth();
        boolean removed = list.unlinkAll(matches);
        exitBoth();
        consumers.afterCall(FOREVER);
        return removed;
    }

    /** A weakly consistent iterator. Its removals take linear time in all, since each starts where the last ended. */
    @Override
    public Iterator<E> iterator() {
        return list.new Walk() {
            private @Nullable Node earlier;

            @Override
            public void remove() {
                Node before = unlink(takeReturned(), earlier);
                if (before != null) {
                    earlier = before;
                }
            }
        };
    }

    private @Nullable Node unlink(Node node, @Nullable Node earlier) {
        enterBoth();
        Node before = list.unlink(node, earlier);
        exitBoth();
        return before;
    }

    private void enterBoth() {
        Headroom.require();
        reenterBoth();
    }

    /** For a call that has made sure of its stack, and must not fail any more. */
    private void reenterBoth() {
        producers.enter();
        consumers.enter();
    }

    private void exitBoth() {
        consumers.exit();
        producers.exit();
        producers.supply();
    }

    /** Written in every call of one side, so it must not share a cache line with what the other side reads. */
    @SuppressWarnings({"serial", "unused", "MultiVariableDeclaration"})
    private static final class GateMutex extends Mutex {
        private long p1, p2, p3, p4, p5, p6, p7;

        GateMutex(Fairness fairness, Congestion congestion) {
            super(fairness, congestion);
        }
    }

    /** Producers that wait for room outrun the consumers, so their sleeps are congestion. */
    private final class Producers extends Gate<Node, Boolean> {
        Producers(Fairness fairness, Congestion congestion) {
            super(new GateMutex(fairness, congestion), congestion);
        }

        @Override
        @SuppressWarnings("NullAway") // every producer brings a node
        protected @Nullable Boolean grant(@Nullable Node node) {
            if (list.occupied() >= capacity) {
                return null;
            }
            list.addLast(node);
            return true;
        }
    }

    /** Consumers that wait for an element may be idle, or in a convoy where each element costs a wake-up. */
    private final class Consumers extends Gate<Void, E> {
        Consumers(Fairness fairness, Congestion congestion) {
            super(new GateMutex(fairness, congestion), congestion);
        }

        @Override
        protected @Nullable E grant(@Nullable Void nothing) {
            return list.poll();
        }
    }
}
