package io.github.fairsync.collections.internal.lanes;

import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A list in which functions of an element give its key and its cost. Any thread may call any method.
 *
 * @param <E> the type of the elements
 */
public final class ElementList<E> extends LaneList<E> {
    static {
        // Loads the classes of an operation while there is heap and stack for that.
        ElementList<Object> list = new ElementList<>(new Lanes(new Rules()), Function.identity(), null);
        list.lanes.insert(list.keyOf("waits"), list.nodeOf("waits"), 1);
        list.offer("goes on");
        list.toArray();
        list.depths();
        list.removeIf(Objects::isNull);
        Objects.requireNonNull(list.iterator());
        list.drainTo(new HashSet<>(), 2);
        list.poll();
        var unused = List.of(Room.Line.class, Consumers.Look.class);
    }

    private final Lanes lanes;
    private final @Nullable Function<? super E, ?> keys;
    private final @Nullable ToIntFunction<? super E> costs;

    /** Makes a list of some empty lanes. Without {@code keys} it is first-in-first-out, and without costs each is 1. */
    public ElementList(Lanes lanes, @Nullable Function<? super E, ?> keys, @Nullable ToIntFunction<? super E> costs) {
        super(lanes);
        this.lanes = lanes;
        this.keys = keys;
        this.costs = costs;
    }

    @Override
    public boolean offer(E element) {
        return lanes.insert(keyOf(element), nodeOf(element)) == Outcome.ADDED;
    }

    @Override
    public boolean offer(E element, long nanos) throws InterruptedException {
        Key key = keyOf(element);
        Waiter.checkInterrupt();
        if (lanes.insert(key, nodeOf(element), nanos) == Outcome.ADDED) {
            return true;
        }
        Waiter.checkInterrupt();
        return false;
    }

    private Key keyOf(E element) {
        Objects.requireNonNull(element, "element");
        return lanes.rules.describe(
                keys == null ? null : Objects.requireNonNull(keys.apply(element), "the key function returned null"));
    }

    private Node nodeOf(E element) {
        return new Node(element, costs == null ? 1 : Rules.checked("cost of an element", costs.applyAsInt(element)));
    }
}
