package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.collections.FairStack;
import java.util.Objects;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** Each thread pushes and then pops. Each element comes out once, and neither thread finds the stack empty. */
@JCStressTest
@Outcome(
        id = {"1, 2, 0", "2, 1, 0"},
        expect = ACCEPTABLE,
        desc = "Each element is delivered once.")
@Outcome(expect = FORBIDDEN, desc = "An element is lost or repeated, or the size is wrong.")
@State
public class StackDelivery {
    private final FairStack<Integer> stack = new FairStack<>();

    @Actor
    public void first(III_Result result) {
        stack.push(1);
        result.r1 = Objects.requireNonNullElse(stack.poll(), 0);
    }

    @Actor
    public void second(III_Result result) {
        stack.push(2);
        result.r2 = Objects.requireNonNullElse(stack.poll(), 0);
    }

    @Arbiter
    public void size(III_Result result) {
        result.r3 = stack.size();
    }
}
