package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.collections.FairQueue;
import java.util.Objects;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** Each thread offers and then polls. Each element comes out once, and neither thread finds the queue empty. */
@JCStressTest
@Outcome(
        id = {"1, 2, 0", "2, 1, 0"},
        expect = ACCEPTABLE,
        desc = "Each element is delivered once.")
@Outcome(expect = FORBIDDEN, desc = "An element is lost or repeated, or the size is wrong.")
@State
public class QueueDelivery {
    private final FairQueue<Integer> queue = new FairQueue<>();

    @Actor
    public void first(III_Result result) {
        queue.add(1);
        result.r1 = Objects.requireNonNullElse(queue.poll(), 0);
    }

    @Actor
    public void second(III_Result result) {
        queue.add(2);
        result.r2 = Objects.requireNonNullElse(queue.poll(), 0);
    }

    @Arbiter
    public void size(III_Result result) {
        result.r3 = queue.size();
    }
}
