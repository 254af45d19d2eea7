package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.collections.FairStack;
import io.github.fairsync.core.Fairness;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** A pop and a removal want the same element, outside the ring where they can. Exactly one gets it. */
@JCStressTest
@Outcome(id = "2, 0, 1", expect = ACCEPTABLE, desc = "The pop wins.")
@Outcome(id = "1, 1, 0", expect = ACCEPTABLE, desc = "The removal wins, and the pop takes the element below.")
@Outcome(expect = FORBIDDEN, desc = "Both or neither win, or the size is wrong.")
@State
public class StackRemoval {
    private final FairStack<Integer> stack = new FairStack<>(Fairness.onContention());

    public StackRemoval() {
        stack.push(1);
        stack.push(2);
    }

    @Actor
    public void pop(III_Result result) {
        result.r1 = stack.pop();
    }

    @Actor
    public void remove(III_Result result) {
        result.r2 = stack.remove(2) ? 1 : 0;
    }

    @Arbiter
    public void size(III_Result result) {
        result.r3 = stack.size();
    }
}
