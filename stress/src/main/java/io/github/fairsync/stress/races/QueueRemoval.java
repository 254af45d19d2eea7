package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.core.Fairness;
import java.util.Objects;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** A poll that may skip the ring races a removal for the first of two elements. */
@JCStressTest
@Outcome(
        id = {"1, 0, 1", "2, 1, 0"},
        expect = ACCEPTABLE,
        desc = "One of them gets the element.")
@Outcome(expect = FORBIDDEN, desc = "Both or neither get it, or the size is wrong.")
@State
public class QueueRemoval {
    private final FairQueue<Integer> queue = new FairQueue<>(Fairness.onContention());

    public QueueRemoval() {
        queue.add(1);
        queue.add(2);
    }

    @Actor
    public void poller(III_Result result) {
        result.r1 = Objects.requireNonNullElse(queue.poll(), 0);
    }

    @Actor
    public void remover(III_Result result) {
        result.r2 = queue.remove(1) ? 1 : 0;
    }

    @Arbiter
    public void size(III_Result result) {
        result.r3 = queue.size();
    }
}
