package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.core.FairLock;
import java.util.concurrent.locks.Condition;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** A signal races with the wait for it. */
@JCStressTest
@Outcome(id = "1", expect = ACCEPTABLE, desc = "The waiter sees the signal, or has no need to wait.")
@Outcome(expect = FORBIDDEN, desc = "The signal is lost.")
@State
public class ConditionWakeUp {
    private final FairLock lock = new FairLock();
    private final Condition changed = lock.newCondition();
    private boolean ready;

    @Actor
    public void signaller() {
        lock.lock();
        try {
            ready = true;
            changed.signal();
        } finally {
            lock.unlock();
        }
    }

    @Actor
    public void waiter(I_Result result) {
        lock.lock();
        try {
            result.r1 = ready ? 1 : Patience.outcomeOf(changed::await);
        } finally {
            lock.unlock();
        }
    }
}
