package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.core.FairSemaphore;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** A release races with a request that is going to sleep, and publishes a write to it. */
@JCStressTest
@Outcome(id = "1, 1", expect = ACCEPTABLE, desc = "The waiter gets the permit.")
@Outcome(expect = FORBIDDEN, desc = "The wake-up or the write is lost.")
@State
public class SemaphoreWakeUp {
    private final FairSemaphore permit = new FairSemaphore(0);
    private int written;

    @Actor
    public void releaser() {
        Patience.dawdle();
        written = 1;
        permit.release();
    }

    @Actor
    public void waiter(II_Result result) {
        result.r1 = Patience.outcomeOf(permit::tryAcquire);
        result.r2 = written;
    }
}
