package io.github.fairsync.core.internal.lock;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.waiting.Waiter;
import io.github.fairsync.testing.Actor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Schedules that need a waiter which is past its doorway and then never runs. */
class MutexTest {
    private static void addStalledWaiter(Mutex mutex) {
        mutex.enlist(new Waiter());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 256})
    void aRivalGetsOneTurnOfExactlyKPastAStalledWaiter(int k) {
        Mutex mutex = new Mutex(Fairness.bypass(k));
        mutex.acquire(false, 0);
        Actor<Integer> rival = Actor.call(() -> {
                    int acquisitions = 0;
                    for (boolean held = mutex.acquire(false, Waiter.FOREVER);
                            held && acquisitions <= k;
                            held = mutex.acquire(false, 0)) {
                        acquisitions++;
                        mutex.release();
                    }
                    return acquisitions;
                })
                .awaitParked();
        addStalledWaiter(mutex);
        mutex.release();
        assertThat(rival.join()).isEqualTo(k);
        assertThat(mutex.acquire(false, 0)).isFalse();
    }

    @Test
    void aTurnIsNotShared() {
        Mutex mutex = new Mutex(Fairness.bypass(256));
        mutex.acquire(false, 0);
        Actor<Void> rival = Actor.run(() -> {
                    mutex.acquire(false, Waiter.FOREVER);
                    mutex.release();
                })
                .awaitParked();
        addStalledWaiter(mutex);
        mutex.release();
        rival.join();
        assertThat(mutex.acquire(false, 0)).isFalse();
    }
}
