package io.github.fairsync.collections.internal.lanes;

import org.jspecify.annotations.Nullable;

/**
 * The capacities of the whole and of each lane, and the nodes that wait for them. Every method needs the critical section.
 *
 * <p>A node that finds no room waits in its lane's line. Room goes to the oldest of the nodes whose own lane is not full,
 * so a full lane holds up no other key, and a lane's nodes keep their order. The waiting nodes are admitted before any
 * newcomer is looked at. Where room is shared, it goes first to the lane that has least for its weight.
 *
 * <p>Where room is shared, a key's <em>part</em> is the capacity divided, by weight, among the keys that want room. A key
 * is admitted up to its part even when the whole is full, and with one node while fewer lanes than the capacity have any.
 * Nothing is evicted for that, so the whole can go over its capacity
 * until the longer lanes have drained: with n keys of equal weight, to at most 1 + 1/2 + ... + 1/n times as much.
 */
final class Room {
    private final boolean shared;

    /** The lines whose lanes are not full, in the order in which they get room. */
    private final Heap<Line> lines = new Heap<>();

    private int capacity;
    private int occupied;
    private int occupants;
    private long claims;
    private long tickets;

    Room(int capacity, boolean shared) {
        this.capacity = capacity;
        this.shared = shared;
    }

    int capacity() {
        return capacity;
    }

    void setCapacity(int capacity) {
        this.capacity = capacity;
    }

    int remaining() {
        return capacity == Rules.UNLIMITED ? capacity : Math.max(0, capacity - occupied);
    }

    /** What a newcomer to a lane would meet. */
    Outcome check(Lane lane) {
        if (isFull(lane)) {
            return Outcome.LANE_FULL;
        }
        return lane.firstInLine() == null && wholeAdmits(lane) ? Outcome.ADDED : Outcome.FULL;
    }

    private static boolean isFull(Lane lane) {
        return lane.occupied >= lane.key.capacity();
    }

    private boolean wholeAdmits(Lane lane) {
        double weight = lane.key.weight();
        return occupied < capacity
                || (shared && lane.occupied == 0 && occupants < capacity)
                || (shared && (lane.occupied + 1) * (claims - lane.claim + weight) <= capacity * weight);
    }

    /** The waiting node for which there is room, if there is one. */
    @Nullable
    Node nextToAdmit() {
        Node node = lines.first == null ? null : lines.first.nodes.first;
        return node != null && wholeAdmits(node.lane) ? node : null;
    }

    /** Takes room for a node, or frees it. */
    void occupy(Lane lane, int change) {
        occupants += Integer.signum(lane.occupied + change) - Integer.signum(lane.occupied);
        lane.occupied += change;
        occupied += change;
        update(lane);
    }

    /** Puts a node at the back of its lane's line. If the heap is full it throws, and nothing has changed. */
    void enlist(Node node) {
        if (node.lane.line == null) {
            node.lane.line = new Line();
        }
        node.ticket = tickets++;
        node.lane.line.nodes.addLast(node);
        update(node.lane);
    }

    /** Follows a change to a lane's room, line or settings. */
    void update(Lane lane) {
        if (shared) {
            int claim = lane.wantsRoom() ? lane.key.weight() : 0;
            claims += claim - lane.claim;
            lane.claim = claim;
        }
        Line line = lane.line;
        if (line != null) {
            line.unlink();
            if (line.nodes.first != null && !isFull(lane)) {
                line.rank = shared && lane.occupied > 0 ? ((lane.occupied + 1L) << 31) / lane.key.weight() : 0;
                line.ticket = line.nodes.first.ticket;
                lines.add(line);
            }
        }
    }

    /** The nodes of one lane that wait for room, oldest first. */
    static final class Line extends Heap.Entry<Line> {
        final Chain<Node> nodes = new Chain<>();
    }
}
