package io.github.fairsync.collections.internal.lanes;

import io.github.fairsync.collections.internal.RemovingIterator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The operations of a {@link LaneList} that go over many elements. Any thread may call any method, and each takes the
 * list's lock itself. Searches and filters work on copies, so that the user's code runs outside that lock.
 *
 * @param <E> the type of the elements
 */
final class Sweeps<E> {
    private static final int FIRST_SAMPLE = 8;
    private static final int SAMPLE_GROWTH = 16;

    private final LaneList<E> list;
    private final Rotation rotation;
    private final Room room;

    Sweeps(LaneList<E> list, Rotation rotation, Room room) {
        this.list = list;
        this.rotation = rotation;
        this.room = room;
    }

    /**
     * Drained elements keep their room until the target has them, so that putting them back cannot fail. An
     * {@code ArrayList} runs no code of the user's, so it is filled under the lock, and both go in one step.
     */
    @SuppressWarnings("NullAway") // a queued node has its lane
    int drainTo(Collection<? super E> target, int most) {
        Chain<Node> taken = new Chain<>();
        Chain<Node> delivered = new Chain<>();
        boolean inside = target.getClass() == ArrayList.class;
        list.enter();
        int count = Math.max(0, Math.min(most, rotation.size()));
        for (int i = 0; i < count; i++) {
            Node node = rotation.peek();
            if (node instanceof Node.Extra) {
                room.occupy(node.lane); // or its lane might be forgotten
            }
            rotation.take(node.lane, node);
            taken.addLast(node);
        }
        if (!inside) {
            list.exit();
        }
        try {
            for (Node node = taken.first; node != null; node = taken.first) {
                target.add(list.elementOf(node));
                delivered.addLast(node);
            }
        } finally {
            if (!inside) {
                list.reenter();
            }
            settle(taken, delivered);
            list.exit();
        }
        return count;
    }

    @SuppressWarnings("NullAway") // a node that was queued has its lane
    private void settle(Chain<Node> refused, Chain<Node> delivered) {
        for (Node node = delivered.first; node != null; node = delivered.first) {
            node.unlink();
            room.free(node.lane);
        }
        repay(refused, false);
        repay(refused, true);
        room.forgetOverdrafts();
        for (Node node = refused.last; node != null; node = refused.last) {
            rotation.putBack(node.lane, node);
            if (node instanceof Node.Extra) {
                room.free(node.lane);
            }
        }
    }

    /** Drops the elements whose room has been taken: in lanes that are too full, or if the whole is, in any. */
    @SuppressWarnings("NullAway") // a node that was queued has its lane
    private void repay(Chain<Node> refused, boolean anyLane) {
        for (Node node = refused.first, next; node != null; node = next) {
            next = node.next;
            if (room.repay(node.lane, anyLane)) {
                node.unlink();
                room.free(node.lane);
            }
        }
    }

    void clear() {
        list.enter();
        for (Node node = rotation.peek(); node != null; node = rotation.peek()) {
            unlink(node);
        }
        list.exit();
    }

    Object[] toArray() {
        return Arrays.stream(firstNodes(Integer.MAX_VALUE))
                .map(node -> node.element)
                .toArray();
    }

    Iterator<E> iterator() {
        return new RemovingIterator<>(
                Arrays.asList(firstNodes(Integer.MAX_VALUE)).iterator(), list::elementOf, this::removeNodes);
    }

    boolean contains(Object sought) {
        return find(sought) != null;
    }

    boolean remove(Object sought) {
        Node found = find(sought);
        while (found != null && !removeNodes(found)) {
            found = find(sought);
        }
        return found != null;
    }

    /**
     * Returns the node that held the first match at some moment, or null if at some moment there was none. Samples grow,
     * so that an early match is cheap.
     */
    private @Nullable Node find(Object sought) {
        for (long length = FIRST_SAMPLE; ; length *= SAMPLE_GROWTH) {
            Node[] sample = firstNodes((int) Math.min(length, Integer.MAX_VALUE));
            for (Node node : sample) {
                if (sought.equals(node.element)) {
                    return node;
                }
            }
            if (sample.length < length) {
                return null;
            }
        }
    }

    boolean removeIf(Predicate<? super E> filter) {
        return removeNodes(Arrays.stream(firstNodes(Integer.MAX_VALUE))
                .filter(node -> filter.test(list.elementOf(node)))
                .toArray(Node[]::new));
    }

    private Node[] firstNodes(int most) {
        list.enter();
        try {
            return rotation.firstNodes(most);
        } finally {
            list.exit();
        }
    }

    /** Returns whether any of them was still queued. */
    private boolean removeNodes(Node... nodes) {
        boolean removed = false;
        list.enter();
        for (Node node : nodes) {
            if (node.isQueued()) {
                unlink(node);
                removed = true;
            }
        }
        list.exit();
        return removed;
    }

    @SuppressWarnings("NullAway") // a queued node has its lane
    private void unlink(Node node) {
        rotation.remove(node.lane, node);
        room.free(node);
    }

    Map<Object, Integer> depths() {
        List<Map.Entry<Object, Integer>> entries = new ArrayList<>();
        list.enter();
        try {
            for (Lane lane : rotation.lanes()) {
                if (lane.size > 0) {
                    entries.add(Map.entry(lane.key.value, lane.size));
                }
            }
        } finally {
            list.exit();
        }
        Map<Object, Integer> depths = new LinkedHashMap<>();
        entries.forEach(entry -> depths.put(entry.getKey(), entry.getValue()));
        return depths;
    }
}
