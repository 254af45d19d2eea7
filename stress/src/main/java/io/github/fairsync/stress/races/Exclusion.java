package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.core.FairLock;
import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.core.Fairness;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;

/**
 * One thread increments a plain field twice, perhaps in one turn, and another once. The result is the count and the room
 * that is left, under a lock and then under a semaphore.
 */
@JCStressTest
@Outcome(id = "3, 1, 3, 1", expect = ACCEPTABLE, desc = "Every increment counts, and one thread may enter again.")
@Outcome(expect = FORBIDDEN, desc = "Two threads were inside at once, or a write or a release was lost.")
@State
public class Exclusion {
    private final FairLock lock = new FairLock(Fairness.bypass(2));
    private final FairSemaphore permit = new FairSemaphore(1);
    private int underLock;
    private int underPermit;

    @Actor
    public void twice() {
        increment(2);
    }

    @Actor
    public void once() {
        increment(1);
    }

    @Arbiter
    public void totals(IIII_Result result) {
        result.r1 = underLock;
        result.r2 = lock.isLocked() ? 0 : 1;
        result.r3 = underPermit;
        result.r4 = permit.availablePermits();
    }

    @SuppressWarnings("LockNotBeforeTry")
    private void increment(int times) {
        for (int i = 0; i < times; i++) {
            lock.lock();
            underLock++;
            lock.unlock();
        }
        for (int i = 0; i < times; i++) {
            permit.acquireUninterruptibly();
            underPermit++;
            permit.release();
        }
    }
}
