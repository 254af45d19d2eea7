package io.github.fairsync.collections.internal.queue;

import io.github.fairsync.core.internal.ring.Passage;
import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What the lock-free queue and stack share: searching, removal from the middle, and the size. A search, with its
 * callers' code, runs outside the ring, which is passed once for each element found.
 *
 * @param <E> the type of the elements
 */
public abstract class LinkedBase<E> extends Base<E> {
    /*
     * Nodes are numbered, so the places between the ends, the span, are known without a counter. A removal from the
     * middle leaves a hole, which is forgotten when an end passes it. The size is the span less the holes. All these
     * numbers wrap round together, and only their differences are used.
     *
     * An end and the count of holes cannot change in one step. So the count is a word with three fields:
     *
     *   bits   field    meaning
     *    0-11  leaps    threads that are taking an end past many holes, and have not yet forgotten them
     *   12-43  holes
     *   44-63  changes  grows by one at each change, or by two if the holes carry into it
     *
     * size() reads the word on both sides of the span, and believes the result only if there was no leap and little
     * change. What error remains is a few elements for each call in progress. If no round is believed, because a thread
     * has stalled in a leap, it counts the elements.
     */

    /** What {@link #span} gives if the ends moved too far as it read them. */
    static final long UNSTEADY = Long.MIN_VALUE;

    /** An end passes up to this many unlinked holes without announcing a leap. */
    private static final int SMALL_GAP = 2;

    private static final long ONE_LEAP = 1;
    private static final int HOLES_SHIFT = 12;
    private static final int CHANGES_SHIFT = 44;
    private static final long LEAPS = (1L << HOLES_SHIFT) - 1;
    private static final long ONE_CHANGE = 1L << CHANGES_SHIFT;

    @SuppressWarnings("rawtypes")
    private static final AtomicLongFieldUpdater<LinkedBase> COUNT =
            AtomicLongFieldUpdater.newUpdater(LinkedBase.class, "count");

    private volatile long count;

    LinkedBase() {}

    /** Makes one attempt at {@code peek}. */
    public abstract @Nullable Object tryPeek(Object ifContended);

    /** Returns a cursor that looks for each element only when asked. */
    abstract Cursor<E> cursor();

    /** Returns the places between the ends, as an {@code int} that is at most {@code drift} out, or {@link #UNSTEADY}. */
    abstract long span(int drift);

    /** Comes before an attempt to take an end past {@code gap} unlinked holes. Returns whether that is a leap. */
    final boolean beginPassing(int gap) {
        boolean leap = Integer.compareUnsigned(gap, SMALL_GAP) > 0;
        if (leap) {
            COUNT.getAndAdd(this, ONE_LEAP);
        }
        return leap;
    }

    /** Comes after that attempt, with the holes that it has put behind the end, linked or not. */
    final void endPassing(boolean leap, int holes) {
        if (leap || holes != 0) {
            change(-holes, leap ? -ONE_LEAP : 0);
        }
    }

    /** Comes after a removal from the middle. */
    final void addHole() {
        change(1, 0);
    }

    private void change(int holes, long leaps) {
        COUNT.getAndAdd(this, ONE_CHANGE + (Integer.toUnsignedLong(holes) << HOLES_SHIFT) + leaps);
    }

    private static int holesOf(long count) {
        return (int) (count >>> HOLES_SHIFT);
    }

    private static boolean isSteady(long before, long after, int drift) {
        long changes = ((after & -ONE_CHANGE) - (before & -ONE_CHANGE)) >>> CHANGES_SHIFT;
        return ((before | after) & LEAPS) == 0
                && changes <= drift
                && Math.abs((long) (holesOf(after) - holesOf(before))) <= drift;
    }

    @Override
    public final int size() {
        for (int round = 0; round < SIZE_ROUNDS; round++) {
            int drift = driftAllowed(round);
            long before = count;
            long span = span(drift);
            long after = count;
            if (span != UNSTEADY && isSteady(before, after, drift)) {
                int size = (int) span - holesOf(after);
                if (size > 0 || size < Integer.MIN_VALUE / 2) {
                    return size > 0 ? size : Integer.MAX_VALUE;
                }
                Object first = tryPeek(CONTENDED); // an estimate is no proof that there is nothing
                if (first != CONTENDED) {
                    return first == null ? 0 : 1;
                }
            }
        }
        return countElements();
    }

    private int countElements() {
        int size = 0;
        for (Cursor<E> cursor = cursor(); size < Integer.MAX_VALUE && cursor.hasNext(); cursor.next()) {
            size++;
        }
        return size > 0 || isEmpty() ? size : 1;
    }

    @Override
    public @Nullable E poll() {
        Object item;
        do {
            item = tryPoll(CONTENDED);
        } while (item == CONTENDED);
        return cast(item);
    }

    @Override
    public @Nullable E peek() {
        Object item;
        do {
            item = tryPeek(CONTENDED);
        } while (item == CONTENDED);
        return cast(item);
    }

    /** It holds up nobody, so under every policy it needs the ring only once its attempts have failed. */
    @Override
    public final @Nullable E peek(Passage removal) {
        for (int failures = 0; failures < Passage.ATTEMPTS; failures++) {
            Object first = tryPeek(CONTENDED);
            if (first != CONTENDED) {
                if (failures > 0) {
                    removal.endCall();
                }
                return cast(first);
            }
        }
        return peekInside(removal);
    }

    @Override
    public final boolean isEmpty() {
        return peek() == null;
    }

    @Override
    public final boolean isEmpty(Passage removal) {
        return peek(removal) == null;
    }

    @Override
    public final boolean contains(@Nullable Object element) {
        if (element != null) {
            for (Cursor<E> cursor = cursor(); cursor.hasNext(); ) {
                if (element.equals(cursor.next())) {
                    return true;
                }
            }
        }
        return false;
    }

    @Override
    public final boolean remove(Object element, Passage removal) {
        return removeInRing(element::equals, false, removal);
    }

    @Override
    public final boolean removeIf(Predicate<? super E> filter, Passage removal) {
        return removeInRing(filter, true, removal);
    }

    /** Searches outside the ring, and passes it for each removal. */
    private boolean removeInRing(Predicate<? super E> filter, boolean all, Passage removal) {
        boolean removed = false;
        try {
            for (Cursor<E> cursor = cursor(); (all || !removed) && cursor.hasNext(); ) {
                removed |= filter.test(cursor.next()) && removal.step(this, cursor::tryRemove);
            }
            return removed;
        } finally {
            removal.endCall();
        }
    }

    @Override
    public final void forEach(Consumer<? super E> action) {
        cursor().forEachRemaining(action);
    }

    @Override
    public final Iterator<E> iterator() {
        return iterator(OpenRing.PASSAGE);
    }

    @Override
    public final Iterator<E> iterator(Passage removal) {
        return new CursorIterator<>(cursor(), cursor -> removal.call(this, cursor::tryRemove));
    }

    @Override
    public final Spliterator<E> spliterator() {
        return new Traversal();
    }

    /** It binds at its first use. */
    private final class Traversal extends Spliterators.AbstractSpliterator<E> {
        private @Nullable Cursor<E> cursor;

        Traversal() {
            super(Long.MAX_VALUE, CONCURRENT | ORDERED | NONNULL);
        }

        @Override
        public boolean tryAdvance(Consumer<? super E> action) {
            Objects.requireNonNull(action, "action");
            if (cursor == null) {
                cursor = cursor();
            }
            if (!cursor.hasNext()) {
                return false;
            }
            action.accept(cursor.next());
            return true;
        }
    }
}
