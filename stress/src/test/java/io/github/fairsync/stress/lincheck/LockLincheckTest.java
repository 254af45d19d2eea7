package io.github.fairsync.stress.lincheck;

import io.github.fairsync.core.FairLock;
import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.core.Fairness;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The lock and the semaphore. A plain counter is linearizable only if what guards it excludes. */
class LockLincheckTest {
    private static final int SCALE = Boolean.getBoolean("fairsync.thorough") ? 3 : 1;

    @ParameterizedTest
    @ValueSource(classes = {Strict.class, Bypass.class, Around.class, OnePermit.class})
    void guardsACounter(Class<?> guard) {
        options(2, 100).check(guard);
    }

    @Test
    void theCountOfPermitsIsLinearizable() {
        options(10, 40).sequentialSpecification(JdkPermits.class).check(Permits.class);
    }

    static ModelCheckingOptions options(int scenarios, int schedules) {
        return Scenarios.waiting(Scenarios.of(scenarios * SCALE, schedules * SCALE))
                .actorsAfter(1);
    }

    public abstract static class Locked {
        private final Lock lock;
        private int count;

        Locked(Lock lock) {
            this.lock = lock;
        }

        @Operation
        public int increment() {
            lock.lock();
            try {
                return count++;
            } finally {
                lock.unlock();
            }
        }

        /** Re-enters if the attempt succeeds. */
        @Operation
        public int tryAndIncrement() {
            if (!lock.tryLock()) {
                return increment();
            }
            try {
                increment();
                return count - 1;
            } finally {
                lock.unlock();
            }
        }
    }

    public static final class Strict extends Locked {
        public Strict() {
            super(new FairLock());
        }
    }

    public static final class Bypass extends Locked {
        public Bypass() {
            super(new FairLock(Fairness.bypass(2)));
        }
    }

    public static final class Around extends Locked {
        public Around() {
            super(FairLock.around(new ReentrantLock()));
        }
    }

    public static final class OnePermit {
        private final FairSemaphore permit = new FairSemaphore(1);
        private int count;

        @Operation
        public int increment(boolean tryFirst) {
            if (!tryFirst || !permit.tryAcquire()) {
                permit.acquireUninterruptibly();
            }
            int before = count++;
            permit.release();
            return before;
        }
    }

    @Param(name = "permits", gen = IntGen.class, conf = "1:2")
    public static final class Permits {
        private final FairSemaphore semaphore = new FairSemaphore(2);

        @Operation
        public boolean tryAcquire(@Param(name = "permits") int permits) {
            return semaphore.tryAcquire(permits);
        }

        @Operation
        public void release(@Param(name = "permits") int permits) {
            semaphore.release(permits);
        }

        @Operation
        public int availablePermits() {
            return semaphore.availablePermits();
        }

        @Operation
        public int drainPermits() {
            return semaphore.drainPermits();
        }
    }

    @SuppressWarnings("serial")
    public static final class JdkPermits extends Semaphore {
        public JdkPermits() {
            super(2);
        }
    }
}
