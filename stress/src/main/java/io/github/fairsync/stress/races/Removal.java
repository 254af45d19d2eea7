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
import org.openjdk.jcstress.infra.results.IIIIII_Result;

/**
 * A poll and a removal want the first of two elements, outside the ring where they can. Exactly one gets it. The result is
 * the poll, the removal and the size, of a queue and then of a stack.
 */
@JCStressTest
@Outcome(
        id = "(1, 0, 1|2, 1, 0), (1, 0, 1|2, 1, 0)",
        expect = ACCEPTABLE,
        desc = "The poll wins; or the removal does, and the poll takes the next element.")
@Outcome(expect = FORBIDDEN, desc = "Both or neither win, or the size is wrong.")
@State
public class Removal {
    private final Queue<Integer> queue = new FairQueue<>(Fairness.onContention());
    private final Queue<Integer> stack = new FairStack<>(Fairness.onContention());

    public Removal() {
        List.of(1, 2).forEach(queue::add);
        List.of(2, 1).forEach(stack::add);
    }

    @Actor
    public void poll(IIIIII_Result result) {
        result.r1 = Objects.requireNonNullElse(queue.poll(), 0);
        result.r4 = Objects.requireNonNullElse(stack.poll(), 0);
    }

    @Actor
    public void remove(IIIIII_Result result) {
        result.r2 = queue.remove(1) ? 1 : 0;
        result.r5 = stack.remove(1) ? 1 : 0;
    }

    @Arbiter
    public void sizes(IIIIII_Result result) {
        result.r3 = queue.size();
        result.r6 = stack.size();
    }
}
