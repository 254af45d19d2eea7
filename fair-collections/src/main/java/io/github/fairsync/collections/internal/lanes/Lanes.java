package io.github.fairsync.collections.internal.lanes;

import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;

import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.sync.Request;
import io.github.fairsync.core.internal.sync.Synchronizer;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Scheduler} and its {@link Room}, as the state of a {@link Synchronizer}, whose server's role is the critical
 * section of this package. Its rule for who is next is that waiting nodes get the room that is free, and that an idle
 * consumer is called if there is something to take. Any thread may call the public methods.
 *
 * <p>Of the user's code, only a key's {@code equals} runs in the critical section, and the {@code interrupt} of a thread
 * whose job is stopped.
 */
public class Lanes extends Synchronizer {
    private static final AtomicLongFieldUpdater<Lanes> COUNTS =
            AtomicLongFieldUpdater.newUpdater(Lanes.class, "counts");

    /** The settings, which nobody changes. */
    public final Rules rules;

    final Scheduler scheduler;
    final Room room;
    final Consumers takers = new Takers();
    private final Congestion congestion;

    /** The size in the low half, and the remaining capacity in the high half, as of the last operation. */
    private volatile long counts;

    /** The nodes that wait for room with no producer. They count in the size. */
    private int deferred;

    /** Makes empty lanes, with their own copy of the rules. */
    public Lanes(Rules rules) {
        this.rules = rules.copy();
        scheduler = new Scheduler(rules.chargesTime);
        room = new Room(rules.capacity, rules.sharesRoom);
        congestion = new Congestion(rules.fairness);
        counts = (long) room.remaining() << Integer.SIZE;
    }

    /** The nodes that have been accepted and not taken. */
    public final int size() {
        return (int) counts;
    }

    final int remainingCapacity() {
        return (int) (counts >>> Integer.SIZE);
    }

    /** Adds a node if there is room. It ignores interrupts. */
    public final Outcome insert(Key key, Node node) {
        Outcome outcome = insertAtOnce(key, node);
        congestion.afterCall(FOREVER);
        return outcome;
    }

    private Outcome insertAtOnce(Key key, Node node) {
        Headroom.require();
        if (tryEnter()) {
            try {
                return accept(key, node, null);
            } finally {
                exit();
            }
        }
        Insertion insertion = new Insertion(key, node, 0);
        call(insertion, congestion);
        return insertion.outcome;
    }

    /** Adds a node if there is room within {@code nanos}. An interrupt ends the wait, and stays pending. */
    public final Outcome insert(Key key, Node node, long nanos) {
        if (nanos <= 0) {
            return insertAtOnce(key, node);
        }
        Headroom.require();
        if (remainingCapacity() > 0 && !node.staysInLine() && tryEnter()) {
            Outcome outcome;
            try {
                outcome = accept(key, node, null);
            } finally {
                exit();
            }
            if (outcome == Outcome.ADDED) {
                congestion.afterCall(nanos);
                return outcome;
            }
        }
        Insertion insertion = new Insertion(key, node, nanos);
        call(insertion, congestion);
        congestion.afterCall(Math.max(0, insertion.nanosLeft()));
        return insertion.outcome;
    }

    /** Takes the critical section for an operation that is too rare to be a request. The caller owes an exit. */
    final void lock() {
        Headroom.require();
        relock();
    }

    /** For a call that has made sure of its stack, and must not fail any more. */
    final void relock() {
        enter(null);
        tick();
    }

    /** Begins each operation. */
    void tick() {}

    /** Hears that a node has been queued or has joined a line. It must not throw. */
    void entered(Node node) {}

    /** Hears that a node has left without starting. It must not throw. */
    void left(Node node) {}

    /** Whether a producer may wait with a node that has just joined a line. */
    boolean mayWait(Node node) {
        return true;
    }

    /** Hears that a node's producer waits no longer. */
    void stoppedWaiting(Node node, Insertion producer) {}

    /** If it throws, nothing has changed. */
    Outcome accept(Key key, Node node, @Nullable Insertion producer) {
        tick();
        Lane lane = scheduler.open(key);
        node.lane = lane;
        room.update(lane);
        admitWaiting();
        Outcome outcome = room.check(lane);
        if (outcome == Outcome.ADDED) {
            admit(node);
            entered(node);
            return outcome;
        }
        try {
            if (producer == null && !node.staysInLine()) {
                return outcome;
            }
            room.enlist(node);
        } finally {
            scheduler.place(lane);
        }
        entered(node);
        if (producer != null && mayWait(node)) {
            node.producer = producer;
            producer.firstInLine = lane.firstInLine();
            return Outcome.IN_LINE;
        }
        defer(node);
        return Outcome.ADDED;
    }

    /** Leaves a node in its line with no producer. */
    void defer(Node node) {
        deferred++;
    }

    final boolean hasDeferred() {
        return deferred > 0;
    }

    private void admitWaiting() {
        for (Node node = room.nextToAdmit(); node != null; node = room.nextToAdmit()) {
            admitFromLine(node);
        }
    }

    /** Queues a node that waits for room, whether or not there is any. */
    final void admitFromLine(Node node) {
        leaveLine(node, Outcome.ADDED);
        admit(node);
    }

    private void admit(Node node) {
        scheduler.addLast(node);
        room.occupy(node.lane, 1);
    }

    private void leaveLine(Node node, Outcome outcome) {
        node.unlink();
        Insertion producer = node.producer;
        if (producer == null) {
            deferred--;
        } else {
            producer.detach(outcome);
            complete(producer);
        }
    }

    /** Takes a node out of its lane or its line, at no charge. A producer that waits with it gets {@code outcome}. */
    final void remove(Node node, Outcome outcome) {
        if (node.isQueued()) {
            room.occupy(node.lane, -1);
            scheduler.remove(node);
        } else {
            leaveLine(node, outcome);
            room.update(node.lane);
            scheduler.place(node.lane);
        }
    }

    /** Removes a node for good, at no charge. */
    final void discard(Node node) {
        remove(node, Outcome.CLOSED);
        left(node);
    }

    /** Removes a queued node for good, as its lane's turn. */
    final void take(Node node) {
        scheduler.spend(node);
        discard(node);
    }

    @Override
    protected void serve() {
        admitWaiting();
        takers.callIfNeeded();
        long latest = (long) room.remaining() << Integer.SIZE | (scheduler.size() + deferred);
        if (counts != latest) {
            COUNTS.lazySet(this, latest);
        }
    }

    /** An insertion that the server carries out, and that may wait for room. */
    final class Insertion extends Request {
        private final Key key;
        private final Node node;
        private final boolean waits;
        private Outcome outcome = Outcome.IN_LINE;

        /** The first in its lane's line when it began to wait. */
        @Nullable
        Node firstInLine;

        Insertion(Key key, Node node, long nanos) {
            super(true, nanos);
            this.key = key;
            this.node = node;
            waits = nanos > 0;
            letPoolCompensate();
        }

        @Override
        protected boolean run() {
            outcome = accept(key, node, waits ? this : null);
            return outcome != Outcome.IN_LINE;
        }

        @Override
        protected void withdraw() {
            detach(node.staysInLine() ? Outcome.ADDED : Outcome.IN_LINE);
            defer(node);
            if (!node.staysInLine()) {
                discard(node);
            }
        }

        private void detach(Outcome last) {
            outcome = last;
            node.producer = null;
            stoppedWaiting(node, this);
        }

        @Override
        protected @Nullable Object key() {
            return key.value();
        }
    }

    /** The consumers that take a node for good, and need no slot for it. */
    private final class Takers extends Consumers {
        Takers() {
            super(Lanes.this);
        }

        @Override
        boolean canTake() {
            return scheduler.size() > 0;
        }

        @Override
        @Nullable
        Node tryTake(Thread consumer) {
            Node node = scheduler.peek();
            if (node != null) {
                Lanes.this.take(node);
            }
            return node;
        }
    }
}
