package io.github.fairsync.collections.internal.map;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.lock.Mutex;
import io.github.fairsync.core.internal.nesting.Caller;
import io.github.fairsync.core.internal.nesting.NestedWait;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * The nodes of a range of hash codes. Its holder adds and removes them, and replaces the {@link Slots} when they are
 * full or uneven. It runs no callers' code.
 *
 * <p>Any thread may call {@link #slots}, and the methods that count values. All the rest is for the holder. A
 * method that runs out of heap changes nothing.
 */
@SuppressWarnings("serial")
final class Stripe extends Mutex implements NestedWait.Exclusive {
    /** What an insertion adds to the high bits of a tally. The bits below count the keys, with a sign. */
    static final long INSERTION = 1L << 36;

    private static final AtomicLongFieldUpdater<Stripe> TALLY =
            AtomicLongFieldUpdater.newUpdater(Stripe.class, "tally");
    private static final AtomicIntegerFieldUpdater<Stripe> ANNOUNCED =
            AtomicIntegerFieldUpdater.newUpdater(Stripe.class, "announced");

    private static final int MIN_LENGTH = 8;

    /** How much more than it needs an array may be given, so that a wild expected size costs little. */
    private static final int MAX_ADVANCE = 16;

    /** An insertion may pass this many slots without adding to {@link #strain}. Random hash codes pass fewer. */
    private static final int USUAL_DISTANCE = 4;

    private static final int MAX_STRAIN = 256;

    private final byte skippedBits;
    private volatile Slots slots = Slots.NONE;

    /** Its share of the insertions so far, and of the keys that have a value. */
    private volatile long tally;

    /** Its share of the insertions that have begun. */
    private volatile int announced;

    private int nodes;

    /** The slots that are not empty. */
    private int used;

    private int expectedNodes;

    /** How much farther than usual the latest insertions had to look. */
    private int strain;

    Stripe(int skippedBits, int expectedNodes, Congestion congestion) {
        super(Fairness.strict(), congestion);
        this.skippedBits = (byte) skippedBits;
        this.expectedNodes = expectedNodes;
    }

    /**
     * Takes the lock and returns null, or joins its queue and returns what {@link #lock} needs. On a full heap that throws,
     * since a virtual thread that waited for heap would give up its carrier, while those behind it keep theirs.
     */
    @Nullable
    Waiter join() {
        if (acquire(false, 0)) {
            return null;
        }
        Waiter turn = new Waiter(false, Waiter.FOREVER);
        enlist(turn);
        return turn;
    }

    /** Waits until the caller, which has joined, holds the lock. An interrupt stays pending. */
    Stripe lock(@Nullable Waiter turn) {
        if (turn != null) {
            redeem(turn);
        }
        return this;
    }

    Stripe lock() {
        return lock(join());
    }

    @Override
    protected void finish(Waiter waiter) {
        waiter.finishUnnoticed();
    }

    @Override
    protected boolean isOwnerBlocked(Waiter waiter) {
        return false;
    }

    @Override
    public @Nullable Caller holder() {
        return null;
    }

    Slots slots() {
        return slots;
    }

    long tally() {
        return tally;
    }

    int announced() {
        return announced;
    }

    /** Tells that a value is about to appear. */
    void announce() {
        ANNOUNCED.getAndIncrement(this);
    }

    /** Counts a value that has appeared, or has gone. */
    void count(boolean appears) {
        TALLY.getAndAdd(this, appears ? INSERTION + 1 : -1);
    }

    int nodes() {
        return nodes;
    }

    /** Adds the node of a new hash code. */
    void add(Node node) {
        if (strain > MAX_STRAIN) {
            // The first seed is fixed, so that the order of iteration repeats. Keys that defeat it were chosen to.
            rebuild(slots.seed == 0 ? 1 : ThreadLocalRandom.current().nextLong() | 1);
        } else if (2 * (used + 1) > slots.length()) {
            rebuild(slots.seed);
        }
        Slots current = slots;
        int index = current.freeSlot(node.hash);
        strain = Math.max(0, strain + current.distance(node.hash, index) - USUAL_DISTANCE);
        used += current.fill(index, node) ? 1 : 0;
        nodes++;
    }

    /** Replaces a node with one of the same hash code, or with nothing. */
    void replace(Node node, @Nullable Node replacement) {
        if (replacement == null) {
            used -= slots.remove(node);
            nodes--;
        } else if (replacement != node) {
            slots.replace(node, replacement);
        }
    }

    /** Gives back the room that is not in use. */
    void trim() {
        expectedNodes = 0;
        if (nodes == 0) {
            discard();
        } else if (nodes < slots.length() / MIN_LENGTH) {
            rebuild(slots.seed);
        }
    }

    /** Returns new stripes that hold this one's nodes between them. */
    Stripe[] divide(Congestion congestion) {
        Stripe[] parts = new Stripe[1 << Slots.STRIPE_BITS];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = new Stripe(Slots.STRIPE_BITS, expectedNodes / parts.length, congestion);
            // The nodes come in the order of their homes, so in an array that grew with them they would pile up.
            parts[i].slots = new Slots(lengthFor(nodes / parts.length + 1), Slots.STRIPE_BITS, 0);
        }
        for (int index = 0; index < slots.length(); index++) {
            Node node = slots.at(index);
            if (node != null) {
                parts[Slots.stripeOf(node.hash)].add(node);
            }
        }
        return parts;
    }

    /** Lets go of the array. */
    void discard() {
        slots = Slots.NONE;
        nodes = 0;
        used = 0;
        strain = 0;
    }

    private static int lengthFor(long room) {
        return (int) Math.min(Math.max(Long.highestOneBit(4 * room - 1), MIN_LENGTH), 1 << 30);
    }

    /** Leaves room for half as many nodes again, so that the insertions in between pay for the next rebuilding. */
    private void rebuild(long seed) {
        long room = Math.max(nodes + nodes / 2 + 1, Math.min(expectedNodes, (long) MAX_ADVANCE * nodes));
        Slots old = slots;
        Slots fresh = new Slots(lengthFor(room), skippedBits, seed);
        for (int index = 0; index < old.length(); index++) {
            Node node = old.at(index);
            if (node != null) {
                fresh.fill(fresh.freeSlot(node.hash), node);
            }
        }
        slots = fresh;
        used = nodes;
        strain = 0;
    }
}
