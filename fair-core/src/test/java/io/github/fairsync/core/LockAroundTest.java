package io.github.fairsync.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What is special to a FairLock around another lock. */
@SuppressWarnings({"LockNotBeforeTry", "serial"})
class LockAroundTest {
    @Test
    @SuppressWarnings("WaitNotInLoop")
    void anAwaitReturnsWithTheLockThoughTheInnerOneHasNoStackToWait() throws Exception {
        AtomicBoolean overflows = new AtomicBoolean();
        FairLock lock = FairLock.around(new ReentrantLock() {
            @Override
            public void lock() {
                if (overflows.get()) {
                    throw new StackOverflowError();
                }
                super.lock();
            }
        });
        lock.lock();
        lock.lock();
        overflows.set(true);
        assertThat(lock.newCondition().awaitNanos(1)).isNotPositive();
        assertThat(lock.getHoldCount()).isEqualTo(2);
    }

    @Test
    void aRivalsFailedTryLockDoesNotKeepAFreeLockShut() {
        Stall stall = new Stall();
        FairLock lock = FairLock.around(new ReentrantLock() {
            @Override
            public boolean tryLock() {
                boolean locked = super.tryLock();
                if (!locked) {
                    stall.here();
                }
                return locked;
            }
        });
        lock.lock();
        Actor<Boolean> rival = Actor.call(lock::tryLock);
        stall.awaitReached();
        for (int i = 0; i < 3; i++) {
            lock.unlock();
            assertThat(lock.hasQueuedThreads()).isFalse();
            assertThat(lock.tryLock()).isTrue();
        }
        stall.resume();
        assertThat(rival.join()).isFalse();
    }

    @Test
    void aRivalPassesAStalledWaiterOnceAtMost() {
        Stall stall = new Stall();
        AtomicBoolean first = new AtomicBoolean(true);
        FairLock lock = FairLock.around(new ReentrantLock() {
            @Override
            public void lock() {
                if (first.getAndSet(false)) {
                    stall.here();
                }
                super.lock();
            }
        });
        int[] passes = {0};
        Actor<Integer> waiter = Actor.call(() -> countUnder(lock, passes));
        stall.awaitReached();
        assertThat(lock.tryLock()).isFalse();
        Actor<Integer> rival = Actor.call(() -> countUnder(lock, passes) + countUnder(lock, passes))
                .awaitParked();
        stall.resume();
        assertThat(waiter.join()).isOne();
        rival.join();
    }

    static Stream<Lock> locksThatKnowTheirOwner() {
        return Stream.of(new ReentrantLock(), new ReentrantReadWriteLock().writeLock(), new FairLock());
    }

    @ParameterizedTest
    @MethodSource("locksThatKnowTheirOwner")
    void theDirectHolderOfTheInnerLockPassesTheRivalThatWaitsForIt(Lock inner) {
        FairLock lock = FairLock.around(inner);
        int[] passes = {0};
        inner.lock();
        Actor<Integer> rival = Actor.call(() -> countUnder(lock, passes));
        Actor.awaitTrue("the rival waits", lock::hasQueuedThreads);
        for (int i = 0; i < 3; i++) {
            countUnder(lock, passes);
        }
        inner.unlock();
        assertThat(rival.join()).isEqualTo(3);
    }

    @Test
    @SuppressWarnings("WaitNotInLoop")
    void anAwaitThatCannotFreeTheInnerLockLeavesNoWaiterToSwallowASignal() {
        FairLock lock = FairLock.around(new ReentrantLock() {
            @Override
            public void unlock() {
                throw new IllegalStateException("the lease has expired");
            }
        });
        Condition condition = lock.newCondition();
        lock.lock();
        assertThatIllegalStateException().isThrownBy(condition::await);
        lock.lock();
        assertThat(lock.hasWaiters(condition)).isFalse();
    }

    private static int countUnder(Lock lock, int[] count) {
        lock.lock();
        try {
            return count[0]++;
        } finally {
            lock.unlock();
        }
    }
}
