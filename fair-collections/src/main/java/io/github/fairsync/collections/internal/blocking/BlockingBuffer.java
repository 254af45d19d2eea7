package io.github.fairsync.collections.internal.blocking;

import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;

import io.github.fairsync.collections.internal.BlockingList;
import io.github.fairsync.collections.internal.blocking.TwoLockList.Node;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.sync.Request;
import io.github.fairsync.core.internal.sync.RequestQueue;
import io.github.fairsync.core.internal.sync.Synchronizer;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A {@link TwoLockList} with a {@link Synchronizer} at each end. At either end the oldest request is next. Any thread may
 * call any method.
 *
 * <p>One synchronizer for both ends would be simpler, but then producers and consumers wait for each other, and a hand-off
 * runs at a fifth to two thirds of the speed.
 *
 * <p>Each end supplies the other. A request joins its end's waiters and then the server looks at the list, while a call at
 * the other end changes the list and then looks at those waiters, so one of the two sees the other. The requests that
 * this serves may supply the first end in turn, which their own threads see to when they wake.
 *
 * <p>No code of the user's runs in a server, so the ends are never part of a deadlock, and that code may use the queue
 * freely. A search copies elements out and compares them outside; a removal tests outside and then unlinks what is still
 * there; a drain takes its elements out, but keeps their room until the target has accepted them.
 *
 * <p>A thread that needs both ends enters the producers' first.
 *
 * @param <E> the type of the elements
 */
public final class BlockingBuffer<E> implements BlockingList<E> {
    private static final int FIRST_SAMPLE = 8;
    private static final int LARGEST_SAMPLE = 1_024;

    static {
        // Loads the classes of the calls while there is heap and stack for that.
        BlockingBuffer<String> rehearsal = new BlockingBuffer<>(1, Fairness.strict());
        rehearsal.producers.transfer(TwoLockList.nodeOf(""), 0, 0);
        rehearsal.contains(rehearsal.iterator().next());
        rehearsal.consumers.call(rehearsal.consumers.new Transfer(null, 0), null);
        rehearsal.drainTo(new ArrayList<>(), 1);
    }

    private final int capacity;
    private final RequestQueue<End.Transfer> puts = new RequestQueue<>();
    private final RequestQueue<End.Transfer> takes = new RequestQueue<>();
    private final Congestion producing;
    private final Congestion consuming;
    private final Producers producers;
    private final TwoLockList<E> list;
    private final Consumers consumers;

    /** Makes an empty list. A capacity of {@link Integer#MAX_VALUE} is none. */
    public BlockingBuffer(int capacity, Fairness fairness) {
        this.capacity = capacity;
        producing = new Congestion(fairness);
        consuming = new Congestion(fairness);
        producers = new Producers();
        list = new TwoLockList<>();
        consumers = new Consumers();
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
        return list.size() < capacity && producers.transfer(node, 0, FOREVER) != null;
    }

    @Override
    public boolean offer(E element, long nanos) throws InterruptedException {
        return producers.transferInterruptibly(TwoLockList.nodeOf(element), nanos) != null;
    }

    @Override
    public @Nullable E poll() {
        return list.size() == 0 ? null : asElement(consumers.transfer(null, 0, FOREVER));
    }

    @Override
    public @Nullable E poll(long nanos) throws InterruptedException {
        return asElement(consumers.transferInterruptibly(null, nanos));
    }

    @SuppressWarnings("unchecked")
    private @Nullable E asElement(@Nullable Object taken) {
        return (E) taken;
    }

    @Override
    public @Nullable E peek() {
        if (list.size() == 0) {
            return null;
        }
        Headroom.require();
        consumers.enter(consuming);
        consumers.serve();
        E first = list.peek();
        consumers.exit();
        consuming.afterCall(FOREVER);
        return first;
    }

    /**
     * Moves up to {@code most} elements to a target. An {@code ArrayList} runs no code of the user's, so it is filled
     * with both ends held, and the elements and their room go in one step.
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
        consuming.afterCall(FOREVER);
        return taken;
    }

    @Override
    public void clear() {
        enterBoth();
        list.clear();
        exitBoth();
        consuming.afterCall(FOREVER);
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
        consuming.afterCall(FOREVER);
        return elements;
    }

    @Override
    public boolean contains(Object sought) {
        boolean found = find(sought) != null;
        consuming.afterCall(FOREVER);
        return found;
    }

    @Override
    public boolean remove(Object sought) {
        Node found = find(sought);
        while (found != null && unlink(found, null) == null) {
            found = find(sought);
        }
        consuming.afterCall(FOREVER);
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
        consuming.afterCall(FOREVER);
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
                consuming.afterCall(FOREVER);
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
        producers.enter(consuming);
        consumers.enter(consuming);
        consumers.serve();
    }

    private void exitBoth() {
        consumers.exit();
        producers.exit();
    }

    /** One end of the list. */
    private abstract static class End extends Synchronizer {
        private final RequestQueue<Transfer> waiters;
        private final Congestion congestion;

        End(RequestQueue<Transfer> waiters, Congestion congestion, @Nullable End sibling) {
            super(sibling);
            this.waiters = waiters;
            this.congestion = congestion;
        }

        /** Adds the node or removes an element, and returns what it has moved, or null if it cannot. */
        abstract @Nullable Object move(@Nullable Node node);

        /** Has the other end serve the waiters that a move here has made possible. */
        abstract void supplyOtherEnd();

        /** Hears that a waiting request has been carried out. */
        void servedWaiter() {}

        /** Whether a thread that waits here now only has nothing to do, and so is no sign of congestion. */
        boolean isIdle() {
            return false;
        }

        @Override
        protected final void serve() {
            for (Transfer first = waiters.first(); first != null; first = waiters.first()) {
                first.moved = move(first.node);
                if (first.moved == null) {
                    return;
                }
                complete(first);
                servedWaiter();
            }
        }

        final @Nullable Object transferInterruptibly(@Nullable Node node, long nanos) throws InterruptedException {
            Waiter.checkInterrupt();
            Object moved = transfer(node, nanos, nanos);
            if (moved == null) {
                Waiter.checkInterrupt();
            }
            return moved;
        }

        /** Waits for room or an element for at most {@code patience}, and ends any pause by {@code limit}. */
        final @Nullable Object transfer(@Nullable Node node, long patience, long limit) {
            Headroom.require();
            long start = limit > 0 && limit != FOREVER ? System.nanoTime() : 0;
            Object moved = null;
            boolean idled = false;
            if (tryEnter()) {
                moved = waiters.isEmpty() ? move(node) : null;
                exit();
            }
            if (moved == null) {
                Transfer request = new Transfer(node, patience);
                moved = call(request, congestion, isIdle() ? null : congestion) ? request.moved : null;
                idled = request.waited && isIdle();
            }
            supplyOtherEnd();
            if (congestion.isCongested()) {
                long left = limit > 0 && limit != FOREVER ? limit - (System.nanoTime() - start) : limit;
                congestion.afterCall(idled ? 0 : left);
            }
            return moved;
        }

        final class Transfer extends Request {
            final @Nullable Node node;
            private final boolean waits;
            boolean waited;

            @Nullable
            Object moved;

            Transfer(@Nullable Node node, long patience) {
                super(true, patience > 0 ? patience : FOREVER);
                this.node = node;
                this.waits = patience > 0;
                letPoolCompensate();
                skipSpinning(); // if it were served while it spun, the list would stay full or empty
                if (node == null) {
                    markIdle();
                }
            }

            @Override
            protected boolean run() {
                moved = waiters.isEmpty() ? move(node) : null;
                if (moved != null || !waits) {
                    return true;
                }
                waiters.add(this);
                waited = true;
                return false;
            }
        }
    }

    /** Producers that wait for room outrun the consumers, so their sleeps are congestion. */
    private final class Producers extends End {
        Producers() {
            super(puts, producing, null);
        }

        @Override
        @Nullable
        Object move(@Nullable Node node) {
            if (node == null || list.occupied() >= capacity) {
                return null;
            }
            list.addLast(node);
            return node;
        }

        @Override
        void supplyOtherEnd() {
            if (!takes.isEmpty()) {
                consumers.signal();
            }
        }
    }

    /**
     * Consumers that wait for an element are idle, and must not pause with it in hand. But if elements come without a break
     * and each costs a wake-up, the consumers are a convoy, which halves the speed of a producer that feeds many.
     */
    private final class Consumers extends End {
        /** The time between hand-offs to sleepers, in nanoseconds, at which waking them takes about a whole core. */
        private static final long PACE = 10_000;

        /** Hand-offs that have got this many ahead of that pace are a convoy. */
        private static final int CONVOY = 128;

        /** A convoy is forgotten after about 10 ms without hand-offs. */
        private static final int MOST_AHEAD = 1_024;

        /** Pauses make hand-offs rare, so a convoy that they hold down has ended only when none comes for this long. */
        private static final long LULL = 20 * PACE;

        // Written by the server, and read as hints.
        private long lastHandOff;
        private long ahead;

        Consumers() {
            super(takes, consuming, producers);
        }

        @Override
        @Nullable
        Object move(@Nullable Node nothing) {
            return list.poll();
        }

        @Override
        void servedWaiter() {
            long now = System.nanoTime();
            ahead = Math.min(Math.max(0, ahead + PACE - Math.abs(now - lastHandOff)), MOST_AHEAD * PACE);
            lastHandOff = now;
        }

        @Override
        boolean isIdle() {
            long lasts = Math.max(ahead - CONVOY * PACE, consuming.isCongested() ? LULL : -1);
            return lasts < 0 || lasts < System.nanoTime() - lastHandOff;
        }

        @Override
        void supplyOtherEnd() {
            if (!puts.isEmpty()) {
                producers.signal();
            }
        }
    }
}
