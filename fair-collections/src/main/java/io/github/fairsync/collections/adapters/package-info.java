/**
 * Fair queues over the bounded array queues of JCTools and Agrona. Both libraries are optional: each is needed only
 * when its factory class is called.
 *
 * <p>A side with many threads has a ring, so the {@link io.github.fairsync.core.Fairness} bound holds among producers
 * and among consumers. Insertions pass the enqueue ring; {@code poll}, {@code peek} and {@code clear} pass the dequeue
 * ring; {@code size}, {@code isEmpty}, {@code contains} and iteration pass none.
 *
 * <p>{@code offer}, {@code poll} and {@code peek} are linearizable: they refuse or give null only if the queue is
 * really full or empty. For that, one side waits for a thread of the other that has stalled on the slot it needs.
 *
 * <p>These queues depart from {@link java.util.Collection} and from a plain {@code FairQueue} where their bases do:
 *
 * <ul>
 *   <li>The capacity is rounded up to a power of two, and to at least 2 for a many-to-many queue.
 *       {@link io.github.fairsync.collections.FairQueue#capacity()} reports it.
 *   <li>Only the head can be removed. {@code Iterator.remove} throws {@link UnsupportedOperationException}, and so
 *       do {@code remove(Object)} and the bulk removals if they find a match.
 *   <li>{@code addAll} adds one element at a time, and throws {@link IllegalStateException} at the first that does not
 *       fit.
 *   <li>They are not serializable.
 * </ul>
 */
@NullMarked
package io.github.fairsync.collections.adapters;

import org.jspecify.annotations.NullMarked;
