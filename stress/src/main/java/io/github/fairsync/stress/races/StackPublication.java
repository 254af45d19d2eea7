package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.collections.FairStack;
import io.github.fairsync.core.Fairness;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** A thread that finds an element sees what was written to it before the push. No ring orders the two here. */
@JCStressTest
@Outcome(id = "-1", expect = ACCEPTABLE, desc = "The peek came first.")
@Outcome(id = "42", expect = ACCEPTABLE, desc = "The element is complete.")
@Outcome(expect = FORBIDDEN, desc = "The element was seen before its contents.")
@State
public class StackPublication {
    private final FairStack<int[]> stack = new FairStack<>(Fairness.onContention());
    private final int[] box = new int[1];

    @Actor
    public void push() {
        box[0] = 42;
        stack.push(box);
    }

    @Actor
    public void peek(I_Result result) {
        int[] found = stack.peek();
        result.r1 = found == null ? -1 : found[0];
    }
}
