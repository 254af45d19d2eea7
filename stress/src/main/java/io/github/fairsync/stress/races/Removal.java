package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.FairStack;
import io.github.fairsync.core.Fairness;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** A poll and a removal want the first of two elements, outside the ring where they can. Exactly one gets it. */
@Outcome(id = "1, 0, 1", expect = ACCEPTABLE, desc = "The poll wins.")
@Outcome(id = "2, 1, 0", expect = ACCEPTABLE, desc = "The removal wins, and the poll takes the next element.")
@Outcome(expect = FORBIDDEN, desc = "Both or neither win, or the size is wrong.")
public abstract class Removal {
    private final Queue<Integer> queue;

    /** Takes the elements in the order that makes 1 the first to leave. */
    Removal(Queue<Integer> queue, List<Integer> elements) {
        this.queue = queue;
        elements.forEach(queue::add);
    }

    void poll(III_Result result) {
        result.r1 = Objects.requireNonNullElse(queue.poll(), 0);
    }

    void remove(III_Result result) {
        result.r2 = queue.remove(1) ? 1 : 0;
    }

    void size(III_Result result) {
        result.r3 = queue.size();
    }

    @JCStressTest
    @State
    public static class QueueRemoval extends Removal {
        public QueueRemoval() {
            super(new FairQueue<>(Fairness.onContention()), List.of(1, 2));
        }

        @Actor
        @Override
        public void poll(III_Result result) {
            super.poll(result);
        }

        @Actor
        @Override
        public void remove(III_Result result) {
            super.remove(result);
        }

        @Arbiter
        @Override
        public void size(III_Result result) {
            super.size(result);
        }
    }

    @JCStressTest
    @State
    public static class StackRemoval extends Removal {
        public StackRemoval() {
            super(new FairStack<>(Fairness.onContention()), List.of(2, 1));
        }

        @Actor
        @Override
        public void poll(III_Result result) {
            super.poll(result);
        }

        @Actor
        @Override
        public void remove(III_Result result) {
            super.remove(result);
        }

        @Arbiter
        @Override
        public void size(III_Result result) {
            super.size(result);
        }
    }
}
