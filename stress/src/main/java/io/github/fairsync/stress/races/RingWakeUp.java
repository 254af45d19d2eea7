package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.core.Ring;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** The exit that empties the closed group races with a waiter that is going to sleep. */
@JCStressTest
@Outcome(id = "1", expect = ACCEPTABLE, desc = "The waiter gets in.")
@Outcome(expect = FORBIDDEN, desc = "The wake-up is lost.")
@State
public class RingWakeUp {
    private final Ring ring = Ring.create();

    /** Leaves a closed group of one. */
    public RingWakeUp() {
        ring.enter();
        ring.enter();
        ring.exit();
    }

    @Actor
    public void member() {
        Patience.dawdle();
        ring.exit();
    }

    @Actor
    public void waiter(I_Result result) {
        result.r1 = Patience.outcomeOf(ring::tryEnter);
    }
}
