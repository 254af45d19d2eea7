package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.core.FairReadWriteLock;
import java.util.concurrent.locks.Lock;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** The unlock of either side races with a thread that is going to sleep at the other. */
@JCStressTest
@Outcome(id = "1, 1", expect = ACCEPTABLE, desc = "The reader and the writer both get the lock.")
@Outcome(expect = FORBIDDEN, desc = "A wake-up is lost.")
@State
public class ReadWriteWakeUp {
    private final FairReadWriteLock lock = new FairReadWriteLock();

    @Actor
    public void reader(II_Result result) {
        result.r1 = pass(lock.readLock());
    }

    @Actor
    public void writer(II_Result result) {
        result.r2 = pass(lock.writeLock());
    }

    private int pass(Lock side) {
        int outcome = Patience.outcomeOf(side::tryLock);
        if (lock.getReadHoldCount() + lock.getWriteHoldCount() > 0) {
            Patience.dawdle();
            side.unlock();
        }
        return outcome;
    }
}
