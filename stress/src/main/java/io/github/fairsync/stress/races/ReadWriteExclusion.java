package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.core.FairReadWriteLock;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** Two threads write two plain fields and read them, in opposite orders, so that every pair of sides meets. */
@JCStressTest
@Outcome(id = "0, 0, 2", expect = ACCEPTABLE, desc = "Each read sees whole writes, and both writes count.")
@Outcome(expect = FORBIDDEN, desc = "A writer had company, or a write or a hold was lost.")
@State
@SuppressWarnings("LockNotBeforeTry")
public class ReadWriteExclusion {
    private final FairReadWriteLock lock = new FairReadWriteLock();
    private int left;
    private int right;

    @Actor
    public void writeThenRead(III_Result result) {
        write();
        result.r1 = difference();
    }

    @Actor
    public void readThenWrite(III_Result result) {
        result.r2 = difference() + difference();
        write();
    }

    @Arbiter
    public void total(III_Result result) {
        result.r3 = lock.writeLock().tryLock() ? left : -1;
    }

    private void write() {
        lock.writeLock().lock();
        left++;
        Thread.onSpinWait();
        right++;
        lock.writeLock().unlock();
    }

    private int difference() {
        lock.readLock().lock();
        int difference = Math.abs(left - right);
        lock.readLock().unlock();
        return difference;
    }
}
