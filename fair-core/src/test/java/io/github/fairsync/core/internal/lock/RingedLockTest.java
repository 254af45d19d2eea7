package io.github.fairsync.core.internal.lock;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.waiting.Waiter;
import io.github.fairsync.testing.Actor;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Test;

class RingedLockTest {
    private final ReentrantLock inner = new ReentrantLock();
    private final RingedLock lock = new RingedLock(inner, Fairness.strict());
    private final Congestion congestion = lock.congestion();

    @Test
    void aConvoyThatMovesIntoTheInnerLockIsStillSeen() {
        Actor<Boolean> waiter = waitInConvoy();
        assertThat(congestion.hasSleepers()).isTrue();

        lock.release();
        assertThat(waiter.join()).isTrue();
        assertThat(congestion.hasSleepers()).isFalse();
    }

    @Test
    void aWaiterThatGivesUpThereIsNoLongerCounted() {
        Actor<Boolean> waiter = waitInConvoy();
        waiter.thread().interrupt();

        assertThat(waiter.join()).isFalse();
        assertThat(congestion.hasSleepers()).isFalse();
    }

    @Test
    void aWaitForTheInnerLockAloneIsNoConvoy() {
        lock.acquire(false, Waiter.FOREVER);
        Actor<Boolean> waiter = waitForInnerLock();
        assertThat(congestion.hasSleepers()).isFalse();

        lock.release();
        assertThat(waiter.join()).isTrue();
    }

    private Actor<Boolean> waitForInnerLock() {
        Actor<Boolean> waiter = Actor.call(() -> lock.acquire(true, Waiter.FOREVER));
        Actor.awaitTrue("a wait for the inner lock", inner::hasQueuedThreads);
        return waiter;
    }

    /** Takes the lock, and returns a thread that came to the inner lock while another was asleep in the ring. */
    private Actor<Boolean> waitInConvoy() {
        lock.acquire(false, Waiter.FOREVER);
        int sleep = congestion.fallingAsleep();
        Actor<Boolean> waiter = waitForInnerLock();
        congestion.wokeUp(sleep);
        return waiter;
    }
}
