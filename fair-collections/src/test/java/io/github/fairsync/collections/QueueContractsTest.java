package io.github.fairsync.collections;

import com.google.common.collect.testing.features.Feature;
import io.github.fairsync.collections.nonblocking.MichaelScottQueue;
import io.github.fairsync.core.Fairness;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.api.Nested;

class QueueContractsTest {
    @Nested
    class Strict extends QueueContract {
        @Override
        protected <E> Queue<E> newQueue() {
            return new FairQueue<>();
        }
    }

    @Nested
    class OnContention extends QueueContract {
        @Override
        protected <E> Queue<E> newQueue() {
            return new FairQueue<>(Fairness.onContention());
        }
    }

    @Nested
    class Helping extends QueueContract {
        @Override
        protected <E> Queue<E> newQueue() {
            return new FairQueue<>(Fairness.helping());
        }
    }

    @Nested
    class Wrapped extends QueueContract {
        @Override
        protected <E> Queue<E> newQueue() {
            return FairQueue.wrap(new MichaelScottQueue<>(), Fairness.bypass(3));
        }

        @Override
        protected List<Feature<?>> extraFeatures() {
            return List.of();
        }
    }

    @Nested
    class Blocking extends QueueContract {
        @Override
        protected <E> Queue<E> newQueue() {
            return new FairBlockingQueue<>();
        }
    }

    @Nested
    class WorkQueueInOneLane extends QueueContract {
        @Override
        protected <E> Queue<E> newQueue() {
            return FairWorkQueue.byKey(element -> "all");
        }

        @Override
        protected List<Feature<?>> extraFeatures() {
            return List.of();
        }
    }

    @Nested
    class OfAPool extends QueueContract {
        @Override
        @SuppressWarnings("unchecked") // a pool that has been given no task has no worker to take the elements
        protected <E> Queue<E> newQueue() {
            return (Queue<E>) FairExecutors.newFixedThreadPool(1).getQueue();
        }
    }

    @Nested
    class BoundedBlocking extends QueueContract {
        @Override
        protected <E> Queue<E> newQueue() {
            return new FairBlockingQueue<>(100_000, Fairness.bypass(3));
        }
    }
}
