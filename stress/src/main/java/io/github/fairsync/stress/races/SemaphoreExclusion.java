package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.core.FairSemaphore;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** Two threads increment a plain field under the only permit. */
@JCStressTest
@Outcome(id = "2, 1", expect = ACCEPTABLE, desc = "The permit excludes, and comes back.")
@Outcome(expect = FORBIDDEN, desc = "An increment or a permit is lost.")
@State
public class SemaphoreExclusion {
    private final FairSemaphore permit = new FairSemaphore(1);
    private int count;

    @Actor
    public void first() {
        increment();
    }

    @Actor
    public void second() {
        increment();
    }

    @Arbiter
    public void total(II_Result result) {
        result.r1 = count;
        result.r2 = permit.availablePermits();
    }

    private void increment() {
        permit.acquireUninterruptibly();
        count++;
        permit.release();
    }
}
