package io.github.fairsync.collections.internal.lanes;

import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.FairReference;
import io.github.fairsync.core.Fairness;
import java.time.Duration;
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

    @Test
    void onlyAThreadThatKeepsMeetingRivalsGivesWay() {
        LaneLock lock = new LaneLock();
        assertThat(lock.giveWay(Fairness.strict(), FOREVER)).isFalse();
        assertThat(lock.giveWay(Fairness.strict(), FOREVER)).isTrue();
        for (int use = 0; use < 100; use++) {
            lock.lock();
            lock.unlock();
        }
        assertThat(lock.giveWay(Fairness.strict(), FOREVER)).isFalse();
    }

    @Test
    void nobodyGivesWayPastALimitOrAnInterruptOrWhileHoldingOthersUp() {
        LaneLock lock = new LaneLock();
        lock.giveWay(Fairness.strict(), FOREVER);
        assertThat(lock.giveWay(Fairness.strict(), 1_000)).isFalse();
        assertThat(lock.giveWay(Fairness.strict().withMaxPause(Duration.ZERO), FOREVER))
                .isFalse();
        new FairReference<>(0).updateAndGet(value -> {
            assertThat(lock.giveWay(Fairness.strict(), FOREVER)).isFalse();
            return value;
        });
        Thread.currentThread().interrupt();
        assertThat(lock.giveWay(Fairness.strict(), FOREVER)).isFalse();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(lock.giveWay(Fairness.strict(), FOREVER)).isTrue();
    }
}
