package io.github.fairsync.collections.internal.lanes;

import org.jspecify.annotations.Nullable;

/** What is kept for one key. Its rank is its virtual time. Every field is guarded by the critical section. */
final class Lane extends Heap.Entry<Lane> {
    /** The key, with the settings that came with its latest submission. */
    Key key;

    // These belong to the Scheduler.
    final Chain<Node> nodes = new Chain<>();
    int size;
    int running;

    /** What it has been charged beyond its virtual time, which is less than its weight. */
    long remainder;

    /** The part of its virtual time that it gets back as its running jobs end. */
    long deposits;

    /** The part of its virtual time that it got for joining. That is no debt unless a node of its gets a turn. */
    long entryStep;

    /** How far the scheduler's meter had run when its running jobs were last charged. */
    long chargedUntil;

    /** The recent mean time of its jobs, or 0 if none has ended. */
    long mean;

    // These belong to the Room.

    /** The room that its nodes take, queued or in a drain. */
    int occupied;

    /** The weight with which it counts in the division of the room, or 0 if it wants none. */
    int claim;

    /** Its nodes that wait for room. Null until there has been one. */
    Room.@Nullable Line line;

    /** How many of its running jobs are waiting for room, in any lane. */
    int stalled;

    Lane(Key key) {
        this.key = key;
    }

    boolean hasFreeSlot() {
        return running < key.slots();
    }

    /** The oldest of its nodes that wait for room. */
    @Nullable
    Node firstInLine() {
        return line == null ? null : line.nodes.first;
    }

    /** The oldest of its nodes, with room or without. */
    @Nullable
    Node oldest() {
        return size > 0 ? nodes.first : firstInLine();
    }

    boolean wantsRoom() {
        return occupied > 0 || firstInLine() != null;
    }
}
