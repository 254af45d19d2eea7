package io.github.fairsync.collections.internal.queue;

import io.github.fairsync.core.internal.platform.Cell;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * An atomic reference to the node at one end of a list. It is small until it is contended, and then moves to a {@link
 * Cell}, which it shares with the word of the ring that guards it: a call then fetches one cache line for both. Ends
 * that no ring guards may share a cell with {@linkplain #newNeighbour each other} instead, and have it from the start.
 *
 * <p>The move is one compare-and-set, from the node to a cell that holds that node, and is for good. Any thread may
 * call any method.
 *
 * @param <N> the type of the nodes
 */
public sealed class End<N extends @Nullable Object> {
    @SuppressWarnings("rawtypes")
    private static final AtomicReferenceFieldUpdater<End, Object> CONTENT =
            AtomicReferenceFieldUpdater.newUpdater(End.class, Object.class, "content");

    static {
        // Loading a class takes heap and stack, so don't leave that to the middle of an operation.
        Cell.of(null);
    }

    /** The node, or the cell that holds it. */
    private volatile @Nullable Object content;

    End(N node) {
        content = node;
    }

    @SuppressWarnings({"unchecked", "NullAway"})
    N get() {
        Object found = content;
        return (N) (found instanceof Cell cell ? cell.reference() : found);
    }

    /** Fails only if the end is not, or at some moment of the call was not, at {@code from}. */
    boolean compareAndSet(N from, N to) {
        if (content == from && CONTENT.compareAndSet(this, from, to)) {
            return true;
        }
        return content instanceof Cell cell && cell.compareAndSetReference(from, to);
    }

    /** Tells that threads have met here, and makes one attempt to move. It never throws. */
    void contended() {
        try {
            tryMove();
        } catch (OutOfMemoryError e) {
            // The end is only slower without its cell.
        }
    }

    /** Moves if need be, and returns the cell. It retries only when a rival has changed the end. */
    public final Cell cell() {
        while (true) {
            if (content instanceof Cell cell) {
                return cell;
            }
            tryMove();
        }
    }

    /** Returns a new end at the same node, in the cell of this one. Call it once, before either is in use. */
    final End<N> newNeighbour() {
        return new Neighbour<>(cell());
    }

    private void tryMove() {
        Object found = content;
        if (!(found instanceof Cell)) {
            CONTENT.compareAndSet(this, found, Cell.of(found));
        }
    }

    /** An end that is the second reference of another's cell. */
    private static final class Neighbour<N extends @Nullable Object> extends End<N> {
        private final Cell shared;

        @SuppressWarnings({"unchecked", "NullAway"})
        Neighbour(Cell cell) {
            super((N) cell);
            shared = cell;
            cell.compareAndSetSecond(null, cell.reference());
        }

        @Override
        @SuppressWarnings({"unchecked", "NullAway"})
        N get() {
            return (N) shared.second();
        }

        @Override
        boolean compareAndSet(N from, N to) {
            return shared.compareAndSetSecond(from, to);
        }
    }
}
