package io.github.fairsync.stress.lincheck;

import io.github.fairsync.core.FairReadWriteLock;
import io.github.fairsync.core.Fairness;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import org.jetbrains.lincheck.datastructures.Operation;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A count that is wrong in mid-write is linearizable only if a writer excludes readers and writers. */
class ReadWriteLincheckTest {
    /** A waiter may spin through several phases. With its usual limit on a loop, Lincheck takes that for a livelock. */
    private static final int LONGEST_LOOP = 1_000;

    @ParameterizedTest
    @ValueSource(classes = {Strict.class, Bypass.class})
    void guardsACounter(Class<?> guard) {
        LockLincheckTest.options(3, 60).loopBound(LONGEST_LOOP).check(guard);
    }

    @SuppressWarnings("LockNotBeforeTry")
    public abstract static class Guarded {
        private final Lock read;
        private final Lock write;
        private int count;

        Guarded(ReadWriteLock lock) {
            read = lock.readLock();
            write = lock.writeLock();
        }

        @Operation
        public int get(boolean tryFirst) {
            take(read, tryFirst);
            return readAndUnlock();
        }

        @Operation
        public int incrementAndDowngrade(boolean tryFirst) {
            take(write, tryFirst);
            int before = count;
            count = -1;
            read.lock();
            count = before + 1;
            write.unlock();
            return readAndUnlock();
        }

        private int readAndUnlock() {
            int seen = count;
            read.unlock();
            return seen;
        }

        private static void take(Lock side, boolean tryFirst) {
            if (!tryFirst || !side.tryLock()) {
                side.lock();
            }
        }
    }

    public static final class Strict extends Guarded {
        public Strict() {
            super(new FairReadWriteLock());
        }
    }

    public static final class Bypass extends Guarded {
        public Bypass() {
            super(new FairReadWriteLock(Fairness.bypass(2)));
        }
    }
}
