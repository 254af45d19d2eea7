package io.github.fairsync.collections.adapters;

import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.internal.queue.QueueRings;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.core.internal.ring.Passage;
import java.util.function.IntFunction;

/** Which sides of a queue have many threads, and so get a ring. */
enum Sides {
    MANY_TO_MANY,
    MANY_TO_ONE,
    ONE_TO_MANY;

    private static final int MAX_CAPACITY = 1 << 30;

    /** Checks the arguments, and only then makes the base. */
    <E> FairQueue<E> adapt(IntFunction<ArrayBase<E>> base, int capacity, Fairness fairness) {
        if (capacity < 1 || capacity > MAX_CAPACITY) {
            throw new IllegalArgumentException(
                    "the capacity must be from 1 to " + MAX_CAPACITY + ", but is " + capacity);
        }
        if (Passage.attemptsOf(fairness) > 0) {
            throw new IllegalArgumentException(
                    "onContention() needs a single attempt at an operation, which an adapted queue does not offer");
        }
        // The array dwarfs the padding, and a ring beside a single side would never learn that it needs it.
        QueueRings rings = QueueRings.of(fairness);
        rings.enqueue().pad();
        rings.dequeue().pad();
        Ring enqueue = this == ONE_TO_MANY ? new SingleSide("producer") : rings.enqueue();
        Ring dequeue = this == MANY_TO_ONE ? new SingleSide("consumer") : rings.dequeue();
        return FairQueue.wrap(base.apply(capacity), enqueue, dequeue);
    }
}
