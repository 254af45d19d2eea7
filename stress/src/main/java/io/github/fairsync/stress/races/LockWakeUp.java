package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.core.FairLock;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** An unlock races with a waiter that is going to sleep. */
@JCStressTest
@Outcome(id = "1", expect = ACCEPTABLE, desc = "The waiter gets the lock.")
@Outcome(expect = FORBIDDEN, desc = "The wake-up is lost.")
@State
public class LockWakeUp {
    private final FairLock lock = new FairLock();

    @Actor
    public void holder() {
        lock.lock();
        try {
            Patience.dawdle();
        } finally {
            lock.unlock();
        }
    }

    @Actor
    public void waiter(I_Result result) {
        result.r1 = Patience.outcomeOf(lock::tryLock);
        if (lock.isHeldByCurrentThread()) {
            lock.unlock();
        }
    }
}
