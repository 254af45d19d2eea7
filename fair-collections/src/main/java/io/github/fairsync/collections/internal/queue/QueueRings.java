package io.github.fairsync.collections.internal.queue;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.platform.Cell;
import io.github.fairsync.core.internal.ring.WordRing;
import org.jspecify.annotations.Nullable;

/**
 * The two rings of one queue. They share a congestion, because the same threads pass both.
 *
 * @param enqueue the ring for insertions
 * @param dequeue the ring for removals
 */
public record QueueRings(WordRing enqueue, WordRing dequeue) {
    /** Returns rings for a queue whose ends are out of our reach. */
    public static QueueRings of(Fairness fairness) {
        return guarding(fairness, null, null);
    }

    /** Returns rings each of which, once contended, shares a cache line with the end that it guards. */
    public static QueueRings guarding(Fairness fairness, @Nullable End<?> tail, @Nullable End<?> head) {
        Congestion congestion = new Congestion(fairness);
        Side enqueue = new EnqueueRing(fairness, congestion, tail);
        Side dequeue = new DequeueRing(fairness, congestion, head);
        enqueue.adjoin(dequeue);
        return new QueueRings(enqueue, dequeue);
    }

    private abstract static class Side extends WordRing {
        private final @Nullable End<?> end;

        Side(Fairness fairness, Congestion congestion, @Nullable End<?> end) {
            super(fairness, congestion);
            this.end = end;
        }

        @Override
        protected final Cell newCell() {
            return end == null ? super.newCell() : end.cell();
        }
    }

    private static final class EnqueueRing extends Side {
        EnqueueRing(Fairness fairness, Congestion congestion, @Nullable End<?> tail) {
            super(fairness, congestion, tail);
        }
    }

    private static final class DequeueRing extends Side {
        DequeueRing(Fairness fairness, Congestion congestion, @Nullable End<?> head) {
            super(fairness, congestion, head);
        }
    }
}
