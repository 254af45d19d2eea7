package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.collections.FairBlockingQueue;
import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.FairStack;
import io.github.fairsync.core.Fairness;
import java.util.Iterator;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** Whoever sees an element, by a look or a poll, sees what was written to it before it was added. */
@Outcome(
        id = {"-1, -1", "-1, 1", "1, 1"},
        expect = ACCEPTABLE,
        desc = "The element is absent, or whole.")
@Outcome(expect = FORBIDDEN, desc = "The element is seen half made, or seen and then lost.")
public abstract class Publication {
    private final Queue<int[]> queue;
    private final int[] element = new int[1];

    Publication(Queue<int[]> queue) {
        this.queue = queue;
    }

    void produce() {
        element[0] = 1;
        queue.add(element);
    }

    void consume(II_Result result) {
        result.r1 = contentOf(look(queue));
        result.r2 = contentOf(queue.poll());
    }

    /** Finds the first element by a way that passes no ring or gate. */
    int @Nullable [] look(Queue<int[]> seen) {
        Iterator<int[]> iterator = seen.iterator();
        return iterator.hasNext() ? iterator.next() : null;
    }

    private static int contentOf(int @Nullable [] found) {
        return found == null ? -1 : found[0];
    }

    @JCStressTest
    @State
    public static class QueuePublication extends Publication {
        public QueuePublication() {
            super(new FairQueue<>());
        }

        @Actor
        @Override
        public void produce() {
            super.produce();
        }

        @Actor
        @Override
        public void consume(II_Result result) {
            super.consume(result);
        }
    }

    @JCStressTest
    @State
    public static class StackPublication extends Publication {
        public StackPublication() {
            super(new FairStack<>(Fairness.onContention()));
        }

        @Override
        int @Nullable [] look(Queue<int[]> seen) {
            return seen.peek();
        }

        @Actor
        @Override
        public void produce() {
            super.produce();
        }

        @Actor
        @Override
        public void consume(II_Result result) {
            super.consume(result);
        }
    }

    /** An iterator may see an element a moment before a poll can take it. */
    @Outcome(
            id = {"-1, -1", "-1, 1", "1, -1", "1, 1"},
            expect = ACCEPTABLE,
            desc = "The element is absent, or whole.")
    @Outcome(expect = FORBIDDEN, desc = "The element is seen half made.")
    @JCStressTest
    @State
    public static class BlockingQueuePublication extends Publication {
        public BlockingQueuePublication() {
            super(new FairBlockingQueue<>(1));
        }

        @Actor
        @Override
        public void produce() {
            super.produce();
        }

        @Actor
        @Override
        public void consume(II_Result result) {
            super.consume(result);
        }
    }
}
