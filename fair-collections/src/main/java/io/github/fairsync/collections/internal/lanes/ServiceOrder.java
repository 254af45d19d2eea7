package io.github.fairsync.collections.internal.lanes;

import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Foretells the order in which the nodes would be taken, without changing anything. That is exact where there is one
 * priority. Otherwise it lists the priorities one after another. It needs the critical section.
 */
final class ServiceOrder {
    private ServiceOrder() {}

    /** Returns the first {@code most} nodes, in time that depends on their number. Those that have no room come last. */
    static List<Node> of(Lanes lanes, int most) {
        List<Node> nodes = new ArrayList<>();
        for (int priority = Rules.TOP_PRIORITY; priority >= 0; priority--) {
            merge(lanes.scheduler, lanes.scheduler.first(priority, true), nodes, most);
        }
        for (int priority = Rules.TOP_PRIORITY; priority >= 0; priority--) {
            merge(lanes.scheduler, lanes.scheduler.first(priority, false), nodes, most);
        }
        if (lanes.hasDeferred() && nodes.size() < most) {
            for (Lane lane : lanes.scheduler.lanes()) {
                for (Node node = lane.firstInLine(); node != null && nodes.size() < most; node = node.next) {
                    if (node.producer == null) {
                        nodes.add(node);
                    }
                }
            }
        }
        return nodes;
    }

    private static void merge(Scheduler scheduler, @Nullable Lane top, List<Node> nodes, int most) {
        if (top == null) {
            return;
        }
        Queue<Cursor> cursors = new PriorityQueue<>();
        addCursor(top, cursors);
        long tickets = Long.MAX_VALUE / 2; // later than any that a lane has
        while (!cursors.isEmpty() && nodes.size() < most) {
            Cursor cursor = cursors.remove();
            Node node = cursor.node;
            Lane lane = node.lane;
            nodes.add(node);
            if (node == lane.nodes.first) {
                addCursor(lane.left, cursors);
                addCursor(lane.right, cursors);
            }
            if (node.next != null) {
                long owed = cursor.remainder + scheduler.costOf(node);
                cursor.node = node.next;
                cursor.remainder = owed % lane.key.weight();
                cursor.rank += owed / lane.key.weight();
                cursor.ticket = owed < lane.key.weight() ? cursor.ticket : tickets++;
                cursors.add(cursor);
            }
        }
    }

    private static void addCursor(@Nullable Lane lane, Queue<Cursor> cursors) {
        if (lane != null && lane.nodes.first != null) {
            cursors.add(new Cursor(lane, lane.nodes.first));
        }
    }

    /** A lane as it would be once the nodes before {@code node} had been taken. */
    private static final class Cursor extends Heap.Entry<Cursor> implements Comparable<Cursor> {
        Node node;
        long remainder;

        Cursor(Lane lane, Node node) {
            this.node = node;
            rank = lane.rank;
            ticket = lane.ticket;
            remainder = lane.remainder;
        }

        @Override
        public int compareTo(Cursor other) {
            return Boolean.compare(other.precedes(this), precedes(other));
        }
    }
}
