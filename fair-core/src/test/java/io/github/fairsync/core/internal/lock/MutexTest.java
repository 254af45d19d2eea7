package io.github.fairsync.core.internal.lock;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.gate.Gate;
import io.github.fairsync.core.internal.sideline.Congestion;
import io.github.fairsync.core.internal.waiting.Waiter;
import io.github.fairsync.testing.Actor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Schedules that need a waiter which is past its doorway and then never runs. */
class MutexTest {
    private static void addStalledWaiter(Mutex mutex) {
        mutex.transfer(new Waiter());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 256})
    void aRivalGetsOneTurnOfExactlyKPastAStalledWaiter(int k) {
        Mutex mutex = new Mutex(Fairness.bypass(k));
        mutex.lock(0);
        Actor<Integer> rival = Actor.call(() -> {
                    int acquisitions = 0;
                    for (boolean held = mutex.lock(Mutex.FOREVER); held && acquisitions <= k; held = mutex.lock(0)) {
                        acquisitions++;
                        mutex.unlock();
                    }
                    return acquisitions;
                })
                .awaitParked();
        addStalledWaiter(mutex);
        mutex.unlock();
        assertThat(rival.join()).isEqualTo(k);
        assertThat(mutex.lock(0)).isFalse();
    }

    @Test
    void aTurnIsNotShared() {
        Mutex mutex = new Mutex(Fairness.bypass(256));
        mutex.lock(0);
        Actor<Void> rival = Actor.run(() -> {
                    mutex.lock(Mutex.FOREVER);
                    mutex.unlock();
                })
                .awaitParked();
        addStalledWaiter(mutex);
        mutex.unlock();
        rival.join();
        assertThat(mutex.lock(0)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 256})
    void aGateGrantsARivalExactlyKRequestsPastAStalledWaiter(int k) {
        Tickets gate = new Tickets(Fairness.bypass(k));
        gate.enter();
        gate.left = k + 1;
        Actor<Void> rival = Actor.run(() -> {
                    while (true) {
                        gate.requestInterruptibly("ticket", Gate.FOREVER);
                    }
                })
                .awaitParked();
        addStalledWaiter(gate);
        gate.exit();
        Actor.awaitTrue("the rival has had its turn", () -> gate.left <= 1);
        rival.awaitParked().thread().interrupt();
        assertThat(rival.failure()).isInstanceOf(InterruptedException.class);
        assertThat(gate.left).isOne();
    }

    @Test
    void aTimeOutThatLosesToAHandOffReturnsWhatWasHandedOver() {
        Tickets gate = new Tickets(Fairness.strict());
        while (true) {
            Actor<String> waiter = Actor.call(() -> gate.requestInterruptibly("ticket", 20_000_000));
            Actor.awaitTrue("it waits", () -> gate.hasRequests() || waiter.isDone());
            gate.enter();
            if (gate.hasRequests()) {
                Actor.awaitTrue(
                        "it times out and queues to cancel",
                        () -> gate.waitingThreads().size() == 2);
                gate.left = 1;
                gate.exit();
                assertThat(waiter.join()).isEqualTo("ticket");
                assertThat(gate.left).isZero();
                return;
            }
            gate.exit(); // this thread was too slow to set up the race
            assertThat(waiter.join()).isNull();
        }
    }

    @SuppressWarnings({"serial", "NonAtomicVolatileUpdate"})
    private static final class Tickets extends Gate<String, String> {
        volatile int left;

        Tickets(Fairness fairness) {
            super(fairness, new Congestion(fairness));
        }

        @Override
        protected String grant(String ticket) {
            if (left == 0) {
                return null;
            }
            left--;
            return ticket;
        }
    }
}
