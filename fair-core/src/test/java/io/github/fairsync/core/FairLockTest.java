package io.github.fairsync.core;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.fairsync.testing.Actor;
import java.util.Date;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The contract of ReentrantLock, for each kind of FairLock. */
@ParameterizedClass
@ValueSource(strings = {"strict", "bypass", "around"})
@SuppressWarnings("WaitNotInLoop") // these conditions never wake spuriously, and the tests rely on that
class FairLockTest {
    private final FairLock lock;
    private final Condition condition;

    FairLockTest(String kind) {
        lock = switch (kind) {
            case "strict" -> new FairLock();
            case "bypass" -> new FairLock(Fairness.bypass(4));
            default -> FairLock.around(new ReentrantLock());
        };
        condition = lock.newCondition();
    }

    private <T> T locked(Callable<T> action) throws Exception {
        lock.lock();
        try {
            return action.call();
        } finally {
            lock.unlock();
        }
    }

    private void whileLocked(Actor.Script script) throws Exception {
        locked(() -> {
            script.run();
            return null;
        });
    }

    private <T> Actor<T> queued(Callable<T> body) {
        Actor<T> actor = Actor.call(body);
        Actor.awaitTrue("it queues", () -> lock.hasQueuedThread(actor.thread()));
        return actor;
    }

    private <T> Actor<T> awaiting(Callable<T> body) {
        return Actor.call(() -> locked(body)).awaitParked();
    }

    @Test
    void excludes() {
        long[] count = {0};
        Actor.runAll(16, thread -> {
            for (int i = 0; i < 5_000; i++) {
                locked(() -> count[0]++);
            }
        });
        assertThat(count[0]).isEqualTo(80_000);
    }

    @Test
    void isReentrantAndReportsItsOwner() throws Exception {
        whileLocked(() -> {
            assertThat(locked(lock::getHoldCount)).isEqualTo(2);
            assertThat(lock.isLocked()).isTrue();
            assertThat(lock.isHeldByCurrentThread()).isTrue();
            assertThat(lock.toString())
                    .endsWith("[Locked by thread " + Thread.currentThread().getName() + "]");
            assertThat(Actor.call(lock::tryLock).join()).isFalse();
            assertThat(Actor.call(lock::getHoldCount).join()).isZero();
        });
        assertThat(lock.toString()).endsWith("[Unlocked]");
    }

    @Test
    void aNonOwnerIsRefused() throws Exception {
        List<Actor.Script> calls = List.of(
                lock::unlock,
                condition::await,
                condition::signal,
                condition::signalAll,
                () -> lock.hasWaiters(condition));
        whileLocked(() -> {
            for (Actor.Script call : calls) {
                assertThat(Actor.run(call).failure())
                        .isInstanceOf(IllegalMonitorStateException.class)
                        .hasMessageContaining("hold");
            }
            assertThatIllegalArgumentException().isThrownBy(() -> lock.hasWaiters(new FairLock().newCondition()));
        });
    }

    @Test
    void waitersThatGiveUpBlockNobody() throws Exception {
        Actor<Boolean> patient = locked(() -> {
            Actor<Boolean> interrupted = queued(() -> lock.tryLock(1, DAYS));
            Actor<Boolean> behind = queued(() -> locked(() -> true));
            assertThat(lock.getQueueLength()).isEqualTo(2);
            assertThat(Actor.call(() -> lock.tryLock(1, MILLISECONDS)).join()).isFalse();
            interrupted.thread().interrupt();
            assertThat(interrupted.failure()).isInstanceOf(InterruptedException.class);
            assertThat(lock.getQueuedThreads()).containsExactly(behind.thread());
            return behind;
        });
        assertThat(patient.join()).isTrue();
        assertThat(lock.hasQueuedThreads()).isFalse();
        assertThat(lock.tryLock()).isTrue();
    }

    @Test
    void plainLockOutlastsAnInterruptAndKeepsIt() throws Exception {
        Actor<Boolean> waiter = locked(() -> {
            Actor<Boolean> actor = queued(() -> locked(Thread::interrupted));
            actor.thread().interrupt();
            return actor;
        });
        assertThat(waiter.join()).isTrue();
    }

    @Test
    void callsThatNeverWaitLeaveTheCallerItsUnpark() throws Exception {
        Actor<Boolean> sleeper = awaiting(() -> condition.await(1, DAYS));
        Actor<Boolean> rival = locked(() -> {
            Actor<Boolean> behind = queued(() -> locked(() -> true));
            LockSupport.unpark(Thread.currentThread());
            condition.signal();
            return behind;
        });
        if (lock.tryLock()) {
            lock.unlock();
        }
        LockSupport.park();
        assertThat(sleeper.join() && rival.join()).isTrue();
    }

    @Test
    void aLoopOnTryLockKeepsTheBound() throws Exception {
        AtomicInteger overtakes = new AtomicInteger();
        Actor<Integer> waiter = locked(() -> queued(() -> locked(overtakes::get)));
        while (!waiter.isDone()) {
            if (lock.tryLock()) {
                overtakes.incrementAndGet();
                lock.unlock();
            }
        }
        assertThat(waiter.join()).isZero();
    }

    @Test
    void awaitReleasesAllHoldsAndRestoresThem() throws Exception {
        Actor<Integer> waiter = awaiting(() -> locked(() -> condition.await(1, DAYS) ? lock.getHoldCount() : -1));
        whileLocked(() -> {
            assertThat(lock.getWaitingThreads(condition)).containsExactly(waiter.thread());
            condition.signal();
            assertThat(lock.hasWaiters(condition)).isFalse();
        });
        assertThat(waiter.join()).isEqualTo(2);
    }

    @Test
    void signalsGoInOrderAndSkipAWaiterThatGaveUp() throws Exception {
        List<Actor<Boolean>> waiters = Stream.generate(() -> awaiting(() -> condition.await(1, DAYS)))
                .limit(4)
                .toList();
        whileLocked(() -> {
            waiters.get(0).thread().interrupt();
            Actor.awaitTrue("it gives up", () -> lock.getWaitQueueLength(condition) == 3);
            condition.signal();
        });
        assertThat(waiters.get(0).failure()).isInstanceOf(InterruptedException.class);
        assertThat(waiters.get(1).join()).isTrue();
        assertThat(locked(() -> lock.getWaitQueueLength(condition))).isEqualTo(2);
        whileLocked(condition::signalAll);
        assertThat(waiters.subList(2, 4)).allMatch(Actor::join);
    }

    @Test
    void anInterruptAfterTheSignalStaysPending() throws Exception {
        Actor<Boolean> waiter = awaiting(() -> condition.await(1, DAYS) && Thread.interrupted());
        whileLocked(() -> {
            condition.signal();
            waiter.thread().interrupt();
        });
        assertThat(waiter.join()).isTrue();
    }

    @Test
    void anUninterruptibleAwaitNeedsItsSignal() throws Exception {
        AtomicBoolean signalled = new AtomicBoolean();
        Actor<Boolean> waiter = awaiting(() -> {
            Thread.currentThread().interrupt();
            while (!signalled.get()) {
                condition.awaitUninterruptibly();
            }
            return Thread.interrupted();
        });
        whileLocked(() -> {
            assertThat(lock.hasWaiters(condition)).isTrue();
            signalled.set(true);
            condition.signal();
        });
        assertThat(waiter.join()).isTrue();
    }

    @Test
    @SuppressWarnings("JavaUtilDate")
    void timedAwaitsTimeOutHoldingTheLock() throws Exception {
        whileLocked(() -> {
            assertThat(condition.awaitNanos(1_000)).isNotPositive();
            assertThat(condition.awaitNanos(Long.MIN_VALUE)).isNotPositive();
            assertThat(condition.await(1, MILLISECONDS)).isFalse();
            assertThat(condition.awaitUntil(new Date(Long.MIN_VALUE))).isFalse();
            assertThat(lock.hasWaiters(condition)).isFalse();
        });
    }
}
