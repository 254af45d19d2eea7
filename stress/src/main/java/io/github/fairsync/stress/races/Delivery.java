package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.FairStack;
import java.util.Objects;
import java.util.Queue;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** Each thread adds and then polls. Each element comes out once, and neither thread finds nothing. */
@Outcome(
        id = {"1, 2, 0", "2, 1, 0"},
        expect = ACCEPTABLE,
        desc = "Each element is delivered once.")
@Outcome(expect = FORBIDDEN, desc = "An element is lost or repeated, or the size is wrong.")
public abstract class Delivery {
    private final Queue<Integer> queue;

    Delivery(Queue<Integer> queue) {
        this.queue = queue;
    }

    void first(III_Result result) {
        result.r1 = addAndPoll(1);
    }

    void second(III_Result result) {
        result.r2 = addAndPoll(2);
    }

    void size(III_Result result) {
        result.r3 = queue.size();
    }

    private int addAndPoll(int element) {
        queue.add(element);
        return Objects.requireNonNullElse(queue.poll(), 0);
    }

    @JCStressTest
    @State
    public static class QueueDelivery extends Delivery {
        public QueueDelivery() {
            super(new FairQueue<>());
        }

        @Actor
        @Override
        public void first(III_Result result) {
            super.first(result);
        }

        @Actor
        @Override
        public void second(III_Result result) {
            super.second(result);
        }

        @Arbiter
        @Override
        public void size(III_Result result) {
            super.size(result);
        }
    }

    @JCStressTest
    @State
    public static class StackDelivery extends Delivery {
        public StackDelivery() {
            super(new FairStack<>());
        }

        @Actor
        @Override
        public void first(III_Result result) {
            super.first(result);
        }

        @Actor
        @Override
        public void second(III_Result result) {
            super.second(result);
        }

        @Arbiter
        @Override
        public void size(III_Result result) {
            super.size(result);
        }
    }
}
