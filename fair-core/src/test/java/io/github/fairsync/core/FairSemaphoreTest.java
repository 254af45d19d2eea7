package io.github.fairsync.core;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.fairsync.testing.Actor;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FairSemaphoreTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 256})
    void smallRequestsDoNotOvertakeALargeOne(int k) throws Exception {
        FairSemaphore semaphore = new FairSemaphore(0, Fairness.bypass(k));
        Actor<Boolean> large =
                Actor.call(() -> semaphore.tryAcquire(3, 1, DAYS)).awaitParked();
        Actor<Void> small = Actor.run(semaphore::acquire).awaitParked();
        semaphore.release(2);
        assertThat(semaphore.tryAcquire()).isFalse();
        assertThat(semaphore.tryAcquire(0, SECONDS)).isFalse();
        assertThat(semaphore.drainPermits()).isZero();
        assertThat(semaphore.getQueuedThreads()).containsExactly(large.thread(), small.thread());
        semaphore.release();
        assertThat(large.join()).isTrue();
        assertThat(semaphore.getQueueLength()).isOne();
        semaphore.release();
        small.join();
        assertThat(semaphore.availablePermits()).isZero();
    }

    @Test
    void aWaiterThatGivesUpTakesNothingAndBlocksNobody() throws Exception {
        FairSemaphore semaphore = new FairSemaphore(2);
        assertThat(semaphore.tryAcquire(3, 1, MILLISECONDS)).isFalse();
        Actor<Void> large = Actor.run(() -> semaphore.acquire(3)).awaitParked();
        Actor<Void> small = Actor.run(semaphore::acquire).awaitParked();
        large.thread().interrupt();
        assertThat(large.failure()).isInstanceOf(InterruptedException.class);
        small.join();
        assertThat(semaphore.toString()).endsWith("[Permits = 1]");
        assertThat(semaphore.hasQueuedThreads()).isFalse();
    }

    @Test
    void anUninterruptibleRequestKeepsItsInterrupt() {
        FairSemaphore semaphore = new FairSemaphore(0);
        Actor<Boolean> waiter = Actor.call(() -> {
                    Thread.currentThread().interrupt();
                    semaphore.acquireUninterruptibly();
                    return Thread.interrupted();
                })
                .awaitParked();
        semaphore.release();
        assertThat(waiter.join()).isTrue();
    }

    @Test
    void theCountMayBeNegative() {
        FairSemaphore semaphore = new FairSemaphore(-1);
        semaphore.reducePermits(2);
        assertThat(semaphore.tryAcquire(0)).isFalse();
        Actor<Void> waiter = Actor.run(() -> semaphore.acquire(0)).awaitParked();
        assertThat(semaphore.drainPermits()).isEqualTo(-3);
        waiter.join();
        assertThat(semaphore.availablePermits()).isZero();
    }

    @Test
    void badInputChangesNothing() {
        FairSemaphore semaphore = new FairSemaphore(1);
        for (Actor.Script call : List.<Actor.Script>of(
                () -> semaphore.acquire(-1),
                () -> semaphore.acquireUninterruptibly(-1),
                () -> semaphore.tryAcquire(-1),
                () -> semaphore.tryAcquire(-1, 1, DAYS),
                () -> semaphore.release(-1),
                () -> semaphore.reducePermits(-1))) {
            assertThatIllegalArgumentException().isThrownBy(call::run).withMessageContaining("negative");
        }
        assertThatThrownBy(() -> semaphore.release(Integer.MAX_VALUE)).isExactlyInstanceOf(Error.class);
        assertThat(semaphore.drainPermits()).isOne();
    }

    @Test
    void releasesAtTheLargestCountSucceedOnlyAsFarAsOthersAcquire() {
        FairSemaphore semaphore = new FairSemaphore(Integer.MAX_VALUE);
        LongAdder balance = new LongAdder();
        Actor.runAll(4, thread -> {
            for (int i = 0; i < 2_000; i++) {
                if (thread == 0) {
                    semaphore.acquire();
                    balance.decrement();
                } else if (catchThrowable(semaphore::release) == null) {
                    balance.increment();
                }
            }
        });
        assertThat(balance.sum()).isNotPositive();
        assertThat(semaphore.drainPermits()).isEqualTo(Integer.MAX_VALUE + balance.sum());
        assertThat(semaphore.availablePermits()).isZero();
    }

    @Test
    void tryAcquireNeverFailsWhileThereArePermitsForAll() {
        FairSemaphore semaphore = new FairSemaphore(8);
        Actor.runAll(8, thread -> {
            for (int i = 0; i < 10_000; i++) {
                assertThat(semaphore.tryAcquire()).isTrue();
                semaphore.release();
            }
        });
    }

    @Test
    void threadsThatOnlyRaceForPlentifulPermitsNeitherTimeOutNorCountAsQueued() {
        FairSemaphore semaphore = new FairSemaphore(8);
        Actor.runAll(8, thread -> {
            for (int i = 0; i < 10_000; i++) {
                assertThat(semaphore.tryAcquire(1, NANOSECONDS)).isTrue();
                semaphore.release();
                assertThat(semaphore.getQueueLength()).isZero();
            }
        });
    }

    @Test
    void aCallThatDoesNotWaitForPermitsKeepsItsCallersUnpark() {
        FairSemaphore semaphore = new FairSemaphore(4);
        Actor.runAll(8, thread -> {
            for (int i = 0; i < 20_000; i++) {
                LockSupport.unpark(Thread.currentThread());
                if (semaphore.tryAcquire()) {
                    semaphore.release();
                }
                LockSupport.park();
            }
        });
        assertThat(semaphore.availablePermits()).isEqualTo(4);
    }

    @Test
    void oneReleaseGrantsAllTheWaitersThatItCan() {
        FairSemaphore semaphore = new FairSemaphore(0);
        List<Actor<Void>> waiters = waitersAt(semaphore, 150);
        semaphore.release(151);
        assertThat(semaphore.tryAcquire()).isTrue();
        waiters.forEach(Actor::join);
        assertThat(semaphore.availablePermits()).isZero();
    }

    @Test
    void waitersThatGaveUpNewestFirstAreNotKept() {
        FairSemaphore semaphore = new FairSemaphore(0);
        List<Actor<Void>> waiters = waitersAt(semaphore, 100);
        WeakReference<Thread> oldest = new WeakReference<>(waiters.get(0).thread());
        while (!waiters.isEmpty()) {
            waiters.get(waiters.size() - 1).thread().interrupt();
            assertThat(waiters.remove(waiters.size() - 1).failure()).isInstanceOf(InterruptedException.class);
            assertThat(semaphore.getQueueLength()).isEqualTo(waiters.size());
        }
        Actor.awaitTrue("the semaphore lets go of the thread", () -> {
            System.gc();
            return oldest.refersTo(null);
        });
        semaphore.release();
        assertThat(semaphore.tryAcquire()).isTrue();
    }

    private static List<Actor<Void>> waitersAt(FairSemaphore semaphore, int count) {
        List<Actor<Void>> waiters = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            waiters.add(Actor.run(semaphore::acquire).awaitParked());
        }
        return waiters;
    }

    @Test
    void twoHundredThreadsAllGetTheirTurnsAtTenPermits() {
        FairSemaphore semaphore = new FairSemaphore(10);
        AtomicInteger holders = new AtomicInteger();
        Actor.runAll(200, thread -> {
            for (int i = 0; i < 200; i++) {
                semaphore.acquire();
                assertThat(holders.incrementAndGet()).isLessThanOrEqualTo(10);
                holders.decrementAndGet();
                semaphore.release();
            }
        });
        assertThat(semaphore.availablePermits()).isEqualTo(10);
    }
}
