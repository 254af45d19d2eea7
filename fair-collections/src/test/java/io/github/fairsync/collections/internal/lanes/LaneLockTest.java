package io.github.fairsync.collections.internal.lanes;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LaneLockTest {
    @Test
    void aWaiterThatGetsNoCoreIsPassedOnlySoOften() {
        LaneLock lock = new LaneLock();
        lock.lock();
        lock.enlist(lock.reserve());
        lock.unlock();
        int passes = 0;
        for (; passes <= LaneLock.MOST_PASSES && lock.tryLock(); passes++) {
            lock.unlock();
        }
        assertThat(passes).isEqualTo(LaneLock.MOST_PASSES);
    }
}
