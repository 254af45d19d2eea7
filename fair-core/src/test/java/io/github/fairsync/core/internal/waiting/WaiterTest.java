package io.github.fairsync.core.internal.waiting;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** Each spin of a roused waiter may give away a time slice, so none may come between it and the end of its patience. */
class WaiterTest {
    @Test
    void aRousedWaiterHeedsAnInterruptAtOnce() {
        Waiter waiter = roused(new Waiter(true, Waiter.FOREVER));
        Thread.currentThread().interrupt();
        try {
            assertThat(pausesUntilItGivesUp(waiter)).isOne();
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void aRousedWaiterHeedsItsTimeLimitAtOnce() {
        assertThat(pausesUntilItGivesUp(roused(new Waiter(true, 0)))).isOne();
    }

    @Test
    void aRousedWaiterWhoseTurnDoesNotComeGoesBackToSleep() {
        Waiter waiter = roused(new Waiter(true, TimeUnit.HOURS.toNanos(1)));
        for (int spins = 1; spins < Waiter.SPINS_IF_ROUSED; spins++) {
            waiter.pause(this, null);
        }
        assertThat(waiter).hasFieldOrPropertyWithValue("asleep", false);

        waiter.pause(this, null);
        assertThat(waiter).hasFieldOrPropertyWithValue("asleep", true);
    }

    private Waiter roused(Waiter waiter) {
        waiter.skipSpinning();
        waiter.pause(this, null);
        assertThat(waiter.rouse()).isTrue();
        return waiter;
    }

    private int pausesUntilItGivesUp(Waiter waiter) {
        int pauses = 0;
        while (waiter.pause(this, null)) {
            pauses++;
        }
        return pauses;
    }
}
