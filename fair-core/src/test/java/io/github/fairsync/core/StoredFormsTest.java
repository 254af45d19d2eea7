package io.github.fairsync.core;

import static io.github.fairsync.testing.StoredForms.EVERY_POLICY;
import static io.github.fairsync.testing.StoredForms.WAITING_POLICIES;
import static io.github.fairsync.testing.StoredForms.open;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Test;

/** What earlier versions wrote opens whole, and works. */
@SuppressWarnings("LockNotBeforeTry")
class StoredFormsTest {
    @Test
    void aPolicyHasItsBoundAndItsPause() throws Exception {
        assertThat(open("Fairness", 2, EVERY_POLICY, policy -> policy)).hasSameElementsAs(EVERY_POLICY);
    }

    @Test
    void aLockThatWasHeldIsFree() throws Exception {
        for (FairLock lock : open("FairLock", 2, WAITING_POLICIES, policy -> held(new FairLock(policy)))) {
            assertThat(lock.isLocked()).isFalse();
            assertThat(held(lock).getHoldCount()).isOne();
        }
    }

    @Test
    void aConditionBelongsToItsLock() throws Exception {
        for (Object[] parts : open("FairLock.newCondition", 1, WAITING_POLICIES, policy -> {
            Lock lock = new FairLock(policy);
            return new Object[] {lock.newCondition(), lock};
        })) {
            assertBelongs((Condition) parts[0], (Lock) parts[1]);
        }
    }

    @Test
    void aReadWriteLockHasItsSidesAndItsCondition() throws Exception {
        for (Object[] parts : open("FairReadWriteLock", 1, WAITING_POLICIES, policy -> {
            FairReadWriteLock lock = new FairReadWriteLock(policy);
            return new Object[] {lock.writeLock().newCondition(), lock.readLock(), held(lock.writeLock()), lock};
        })) {
            FairReadWriteLock lock = (FairReadWriteLock) parts[3];
            assertThat(lock.isWriteLocked()).isFalse();
            assertBelongs((Condition) parts[0], (Lock) parts[2]);
            assertThat(lock.getWriteHoldCount()).isOne();
            held((Lock) parts[1]);
            assertThat(lock.getReadHoldCount()).isOne();
        }
    }

    @Test
    void aSemaphoreHasItsPermits() throws Exception {
        for (FairSemaphore semaphore : open("FairSemaphore", 2, EVERY_POLICY, policy -> new FairSemaphore(3, policy))) {
            assertThat(semaphore.tryAcquire(3)).isTrue();
            assertThat(semaphore.tryAcquire()).isFalse();
        }
    }

    @Test
    void aReferenceHasItsValue() throws Exception {
        for (FairReference<String> reference :
                open("FairReference", 2, WAITING_POLICIES, policy -> new FairReference<>("value", policy))) {
            assertThat(reference.updateAndGet(value -> value + "!")).isEqualTo("value!");
        }
    }

    private static <L extends Lock> L held(L lock) {
        lock.lock();
        return lock;
    }

    /** Leaves the lock held. */
    private static void assertBelongs(Condition condition, Lock lock) {
        assertThatThrownBy(condition::signal).isInstanceOf(IllegalMonitorStateException.class);
        held(lock);
        condition.signal();
    }
}
