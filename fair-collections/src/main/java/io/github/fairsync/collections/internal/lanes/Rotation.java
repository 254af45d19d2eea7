package io.github.fairsync.collections.internal.lanes;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The lanes, and the order in which their elements leave. Every method needs the list's lock. Only {@link #open} and
 * {@link #firstNodes} can throw, and they do so before anything has changed.
 *
 * <p>A lane with elements is in {@code ready}, unless it has all the claims that it may have; then it is in
 * {@code held}. The first ready lane gives elements until its turn of {@code weight} is spent, and then goes to the back.
 * A lane that becomes ready joins at the back too, unless it was held in mid-turn: then it has the rest of that turn at the
 * front. So a lane's first element has each other lane ahead of it for at most one turn.
 *
 * <p>A lane that has no element, room or claim is forgotten, and the table shrinks when most of its lanes have gone. The
 * lane of {@link Key#NONE} stays, because a first-in-first-out pool would make it again for most tasks.
 */
final class Rotation {
    private static final int SMALL_TABLE = 12;
    private static final int SHRINK_FACTOR = 8;

    private final int claimsPerKey;
    private final Chain<Lane> ready = new Chain<>();
    private final Chain<Lane> held = new Chain<>();
    private Map<Key, Lane> table = new HashMap<>(2);
    private @Nullable Lane unkeyed;
    private int mostLanes;
    private int size;

    Rotation(int claimsPerKey) {
        this.claimsPerKey = claimsPerKey;
    }

    int size() {
        return size;
    }

    boolean hasReady() {
        return !ready.isEmpty();
    }

    Collection<Lane> lanes() {
        return table.values();
    }

    /** Finds or makes a key's lane. A caller that then leaves it unused owes a {@link #place}. */
    Lane open(Key key) {
        if (key.isNone() && unkeyed != null) {
            return unkeyed;
        }
        Lane lane = table.get(key);
        if (lane == null) {
            lane = new Lane(key);
            table.put(key, lane);
            mostLanes = Math.max(mostLanes, table.size());
        }
        if (key.isNone()) {
            unkeyed = lane;
        }
        lane.weight = key.weight;
        return lane;
    }

    void addLast(Lane lane, Node node) {
        node.lane = lane;
        lane.nodes.addLast(node);
        lane.size++;
        size++;
        place(lane);
    }

    /** Returns a node that has been taken to the front of its lane, and a lane that it left empty to the front of all. */
    void putBack(Lane lane, Node node) {
        addLast(lane, node);
        lane.nodes.addFirst(node);
        if (lane.size == 1 && lane.chain == ready) {
            ready.addFirst(lane);
        }
    }

    /** The node that leaves next. Held lanes come after all others. */
    @Nullable
    Node peek() {
        Lane lane = ready.isEmpty() ? held.first : ready.first;
        return lane == null ? null : lane.nodes.first;
    }

    /** Removes the node that {@link #peek} gave, as part of its lane's turn. */
    void take(Lane lane, Node node) {
        if (lane.chain == ready && --lane.turnLeft == 0) {
            if (lane.next == null && lane.claims < claimsPerKey) {
                lane.turnLeft = lane.weight; // it is at the back already
            } else {
                lane.unlink();
            }
        }
        remove(lane, node);
    }

    void remove(Lane lane, Node node) {
        node.unlink();
        lane.size--;
        size--;
        place(lane);
    }

    /** Puts a lane where its state says that it belongs. */
    void place(Lane lane) {
        if (lane.size == 0) {
            lane.unlink();
            if (lane.occupied == 0 && lane.claims == 0 && lane != unkeyed) {
                forget(lane);
            }
            return;
        }
        if (lane.claims >= claimsPerKey) {
            if (lane.chain != held) {
                lane.turnLeft = lane.chain == ready ? lane.turnLeft : 0;
                held.addLast(lane);
            }
        } else if (lane.chain == held && lane.turnLeft > 0) {
            ready.addFirst(lane);
        } else if (lane.chain != ready) {
            ready.addLast(lane);
            lane.turnLeft = lane.weight;
        }
    }

    private void forget(Lane lane) {
        try {
            table.remove(lane.key, lane);
            if (mostLanes > SMALL_TABLE && table.size() < mostLanes / SHRINK_FACTOR) {
                table = new HashMap<>(table);
                mostLanes = table.size();
            }
        } catch (RuntimeException | Error e) {
            // The heap is full, or a colliding key's equals has thrown. An element is on its way out and must not be
            // lost for that. An empty lane or a large table only takes space.
        }
    }

    /** Returns up to {@code most} nodes in the order in which they would leave, in time proportional to their number. */
    Node[] firstNodes(int most) {
        Node[] nodes = new Node[Math.min(most, size)];
        Queue<Node> laterTurns = new ArrayDeque<>();
        int count = 0;
        for (Lane lane = ready.first; lane != null && count < nodes.length; lane = lane.next) {
            count = copyTurn(lane.nodes.first, lane.turnLeft, nodes, count, laterTurns);
        }
        for (Node node = laterTurns.poll(); node != null && node.lane != null; node = laterTurns.poll()) {
            count = copyTurn(node, node.lane.weight, nodes, count, laterTurns);
        }
        for (Lane lane = held.first; lane != null && count < nodes.length; lane = lane.next) {
            count = copyTurn(lane.nodes.first, lane.size, nodes, count, laterTurns);
        }
        return nodes;
    }

    private static int copyTurn(@Nullable Node first, int turn, Node[] nodes, int from, Queue<Node> laterTurns) {
        int count = from;
        Node node = first;
        for (; node != null && count - from < turn && count < nodes.length; node = node.next) {
            nodes[count++] = node;
        }
        if (node != null && count < nodes.length) {
            laterTurns.add(node);
        }
        return count;
    }
}
