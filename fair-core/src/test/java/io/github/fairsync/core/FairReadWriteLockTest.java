package io.github.fairsync.core;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import io.github.fairsync.testing.Actor;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the lock promises beyond the JDK's. {@link ReadWriteDifferentialTest} has what the two share. */
@SuppressWarnings({"LockNotBeforeTry", "WaitNotInLoop"})
class FairReadWriteLockTest {
    private final FairReadWriteLock lock = new FairReadWriteLock();
    private final Lock read = lock.readLock();
    private final Lock write = lock.writeLock();
    private final List<String> order = new CopyOnWriteArrayList<>();

    @ParameterizedTest
    @ValueSource(ints = {1, 8})
    void aReaderWaitsForOneWriteHoweverManyCameFirst(int k) {
        FairReadWriteLock lock = new FairReadWriteLock(Fairness.bypass(k));
        lock.readLock().lock();
        List<Actor<Void>> actors = List.of(
                waiting(lock.writeLock(), "write", 3),
                waiting(lock.writeLock(), "write", 3),
                waiting(lock.readLock(), "read", 1));
        lock.readLock().unlock();
        actors.forEach(Actor::join);
        assertThat(order.indexOf("read")).isEqualTo(1);
    }

    @Test
    void allWaitingReadersEnterTogetherBeforeTheNextWriter() {
        CyclicBarrier together = new CyclicBarrier(3);
        List<Actor<Void>> actors = new ArrayList<>();
        write.lock();
        for (int i = 0; i < 3; i++) {
            actors.add(waiting(write, "writer " + i, 1));
            actors.add(Actor.run(() -> {
                        read.lock();
                        together.await();
                        order.add("read");
                        read.unlock();
                    })
                    .awaitParked());
        }
        write.unlock();
        actors.forEach(Actor::join);
        assertThat(order).containsExactly("read", "read", "read", "writer 0", "writer 1", "writer 2");
    }

    /** Each write lasts until the reader is back, so the reader gets all that the bound allows. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 3})
    void aReaderPassesAWriterOnceForEachWriteAhead(int ahead) {
        read.lock();
        List<Actor<Void>> actors = new ArrayList<>();
        for (int i = 0; i < ahead; i++) {
            actors.add(Actor.run(() -> {
                        write.lock();
                        Actor.awaitTrue(
                                "the reader is back",
                                () -> !lock.getQueuedReaderThreads().isEmpty());
                        write.unlock();
                    })
                    .awaitParked());
        }
        actors.add(waiting(write, "write", 1));
        actors.add(waiting(read, "read", 10));
        read.unlock();
        actors.forEach(Actor::join);
        assertThat(order.indexOf("write")).isEqualTo(ahead);
    }

    @Test
    void aWriterThatGivesUpLetsInTheReadersBehindItThoughAnotherWaits() {
        read.lock();
        Actor<Void> quitter = Actor.run(write::lockInterruptibly).awaitParked();
        Actor<Void> once = waiting(read, "read", 1);
        Actor<Void> twice = waiting(read, "read", 2);
        Actor<Void> writer = waiting(write, "write", 1);
        quitter.thread().interrupt();
        assertThat(quitter.failure()).isInstanceOf(InterruptedException.class);
        once.join();
        Actor.awaitTrue("both have read", () -> order.size() >= 2);
        twice.awaitParked();
        read.unlock();
        writer.join();
        twice.join();
        assertThat(order).containsExactly("read", "read", "write", "read");
    }

    @Test
    void aWaitThatRunsOutLeavesNoTrace() {
        read.lock();
        assertThat(Actor.call(() -> write.tryLock(1, MILLISECONDS)).join()).isFalse();
        assertThat(Actor.call(() -> tryOnce(read)).join()).isTrue();
        read.unlock();
        write.lock();
        assertThat(Actor.call(() -> read.tryLock(1, MILLISECONDS)).join()).isFalse();
        write.unlock();
        assertThat(lock.getReadLockCount()).isZero();
        assertThat(lock.hasQueuedThreads()).isFalse();
    }

    @Test
    void readersReenterWhileAWriterWaitsAndNewcomersDoNot() {
        read.lock();
        CountDownLatch writerWaits = new CountDownLatch(1);
        Actor<Void> second = Actor.run(() -> {
            read.lock();
            writerWaits.await();
            reenterAndLeave();
        });
        Actor.awaitTrue("both read", () -> lock.getReadLockCount() == 2);
        Actor<Void> writer = waiting(write, "write", 1);
        assertThat(Actor.call(read::tryLock).join()).isFalse();
        writerWaits.countDown();
        second.join();
        assertThat(order).isEmpty();
        reenterAndLeave();
        writer.join();
    }

    private void reenterAndLeave() {
        read.lock();
        assertThat(read.tryLock()).isTrue();
        for (int holds = 3; holds > 0; holds--) {
            assertThat(lock.getReadHoldCount()).isEqualTo(holds);
            read.unlock();
        }
        assertThatExceptionOfType(IllegalMonitorStateException.class).isThrownBy(read::unlock);
    }

    @Test
    void tryLockDoesNotPassAWriterThatIsWaking() {
        for (int round = 0; round < 20; round++) {
            order.clear();
            write.lock();
            Actor<Void> writer = waiting(write, "write", 1);
            write.unlock();
            if (tryOnce(round % 2 == 0 ? read : write)) {
                assertThat(order).containsExactly("write");
            }
            writer.join();
        }
    }

    @Test
    void aDowngradeLetsReadersInAndKeepsWritersOut() {
        write.lock();
        Actor<Void> writer = waiting(write, "write", 1);
        Actor<Void> reader = waiting(read, "read", 1);
        read.lock();
        write.unlock();
        reader.join();
        assertThat(Actor.call(read::tryLock).join()).isFalse();
        assertThat(order).containsExactly("read");
        read.unlock();
        writer.join();
    }

    @Test
    void anUpgradeIsRefusedAtOnceAndHoldsUpNobody() throws Exception {
        read.lock();
        assertThatExceptionOfType(IllegalMonitorStateException.class)
                .isThrownBy(write::lock)
                .withMessageContaining("holds the read lock");
        assertThatExceptionOfType(IllegalMonitorStateException.class)
                .isThrownBy(write::lockInterruptibly)
                .withMessageContaining("holds the read lock");
        assertThat(write.tryLock()).isFalse();
        assertThat(write.tryLock(Long.MAX_VALUE, DAYS)).isFalse();
        Actor<Void> overlapping = Actor.run(() -> {
            assertThat(read.tryLock()).isTrue();
            write.lock();
        });
        assertThat(overlapping.failure()).isInstanceOf(IllegalMonitorStateException.class);
        assertThat(lock.getReadHoldCount()).isEqualTo(1);
    }

    @Test
    void badInputIsNamed() {
        assertThatExceptionOfType(IllegalMonitorStateException.class)
                .isThrownBy(read::unlock)
                .withMessageContaining("does not hold the read lock");
        assertThatExceptionOfType(IllegalMonitorStateException.class)
                .isThrownBy(write::unlock)
                .withMessageContaining("does not hold");
        assertThatExceptionOfType(UnsupportedOperationException.class)
                .isThrownBy(read::newCondition)
                .withMessageContaining("no conditions");
        assertThatNullPointerException()
                .isThrownBy(() -> new FairReadWriteLock(null))
                .withMessage("fairness");
    }

    @Test
    void anAwaitGivesUpBothSidesAndTakesThemBack() {
        Condition condition = write.newCondition();
        Actor<List<Integer>> sleeper = Actor.call(() -> {
                    write.lock();
                    write.lock();
                    read.lock();
                    condition.await();
                    List<Integer> holds =
                            List.of(lock.getWriteHoldCount(), lock.getReadHoldCount(), lock.getReadLockCount());
                    write.unlock();
                    write.unlock();
                    read.unlock();
                    return holds;
                })
                .awaitParked();
        assertThat(tryOnce(read)).isTrue();
        write.lock();
        assertThat(lock.getWaitingThreads(condition)).containsExactly(sleeper.thread());
        condition.signal();
        read.lock();
        write.unlock();
        assertThat(Actor.call(read::tryLock).join())
                .as("a signalled thread is a waiting writer")
                .isFalse();
        read.unlock();
        assertThat(sleeper.join()).containsExactly(2, 1, 1);
        assertThat(tryOnce(write)).isTrue();
    }

    @Test
    void holdsAreExactOnManyLocksAndBeyondSixteenBits() {
        List<FairReadWriteLock> locks =
                Stream.generate(FairReadWriteLock::new).limit(100).toList();
        locks.forEach(each -> each.readLock().lock());
        Actor.runAll(4, number -> {
            locks.forEach(each -> each.readLock().lock());
            for (int i = 0; i < 70_000; i++) {
                locks.get(number).readLock().lock();
            }
            for (int i = 0; i < locks.size(); i++) {
                assertThat(locks.get(i).getReadHoldCount()).isEqualTo(i == number ? 70_001 : 1);
                locks.get(i).readLock().unlock();
            }
        });
        assertThat(locks.subList(0, 4)).allMatch(each -> each.getReadLockCount() == 70_001);
        assertThat(locks.subList(4, 100)).allMatch(each -> each.getReadLockCount() == 1);
    }

    @Test
    void subclassesSeeWhoOwnsAndWhoWaits() {
        read.lock();
        Actor<Void> next = waiting(write, "write", 1);
        Actor<Void> behind = waiting(write, "write", 1);
        Actor<Void> reader = waiting(read, "read", 1);
        assertThat(lock.getOwner()).isNull();
        assertThat(lock.getQueuedWriterThreads()).containsExactlyInAnyOrder(next.thread(), behind.thread());
        assertThat(lock.getQueuedReaderThreads()).containsExactly(reader.thread());
        assertThat(lock.getQueuedThreads()).hasSize(3);
        read.unlock();
        List.of(next, behind, reader).forEach(Actor::join);
        write.lock();
        assertThat(lock.getOwner()).isSameAs(Thread.currentThread());
    }

    @Test
    void theHolderOfTheWriteLockCanTakeALockAroundIt() {
        Lock around = FairLock.around(write);
        write.lock();
        Actor<Void> rival = waiting(around, "rival", 1);
        assertThat(tryOnce(around)).isTrue();
        write.unlock();
        rival.join();
    }

    /** Starts a thread that passes through a side some times, and returns once it has parked. */
    private Actor<Void> waiting(Lock side, String name, int times) {
        return Actor.run(() -> {
                    for (int i = 0; i < times; i++) {
                        side.lock();
                        order.add(name);
                        side.unlock();
                    }
                })
                .awaitParked();
    }

    private static boolean tryOnce(Lock side) {
        boolean locked = side.tryLock();
        if (locked) {
            side.unlock();
        }
        return locked;
    }
}
