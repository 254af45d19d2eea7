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
import org.openjdk.jcstress.infra.results.IIIIII_Result;

/**
 * Each thread adds and then polls. Each element comes out once, and neither thread finds nothing. The result is the two
 * polls and the size, of a queue and then of a stack.
 */
@JCStressTest
@Outcome(id = "(1, 2|2, 1), 0, (1, 2|2, 1), 0", expect = ACCEPTABLE, desc = "Each element is delivered once.")
@Outcome(expect = FORBIDDEN, desc = "An element is lost or repeated, or the size is wrong.")
@State
public class Delivery {
    private final Queue<Integer> queue = new FairQueue<>();
    private final Queue<Integer> stack = new FairStack<>();

    @Actor
    public void first(IIIIII_Result result) {
        result.r1 = addAndPoll(queue, 1);
        result.r4 = addAndPoll(stack, 1);
    }

    @Actor
    public void second(IIIIII_Result result) {
        result.r2 = addAndPoll(queue, 2);
        result.r5 = addAndPoll(stack, 2);
    }

    @Arbiter
    public void sizes(IIIIII_Result result) {
        result.r3 = queue.size();
        result.r6 = stack.size();
    }

    private static int addAndPoll(Queue<Integer> subject, int element) {
        subject.add(element);
        return Objects.requireNonNullElse(subject.poll(), 0);
    }
}
