package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.core.FairLock;
import io.github.fairsync.core.Fairness;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** One thread takes the lock twice, perhaps in one turn, and another once. No increment is lost. */
@JCStressTest
@Outcome(id = "3", expect = ACCEPTABLE, desc = "The lock excludes.")
@Outcome(expect = FORBIDDEN, desc = "Two threads were inside at once, or a write was not published.")
@State
public class LockExclusion {
    private final FairLock lock = new FairLock(Fairness.bypass(2));
    private int count;

    @Actor
    public void first() {
        increment();
        increment();
    }

    @Actor
    public void second() {
        increment();
    }

    @Arbiter
    public void total(I_Result result) {
        result.r1 = count;
    }

    private void increment() {
        lock.lock();
        try {
            count++;
        } finally {
            lock.unlock();
        }
    }
}
