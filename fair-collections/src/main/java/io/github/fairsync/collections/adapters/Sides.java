package io.github.fairsync.collections.adapters;

import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.internal.queue.QueueRings;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.core.internal.ring.Passage;
import io.github.fairsync.core.internal.waiting.Policies;

/** Which sides of a queue have many threads, and so get a ring. */
enum Sides {
    MANY_TO_MANY,
    MANY_TO_ONE,
    ONE_TO_MANY;

    private static final int MAX_CAPACITY = 1 << 30;

    /** Checks the arguments before a base is made, and returns the capacity. */
    static int checked(int capacity, Fairness fairness) {
        if (capacity < 1 || capacity > MAX_CAPACITY) {
            throw new IllegalArgumentException(
                    "the capacity must be from 1 to " + MAX_CAPACITY + ", but is " + capacity);
        }
        if (Passage.attemptsOf(Policies.requireWaiting(fairness)) > 0) {
            throw new IllegalArgumentException(
                    "onContention() needs a single attempt at an operation, which an adapted queue does not offer");
        }
        return capacity;
    }

    /** Puts a base between rings of a policy that has been checked. */
    <E> FairQueue<E> adapt(ArrayBase<E> base, Fairness fairness) {
        // The array dwarfs the padding, and a ring beside a single side would never learn that it needs it.
        QueueRings rings = QueueRings.of(fairness);
        rings.enqueue().pad();
        rings.dequeue().pad();
        Ring enqueue = this == ONE_TO_MANY ? new SingleSide("producer") : rings.enqueue();
        Ring dequeue = this == MANY_TO_ONE ? new SingleSide("consumer") : rings.dequeue();
        return FairQueue.wrap(base, enqueue, dequeue);
    }
}
