package io.github.fairsync.core;

import static io.github.fairsync.testing.Streams.copy;
import static io.github.fairsync.testing.Streams.read;
import static io.github.fairsync.testing.Streams.samples;
import static io.github.fairsync.testing.Streams.withInt;
import static io.github.fairsync.testing.Streams.write;
import static io.github.fairsync.testing.Streams.writeReplacing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.github.fairsync.testing.Actor;
import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SerialFormTest {
    private static final Fairness BYPASS = Fairness.bypass(777);

    @Test
    void readsEveryVersionsPolicies() throws Exception {
        for (Fairness[] policies :
                samples("Fairness", new Fairness[] {Fairness.strict(), BYPASS, Fairness.onContention()})) {
            assertThat(policies[0]).isSameAs(Fairness.strict());
            assertThat(policies[1]).isEqualTo(BYPASS);
            assertThat(policies[2]).isSameAs(Fairness.onContention());
        }
    }

    @Test
    void readsEveryVersionsPauseLimits() throws Exception {
        Fairness[] current = {
            Fairness.strict().withMaxPause(Duration.ZERO),
            BYPASS.withMaxPause(Duration.ofMillis(2)),
            Fairness.onContention().withMaxPause(Duration.ofSeconds(1, 1))
        };
        for (Fairness[] policies : samples("Fairness.withMaxPause", current)) {
            assertThat(policies).isEqualTo(current);
        }
    }

    /** Such a thread may see the lock as it was before any field that is not final had been set. */
    @Test
    void threadsThatGetADeserializedLockThroughARaceShareOneState() throws Exception {
        FairLock lock = withOnlyFinalFields(copy(new FairLock()));
        FairReadWriteLock sides = withOnlyFinalFields(copy(new FairReadWriteLock()));
        AtomicInteger owners = new AtomicInteger();
        AtomicInteger writers = new AtomicInteger();
        Actor.runAll(4, number -> {
            owners.addAndGet(lock.tryLock() ? 1 : 0);
            writers.addAndGet(sides.writeLock().tryLock() ? 1 : 0);
        });
        assertThat(owners).hasValue(1);
        assertThat(writers).hasValue(1);
    }

    private static <T> T withOnlyFinalFields(T object) throws IllegalAccessException {
        for (Field field : object.getClass().getDeclaredFields()) {
            if (!Modifier.isFinal(field.getModifiers())) {
                field.setAccessible(true);
                field.set(object, null);
            }
        }
        return object;
    }

    @Test
    void readsEveryVersionsLock() throws Exception {
        for (FairLock lock : samples("FairLock", new FairLock(BYPASS))) {
            assertThat(lock).hasFieldOrPropertyWithValue("fairness", BYPASS);
            assertThat(lock.tryLock()).isTrue();
            assertThat(Actor.call(lock::tryLock).join()).isFalse();
        }
    }

    @Test
    @SuppressWarnings({"LockNotBeforeTry", "WaitNotInLoop"})
    void readsEveryVersionsConditionWithItsLockAndNoWaiter() throws Exception {
        FairLock current = new FairLock(BYPASS);
        Condition waitedOn = current.newCondition();
        Actor<Void> waiter = Actor.run(() -> {
                    current.lock();
                    waitedOn.await();
                })
                .awaitParked();
        for (Object[] pair : samples("FairLock.newCondition", new Object[] {waitedOn, current})) {
            Condition condition = (Condition) pair[0];
            FairLock lock = (FairLock) pair[1];
            lock.lock();
            assertThat(lock.hasWaiters(condition)).isFalse();
            assertThat(condition.awaitNanos(1)).isNotPositive();
        }
        waiter.thread().interrupt();
    }

    @Test
    void refusesAConditionWithoutALock() throws Exception {
        assertInvalid(writeReplacing(new FairLock().newCondition(), part -> part instanceof FairLock ? null : part));
    }

    @Test
    void readsEveryVersionsSemaphore() throws Exception {
        for (FairSemaphore semaphore : samples("FairSemaphore", new FairSemaphore(3, BYPASS))) {
            assertThat(semaphore).hasFieldOrPropertyWithValue("fairness", BYPASS);
            assertThat(semaphore.tryAcquire(3)).isTrue();
            assertThat(semaphore.tryAcquire()).isFalse();
        }
    }

    @Test
    void aLocksFormHoldsNoOwnerOrWaiter() throws Exception {
        FairLock lock = new FairLock();
        Actor.run(lock::lock).join();
        Actor<Void> waiter = Actor.run(lock::lockInterruptibly).awaitParked();
        assertThat(write(lock)).isEqualTo(write(new FairLock()));
        waiter.thread().interrupt();
    }

    @Test
    void aSemaphoresFormHoldsItsCountAndNoWaiter() throws Exception {
        FairSemaphore semaphore = new FairSemaphore(-2);
        Actor<Void> waiter = Actor.run(semaphore::acquire).awaitParked();
        assertThat(write(semaphore)).isEqualTo(write(new FairSemaphore(-2)));
        assertThat(copy(semaphore).availablePermits()).isEqualTo(-2);
        waiter.thread().interrupt();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, -1, Fairness.MAX_BYPASS + 1})
    void refusesABadBound(int bound) throws Exception {
        for (Object holder : List.of(BYPASS, new FairLock(BYPASS), new FairSemaphore(1, BYPASS))) {
            assertInvalid(withInt(write(holder), BYPASS.bound(), bound));
        }
    }

    @Test
    void refusesOnContentionWithALargerBound() throws Exception {
        byte[] stream = write(BYPASS);
        stream[stream.length - 2] = 1; // the flag, which only the null limit follows
        assertInvalid(stream);
    }

    @Test
    void refusesAMissingPolicy() throws Exception {
        for (Object holder : List.of(new FairLock(), new FairSemaphore(1))) {
            assertInvalid(writeReplacing(holder, part -> part instanceof Fairness ? null : part));
        }
    }

    @Test
    void aLockAroundAnotherIsNotSerializable() {
        assertThatExceptionOfType(NotSerializableException.class)
                .isThrownBy(() -> write(FairLock.around(new ReentrantLock())))
                .withMessageContaining("around");
    }

    @Test
    void subclassesKeepTheirFields() throws Exception {
        NamedLock lock = copy(new NamedLock("lock"));
        assertThat(lock.name).isEqualTo("lock");
        assertThat(lock.tryLock()).isTrue();
        NamedSemaphore semaphore = copy(new NamedSemaphore("semaphore"));
        assertThat(semaphore.name).isEqualTo("semaphore");
        assertThat(semaphore.tryAcquire()).isTrue();
    }

    private static void assertInvalid(byte[] stream) {
        assertThatExceptionOfType(InvalidObjectException.class).isThrownBy(() -> read(stream));
    }

    @SuppressWarnings("serial")
    private static final class NamedLock extends FairLock {
        final String name;

        NamedLock(String name) {
            this.name = name;
        }
    }

    @SuppressWarnings("serial")
    private static final class NamedSemaphore extends FairSemaphore {
        final String name;

        NamedSemaphore(String name) {
            super(1);
            this.name = name;
        }
    }
}
