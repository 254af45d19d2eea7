package io.github.fairsync.collections.adapters;

import io.github.fairsync.collections.internal.queue.Base;
import io.github.fairsync.core.internal.ring.Passage;
import io.github.fairsync.core.internal.ring.Passage.CallersCode;
import java.util.Iterator;
import java.util.OptionalInt;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A library's array queue, made linearizable.
 *
 * <p>In all these queues, a side with many threads claims a slot by advancing a counter, and only then fills or frees
 * it. The operation takes effect at the counter. Until the slot is ready, the other side's attempts fail as if the
 * queue were empty or full. So a failed attempt is believed only if the counters agree, and is otherwise repeated. The
 * thread that it waits for is past its own ring and needs nothing more to finish, so the wait cannot deadlock.
 */
abstract class ArrayBase<E> extends Base<E> {
    /** Enough for a thread that is running to finish with its slot. */
    private static final int SPINS = 128;

    private final String name;
    private final int capacity;

    ArrayBase(Class<?> type, int capacity) {
        this.name = type.getName();
        this.capacity = capacity;
    }

    /** How many slots producers have ever claimed. */
    abstract long added();

    /** How many slots consumers have ever claimed. */
    abstract long removed();

    abstract boolean relaxedOffer(E element);

    abstract @Nullable E relaxedPoll();

    abstract @Nullable E relaxedPeek();

    abstract boolean anyMatch(Predicate<? super E> filter);

    /** Its rings are its own, and no search runs in them. */
    @Override
    public final CallersCode callersCode() {
        return CallersCode.NEVER;
    }

    @Override
    public final OptionalInt capacity() {
        return OptionalInt.of(capacity);
    }

    @Override
    public final boolean offer(E element) {
        for (int failures = 0; !relaxedOffer(element); failures = pause(failures)) {
            if (isFull()) {
                return false;
            }
        }
        return true;
    }

    @Override
    public final @Nullable E poll() {
        E element = relaxedPoll();
        for (int failures = 0; element == null && !isEmpty(); element = relaxedPoll()) {
            failures = pause(failures);
        }
        return element;
    }

    @Override
    public final @Nullable E peek() {
        E element = relaxedPeek();
        for (int failures = 0; element == null && !isEmpty(); element = relaxedPeek()) {
            failures = pause(failures);
        }
        return element;
    }

    /** It may retry, so it passes the ring. */
    @Override
    public final @Nullable E peek(Passage removal) {
        return peekInside(removal);
    }

    /** The counters only grow, so reading them in this order makes true exact at the second read. */
    @Override
    public final boolean isEmpty() {
        return removed() >= added();
    }

    /** The mirror image of {@link #isEmpty}. */
    private boolean isFull() {
        return added() - removed() >= capacity;
    }

    /**
     * Both libraries repeat their reads until no consumer interferes, which may be never. This settles for a little
     * less than the size at its read of {@code added}, but not for 0 unless the queue was empty then.
     */
    @Override
    public final int size() {
        for (int round = 0; ; round++) {
            long before = removed();
            long added = added();
            long after = removed();
            if (after - before <= driftAllowed(round) || round == SIZE_ROUNDS) {
                return added <= before ? 0 : (int) Math.max(1, Math.min(added - after, capacity));
            }
        }
    }

    /** Stops after as many elements as there were at the start, so that producers cannot keep it in the ring. */
    @Override
    public final void clear() {
        int left = size();
        while (left > 0 && poll() != null) {
            left--;
        }
    }

    // A removal from the middle is refused outside the ring, which may be one that only the consumer may enter.

    @Override
    public final boolean remove(Object element, Passage removal) {
        return removeIf(element::equals, removal);
    }

    @Override
    public final boolean removeIf(Predicate<? super E> filter, Passage removal) {
        if (anyMatch(filter)) {
            throw cannotRemove();
        }
        return false;
    }

    @Override
    public final Iterator<E> iterator(Passage removal) {
        return iterator();
    }

    @Override
    public final Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.CONCURRENT | Spliterator.ORDERED | Spliterator.NONNULL);
    }

    final UnsupportedOperationException cannotRemove() {
        return cannot("remove an element other than its head");
    }

    final UnsupportedOperationException cannot(String what) {
        return new UnsupportedOperationException(name + " cannot " + what);
    }

    /** Describes the queue without iterating. */
    final String summary() {
        return name + "[size=" + size() + ", capacity=" + capacity + "]";
    }

    /** Yields rather than parks, because the library's code would not wake a parked thread. */
    @SuppressWarnings("ThreadPriorityCheck")
    private static int pause(int failures) {
        if (failures < SPINS) {
            Thread.onSpinWait();
            return failures + 1;
        }
        Thread.yield();
        return failures;
    }
}
