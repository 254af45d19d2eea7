package io.github.fairsync.core.classic.order;

import io.github.fairsync.core.classic.model.Cell;
import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Register;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lamport's queue for one producer and one consumer, Figure 3.15 of Herlihy and Shavit, <cite>Mutual Exclusion</cite>. Only
 * the producer writes {@code tail} and only the consumer {@code head}, and each operation takes effect at that write.
 * The indexes have 63 bits, because the printed 32 overflow.
 */
public final class LamportBuffer<E> {
    private final Register head;
    private final Register tail;
    private final List<Cell<E>> items;

    public LamportBuffer(Memory memory, int capacity) {
        head = memory.register("head", 0);
        tail = memory.register("tail", 0);
        items = Stream.generate(() -> memory.<E>cell("item")).limit(capacity).toList();
    }

    public boolean offer(E element) {
        long index = tail.read();
        if (index - head.read() == items.size()) {
            return false;
        }
        item(index).write(element);
        tail.write(index + 1);
        return true;
    }

    public @Nullable E poll() {
        long index = head.read();
        if (index == tail.read()) {
            return null;
        }
        E element = item(index).read();
        item(index).write(null); // while the cell is still the consumer's
        head.write(index + 1);
        return element;
    }

    /** Any thread may call this. Reading {@code head} first keeps the difference from going negative. */
    public int size() {
        long first = head.read();
        return (int) Math.min(tail.read() - first, items.size());
    }

    /** Returns up to {@code limit} of the oldest elements. Any thread may call this. */
    public List<E> oldest(int limit) {
        List<E> found = new ArrayList<>();
        long index = head.read();
        long end = tail.read();
        while (index < end && found.size() < limit) {
            E element = item(index).read();
            long first = head.read();
            if (element != null && first <= index) { // otherwise it was taken, and the cell may have been refilled
                found.add(element);
            }
            index = Math.max(index + 1, first);
            if (found.isEmpty()) {
                end = tail.read();
            }
        }
        return found;
    }

    private Cell<E> item(long index) {
        return items.get((int) (index % items.size()));
    }
}
