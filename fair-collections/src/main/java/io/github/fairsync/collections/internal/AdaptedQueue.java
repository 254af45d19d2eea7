package io.github.fairsync.collections.internal;

import java.util.OptionalInt;
import java.util.Queue;

/**
 * A queue that an adapter hands to {@code FairQueue.wrap}. Its {@code offer}, {@code poll} and {@code peek} run no
 * callers' code, and its {@code peek} may retry, so it passes the dequeue ring. It cannot remove from the
 * middle.
 *
 * @param <E> the type of the elements
 */
public interface AdaptedQueue<E> extends Queue<E> {
    /** The capacity after rounding, if there is one. */
    OptionalInt capacity();
}
