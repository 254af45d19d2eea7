package io.github.fairsync.core;

import static io.github.fairsync.testing.Streams.copy;
import static io.github.fairsync.testing.Streams.read;
import static io.github.fairsync.testing.Streams.samples;
import static io.github.fairsync.testing.Streams.write;
import static io.github.fairsync.testing.Streams.writeReplacing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.github.fairsync.testing.Actor;
import java.io.InvalidObjectException;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Test;

@SuppressWarnings({"LockNotBeforeTry", "WaitNotInLoop"})
class ReadWriteSerialFormTest {
    private static final Fairness BYPASS = Fairness.bypass(777);

    private final FairReadWriteLock lock = new FairReadWriteLock(BYPASS);

    @Test
    void readsEveryVersionsLockWithItsSidesAndACondition() throws Exception {
        Object[] current = {
            lock.readLock(), lock, lock.writeLock(), lock.writeLock().newCondition()
        };
        for (Object[] parts : samples("FairReadWriteLock", current)) {
            FairReadWriteLock restored = (FairReadWriteLock) parts[1];
            assertThat(restored).hasFieldOrPropertyWithValue("fairness", BYPASS);
            assertThat(parts[0]).isSameAs(restored.readLock());
            assertThat(parts[2]).isSameAs(restored.writeLock());
            assertThat(restored.writeLock().tryLock()).isTrue();
            assertThat(restored.hasWaiters((Condition) parts[3])).isFalse();
            assertThat(((Condition) parts[3]).awaitNanos(1)).isNotPositive();
            assertThat(Actor.call(restored.readLock()::tryLock).join()).isFalse();
        }
    }

    @Test
    void theFormHoldsNoOwnerOrWaiter() throws Exception {
        lock.writeLock().lock();
        lock.readLock().lock();
        Actor<Void> waiter = Actor.run(lock.readLock()::lockInterruptibly).awaitParked();
        assertThat(write(lock)).isEqualTo(write(new FairReadWriteLock(BYPASS)));
        waiter.thread().interrupt();
    }

    @Test
    void refusesAMissingPart() throws Exception {
        assertInvalid(writeReplacing(lock, part -> part instanceof Fairness ? null : part));
        for (Object holder :
                List.of(lock.readLock(), lock.writeLock(), lock.writeLock().newCondition())) {
            assertInvalid(writeReplacing(holder, part -> part instanceof FairReadWriteLock ? null : part));
        }
    }

    @Test
    void aSubclassMayKeepASideInAField() throws Exception {
        Keeper keeper = copy(new Keeper());
        assertThat(keeper.side).isSameAs(keeper.readLock());
        assertThat(copy(keeper.side).tryLock()).isTrue();
    }

    private static void assertInvalid(byte[] stream) {
        assertThatExceptionOfType(InvalidObjectException.class)
                .isThrownBy(() -> read(stream))
                .withMessageContaining("missing");
    }

    @SuppressWarnings("serial")
    private static final class Keeper extends FairReadWriteLock {
        final Lock side = readLock();
    }
}
