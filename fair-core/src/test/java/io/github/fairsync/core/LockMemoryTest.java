package io.github.fairsync.core;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.github.fairsync.testing.Actor;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a lock takes from the heap, and what it keeps there. */
@SuppressWarnings({"LockNotBeforeTry", "WaitNotInLoop", "ReachabilityFenceUsage"})
class LockMemoryTest {
    private static final int MANY = 2_000;

    static Stream<Lock> locks() {
        return Stream.of(
                new ReentrantLock(),
                new FairLock(),
                new FairLock(Fairness.bypass(256)),
                FairLock.around(new ReentrantLock()),
                new FairReadWriteLock().writeLock());
    }

    @Test
    void aUsedLockTakesAtMostTwiceTheHeapOfTheJdks() {
        assertThat(bytesOfUsed(FairLock::new)).isLessThanOrEqualTo(2 * bytesOfUsed(ReentrantLock::new));
    }

    @Test
    void oneThreadAloneAllocatesNothing() {
        Lock lock = new FairLock();
        assertThat(bytesOfUsed(() -> lock)).isZero();
    }

    @Test
    void aUsedReadWriteLockTakesAtMostThreeTimesTheHeapOfTheJdks() {
        assertThat(bytesOfUsed(() -> new FairReadWriteLock().readLock()))
                .isLessThanOrEqualTo(3 * bytesOfUsed(() -> new ReentrantReadWriteLock().readLock()));
    }

    @Test
    void readingOrWritingAloneAllocatesNothing() {
        ReadWriteLock lock = new FairReadWriteLock();
        assertThat(bytesOfUsed(lock::readLock)).isZero();
        assertThat(bytesOfUsed(lock::writeLock)).isZero();
    }

    @Test
    void aReaderThatHasEndedIsNotKept() throws Exception {
        ReadWriteLock lock = new FairReadWriteLock();
        Lock read = lock.readLock();
        List<WeakReference<Thread>> threads = new ArrayList<>();
        lock.writeLock().lock();
        threads.add(waitThenEnd(read, () -> {}, lock.writeLock()::unlock));
        underLock(read, () -> threads.add(end(Actor.run(() -> underLock(read, () -> {})))));
        threads.add(end(Actor.run(() -> underLock(read, () -> {}))));
        Actor.awaitTrue("the threads are collected", () -> {
            System.gc();
            return threads.stream().allMatch(thread -> thread.refersTo(null));
        });
        Reference.reachabilityFence(lock);
    }

    /** The bytes that one lock costs to make and use, on average. */
    private static long bytesOfUsed(Supplier<Lock> maker) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Lock[] locks = new Lock[MANY];
        long before = 0;
        for (int i = -1; i < MANY; i++) { // the first loads classes
            Lock lock = maker.get();
            lock.lock();
            lock.lock();
            lock.unlock();
            lock.unlock();
            if (i < 0) {
                before = threads.getCurrentThreadAllocatedBytes();
            } else {
                locks[i] = lock;
            }
        }
        long bytes = threads.getCurrentThreadAllocatedBytes() - before;
        Reference.reachabilityFence(locks);
        return bytes / MANY;
    }

    @ParameterizedTest
    @MethodSource("locks")
    void aThreadThatWaitedAndHasEndedIsNotKept(Lock lock) throws Exception {
        Condition condition = lock.newCondition();
        List<WeakReference<Thread>> threads = new ArrayList<>();
        lock.lock();
        threads.add(waitThenEnd(lock, () -> {}, lock::unlock));
        threads.add(waitThenEnd(lock, condition::await, () -> {
            lock.lock();
            condition.signal();
            lock.unlock();
        }));
        threads.add(end(Actor.run(() -> underLock(lock, () -> condition.await(1, NANOSECONDS)))));
        Actor.awaitTrue("the threads are collected", () -> {
            System.gc();
            return threads.stream().allMatch(thread -> thread.refersTo(null));
        });
        Reference.reachabilityFence(condition);
    }

    private static WeakReference<Thread> waitThenEnd(Lock lock, Actor.Script body, Runnable rescue) throws Exception {
        Actor<Void> actor = Actor.run(() -> underLock(lock, body));
        Actor.awaitTrue("it parks", () -> LockSupport.getBlocker(actor.thread()) != null);
        rescue.run();
        return end(actor);
    }

    private static WeakReference<Thread> end(Actor<?> actor) throws InterruptedException {
        actor.join();
        actor.thread().join();
        return new WeakReference<>(actor.thread());
    }

    private static void underLock(Lock lock, Actor.Script body) throws Exception {
        lock.lock();
        try {
            body.run();
        } finally {
            lock.unlock();
        }
    }

    @Test
    void waitersThatGiveUpNewestFirstLeaveNothingBehind() throws Exception {
        FairLock lock = new FairLock();
        Condition condition = lock.newCondition();
        giveUpNewestFirst(1, () -> underLock(lock, () -> condition.await(1, DAYS)));
        int objects = countReachable(condition);

        giveUpNewestFirst(50, () -> underLock(lock, () -> condition.await(1, DAYS)));
        lock.lock();
        giveUpNewestFirst(50, lock::lockInterruptibly);
        Actor.run(() -> {
                    for (int i = 0; i < MANY; i++) {
                        assertThat(lock.tryLock(1, NANOSECONDS)).isFalse();
                    }
                })
                .join();
        lock.unlock();
        assertThat(countReachable(condition)).isLessThan(objects + 25); // congestion makes parts of its own
    }

    /** Counts the library's objects that one of them leads to. */
    private static int countReachable(Object root) throws IllegalAccessException {
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Queue<Object> ahead = new ArrayDeque<>(List.of(root));
        for (Object object = ahead.poll(); object != null; object = ahead.poll()) {
            if (!isOurs(object.getClass()) || !seen.add(object)) {
                continue;
            }
            for (Class<?> type = object.getClass(); isOurs(type); type = type.getSuperclass()) {
                for (Field field : type.getDeclaredFields()) {
                    field.setAccessible(true);
                    if (!Modifier.isStatic(field.getModifiers()) && field.get(object) != null) {
                        ahead.add(field.get(object));
                    }
                }
            }
        }
        return seen.size();
    }

    private static boolean isOurs(Class<?> type) {
        return type.getName().startsWith("io.github.fairsync.");
    }

    private static void giveUpNewestFirst(int count, Actor.Script wait) {
        List<Actor<Void>> waiters = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            waiters.add(0, Actor.run(wait).awaitParked());
        }
        for (Actor<Void> waiter : waiters) {
            waiter.thread().interrupt();
            assertThat(waiter.failure()).isInstanceOf(InterruptedException.class);
        }
    }
}
