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
import org.openjdk.jcstress.infra.results.II_Result;

/** One thread increments a plain field twice, perhaps in one turn, and another once. */
@Outcome(id = "3, 1", expect = ACCEPTABLE, desc = "Every increment counts, and there is room for one thread again.")
@Outcome(expect = FORBIDDEN, desc = "Two threads were inside at once, or a write or a release was lost.")
public abstract class Exclusion {
    private int count;

    abstract void enter();

    abstract void exit();

    /** How many threads could enter. */
    abstract int room();

    void twice() {
        increment();
        increment();
    }

    void once() {
        increment();
    }

    void total(II_Result result) {
        result.r1 = count;
        result.r2 = room();
    }

    private void increment() {
        enter();
        count++;
        exit();
    }

    @JCStressTest
    @State
    public static class LockExclusion extends Exclusion {
        private final FairLock lock = new FairLock(Fairness.bypass(2));

        @Override
        void enter() {
            lock.lock();
        }

        @Override
        void exit() {
            lock.unlock();
        }

        @Override
        int room() {
            return lock.isLocked() ? 0 : 1;
        }

        @Actor
        @Override
        public void twice() {
            super.twice();
        }

        @Actor
        @Override
        public void once() {
            super.once();
        }

        @Arbiter
        @Override
        public void total(II_Result result) {
            super.total(result);
        }
    }

    @JCStressTest
    @State
    public static class SemaphoreExclusion extends Exclusion {
        private final FairSemaphore permit = new FairSemaphore(1);

        @Override
        void enter() {
            permit.acquireUninterruptibly();
        }

        @Override
        void exit() {
            permit.release();
        }

        @Override
        int room() {
            return permit.availablePermits();
        }

        @Actor
        @Override
        public void twice() {
            super.twice();
        }

        @Actor
        @Override
        public void once() {
            super.once();
        }

        @Arbiter
        @Override
        public void total(II_Result result) {
            super.total(result);
        }
    }
}
