package io.github.fairsync.collections.internal.lanes;

import io.github.fairsync.collections.internal.BlockingList;
import io.github.fairsync.collections.internal.RemovingIterator;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * {@link Lanes} as a list of their elements. A subclass says how an element enters. Any thread may call any method.
 * Searches and filters work on copies, so that the user's code runs outside the critical section.
 *
 * @param <E> the type of the elements
 */
public abstract class LaneList<E> implements BlockingList<E> {
    private static final int FIRST_SAMPLE = 8;
    private static final int SAMPLE_GROWTH = 16;

    private final Lanes lanes;

    /** Makes a view of some lanes. */
    protected LaneList(Lanes lanes) {
        this.lanes = lanes;
    }

    /** The settings that the lanes were made with. */
    public final Rules rules() {
        return lanes.rules;
    }

    @Override
    public final int size() {
        return lanes.size();
    }

    @Override
    public final int remainingCapacity() {
        return lanes.remainingCapacity();
    }

    /** The capacity of the whole. */
    public final int capacity() {
        lanes.lock();
        int capacity = lanes.room.capacity();
        lanes.exit();
        return capacity;
    }

    /** Changes the capacity of the whole. */
    public final void setCapacity(int capacity) {
        Rules.checked("capacity", capacity);
        lanes.lock();
        lanes.room.setCapacity(capacity);
        lanes.exit();
    }

    @Override
    public @Nullable E poll() {
        return size() == 0 ? null : taken(lanes.takers.take(null, 0));
    }

    @Override
    public final @Nullable E poll(long nanos) throws InterruptedException {
        Waiter.checkInterrupt();
        E element = taken(lanes.takers.take(null, nanos));
        if (element == null) {
            Waiter.checkInterrupt();
        }
        return element;
    }

    private @Nullable E taken(@Nullable Node node) {
        if (node == null) {
            return null;
        }
        node.recordWait(lanes);
        return elementOf(node);
    }

    @Override
    public final @Nullable E peek() {
        if (size() == 0) {
            return null;
        }
        lanes.lock();
        Node node = lanes.scheduler.peek();
        lanes.exit();
        return node == null ? null : elementOf(node);
    }

    /**
     * Drained nodes keep their room until the target has them, so that putting them back cannot fail. Only those that it
     * accepts spend a turn. An {@code ArrayList} runs no code of the user's, so it is filled in one step.
     */
    @Override
    public int drainTo(Collection<? super E> target, int most) {
        List<Node> nodes;
        lanes.lock();
        try {
            int count = Math.max(0, Math.min(most, lanes.scheduler.size()));
            if (target.getClass() == ArrayList.class) {
                for (int i = 0; i < count; i++) {
                    Node node = Objects.requireNonNull(lanes.scheduler.peek());
                    target.add(elementOf(node));
                    lanes.take(node);
                }
                return count;
            }
            nodes = ServiceOrder.of(lanes, count);
            for (int i = 0; i < count; i++) {
                lanes.scheduler.remove(nodes.get(i));
            }
        } finally {
            lanes.exit();
        }
        int delivered = 0;
        try {
            for (; delivered < nodes.size(); delivered++) {
                target.add(elementOf(nodes.get(delivered)));
            }
            return delivered;
        } finally {
            settle(nodes, delivered);
        }
    }

    private void settle(List<Node> drained, int delivered) {
        lanes.relock();
        for (int i = drained.size() - 1; i >= 0; i--) {
            lanes.scheduler.putBack(drained.get(i));
        }
        for (int i = 0; i < delivered; i++) {
            lanes.take(drained.get(i));
        }
        lanes.exit();
    }

    @Override
    public final void clear() {
        lanes.lock();
        try {
            for (Node node = lanes.scheduler.peek(); node != null; node = lanes.scheduler.peek()) {
                lanes.discard(node);
            }
            if (lanes.hasDeferred()) {
                for (Node node : ServiceOrder.of(lanes, Integer.MAX_VALUE)) {
                    lanes.discard(node);
                }
            }
        } finally {
            lanes.exit();
        }
    }

    @Override
    public final Object[] toArray() {
        return first(Integer.MAX_VALUE).stream().map(node -> node.element).toArray();
    }

    @Override
    public final Iterator<E> iterator() {
        return new RemovingIterator<>(
                first(Integer.MAX_VALUE).iterator(), this::elementOf, node -> removeNodes(List.of(node)));
    }

    @Override
    public final boolean contains(Object sought) {
        return find(sought) != null;
    }

    @Override
    public final boolean remove(Object sought) {
        Node found = find(sought);
        while (found != null && !removeNodes(List.of(found))) {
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
            List<Node> sample = first((int) Math.min(length, Integer.MAX_VALUE));
            for (Node node : sample) {
                if (sought.equals(node.element)) {
                    return node;
                }
            }
            if (sample.size() < length) {
                return null;
            }
        }
    }

    @Override
    public final boolean removeIf(Predicate<? super E> filter) {
        List<Node> nodes = first(Integer.MAX_VALUE);
        nodes.removeIf(node -> !filter.test(elementOf(node)));
        return removeNodes(nodes);
    }

    private List<Node> first(int most) {
        lanes.lock();
        try {
            return ServiceOrder.of(lanes, most);
        } finally {
            lanes.exit();
        }
    }

    /** Returns whether any was still there. Removing the head is a take, so it spends its lane's turn. */
    private boolean removeNodes(List<Node> nodes) {
        boolean removed = false;
        lanes.lock();
        for (int i = 0; i < nodes.size(); i++) {
            Node node = nodes.get(i);
            removed |= node.isQueued() || node.isInLine();
            if (node == lanes.scheduler.peek()) {
                lanes.take(node);
            } else if (node.isQueued() || node.isInLine()) {
                lanes.discard(node);
            }
        }
        lanes.exit();
        return removed;
    }

    /** The number of elements of each key that has any, at one moment. */
    public final Map<Object, Integer> depths() {
        List<Map.Entry<Object, Integer>> entries = new ArrayList<>();
        lanes.lock();
        try {
            for (Lane lane : lanes.scheduler.lanes()) {
                int depth = lane.size;
                for (Node node = lane.firstInLine(); node != null; node = node.next) {
                    depth += node.producer == null ? 1 : 0;
                }
                if (depth > 0) {
                    entries.add(Map.entry(Objects.requireNonNullElse(lane.key.value(), Unkeyed.NO_KEY), depth));
                }
            }
        } finally {
            lanes.exit();
        }
        Map<Object, Integer> depths = new LinkedHashMap<>();
        entries.forEach(entry -> depths.put(entry.getKey(), entry.getValue()));
        return depths;
    }

    @SuppressWarnings("unchecked")
    private E elementOf(Node node) {
        return (E) node.element;
    }

    private enum Unkeyed {
        NO_KEY;

        @Override
        public String toString() {
            return "(no key)";
        }
    }
}
