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
        assertThat(lock.giveWayInStreak(Fairness.strict(), FOREVER)).isFalse();
        assertThat(lock.giveWayInStreak(Fairness.strict(), FOREVER)).isTrue();
        for (int use = 0; use < 100; use++) {
            lock.lock();
            lock.unlock();
        }
        assertThat(lock.giveWayInStreak(Fairness.strict(), FOREVER)).isFalse();
    }

    @Test
    void nobodyGivesWayPastALimitOrWhileHoldingOthersUp() {
        LaneLock lock = new LaneLock();
        lock.giveWay(Fairness.strict(), FOREVER);
        assertThat(lock.giveWayInStreak(Fairness.strict(), 1_000)).isFalse();
        assertThat(lock.giveWayInStreak(Fairness.strict().withMaxPause(Duration.ZERO), FOREVER))
                .isFalse();
        new FairReference<>(0).updateAndGet(value -> {
            assertThat(lock.giveWayInStreak(Fairness.strict(), FOREVER)).isFalse();
            return value;
        });
        assertThat(lock.giveWayInStreak(Fairness.strict(), FOREVER)).isTrue();
    }
}
