package io.github.fairsync.collections.internal.queue;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.ring.WordRing;

/**
 * The two rings of one queue. They share a congestion, because the same threads pass both.
 *
 * @param enqueue the ring for insertions
 * @param dequeue the ring for removals
 */
public record QueueRings(WordRing enqueue, WordRing dequeue) {
    /** Returns two new rings. */
    public static QueueRings of(Fairness fairness) {
        Congestion congestion = new Congestion(fairness);
        WordRing enqueue = new EnqueueRing(fairness, congestion);
        WordRing dequeue = new DequeueRing(fairness, congestion);
        enqueue.adjoin(dequeue);
        return new QueueRings(enqueue, dequeue);
    }

    private static final class EnqueueRing extends WordRing {
        EnqueueRing(Fairness fairness, Congestion congestion) {
            super(fairness, congestion);
        }
    }

    private static final class DequeueRing extends WordRing {
        DequeueRing(Fairness fairness, Congestion congestion) {
            super(fairness, congestion);
        }
    }
}
