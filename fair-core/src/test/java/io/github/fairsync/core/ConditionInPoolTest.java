package io.github.fairsync.core;

import static java.util.concurrent.TimeUnit.DAYS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** An untimed wait on a condition lets a ForkJoinPool add a thread, and outlasts whatever comes of that. */
class ConditionInPoolTest {
    private ForkJoinPool pool;

    static Stream<Lock> ours() {
        return Stream.of(new FairLock(), FairLock.around(new ReentrantLock()));
    }

    static Stream<Lock> all() {
        return Stream.concat(Stream.of(new ReentrantLock()), ours());
    }

    @AfterEach
    void stopPool() {
        pool.shutdownNow();
    }

    @ParameterizedTest
    @MethodSource("all")
    void aTaskRunsAlthoughEveryWorkerAwaitsIt(Lock lock) throws Exception {
        pool = new ForkJoinPool(2);
        Flag flag = new Flag(lock, 2);
        List<Future<Boolean>> waiters = List.of(pool.submit(flag::await), pool.submit(flag::await));
        flag.arrivals.await();
        pool.execute(flag::raise);
        Actor.awaitTrue("the waiters end", () -> waiters.stream().allMatch(Future::isDone));
        assertThat(waiters.get(0).get() && waiters.get(1).get()).isTrue();
    }

    @ParameterizedTest
    @MethodSource("all")
    void aPoolThatMayAddNoThreadLeavesTheWaitIntact(Lock lock) throws Exception {
        pool = new ForkJoinPool(
                1, ForkJoinPool.defaultForkJoinWorkerThreadFactory, null, false, 1, 1, 1, null, 1, DAYS);
        Flag flag = new Flag(lock, 1);
        Future<Boolean> waiter = start(flag);
        flag.arrivals.await();
        Actor.awaitTrue("it parks", () -> flag.waiter.getState() == Thread.State.WAITING);
        flag.raise();
        assertThat(waiter.get()).isTrue();
    }

    @ParameterizedTest
    @MethodSource("ours")
    void aThreadFactoryThatUsesUpTheUnparkLosesNoSignal(Lock lock) throws Exception {
        Stall stall = new Stall();
        AtomicInteger threads = new AtomicInteger();
        pool = new ForkJoinPool(
                1,
                owner -> {
                    if (threads.incrementAndGet() == 2) {
                        stall.here();
                        LockSupport.parkNanos(1);
                    }
                    return new ForkJoinWorkerThread(owner) {};
                },
                null,
                false);
        Flag flag = new Flag(lock, 1);
        Future<Boolean> waiter = start(flag);
        stall.awaitReached();
        flag.raise();
        stall.resume();
        assertThat(waiter.get()).isTrue();
    }

    /** The pool's own interrupt is gone before the wait begins. */
    @ParameterizedTest
    @MethodSource("all")
    @EnabledForJreRange(min = JRE.JAVA_25)
    void aWaitInAStoppedPoolIsInterrupted(Lock lock) {
        pool = new ForkJoinPool(1);
        Stall stall = new Stall();
        Flag flag = new Flag(lock, 1);
        CompletableFuture<Boolean> interrupted = new CompletableFuture<>();
        pool.execute(() -> {
            stall.here();
            Thread.interrupted();
            try {
                interrupted.complete(!flag.await());
            } catch (InterruptedException e) {
                interrupted.complete(true);
            }
        });
        stall.awaitReached();
        pool.shutdownNow();
        stall.resume();
        assertThat(interrupted.join()).isTrue();
    }

    /** A pool's own future could run the task on the thread that asks for its result. */
    private Future<Boolean> start(Flag flag) {
        FutureTask<Boolean> task = new FutureTask<>(flag::await);
        pool.execute(task);
        return task;
    }

    private static final class Flag {
        final CountDownLatch arrivals;
        volatile Thread waiter;
        private final Lock lock;
        private final Condition changed;
        private boolean raised;

        Flag(Lock lock, int waiters) {
            this.lock = lock;
            changed = lock.newCondition();
            arrivals = new CountDownLatch(waiters);
        }

        boolean await() throws InterruptedException {
            lock.lock();
            try {
                waiter = Thread.currentThread();
                arrivals.countDown();
                while (!raised) {
                    changed.await();
                }
                return raised;
            } finally {
                lock.unlock();
            }
        }

        void raise() {
            lock.lock();
            try {
                raised = true;
                changed.signalAll();
            } finally {
                lock.unlock();
            }
        }
    }
}
