package io.github.fairsync.core.internal.gate;

import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.lock.Mutex;
import io.github.fairsync.core.internal.waiting.Waiter;
import io.github.fairsync.testing.Actor;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GateTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 256})
    void aRivalIsGrantedExactlyKRequestsPastAStalledWaiter(int k) {
        Mutex mutex = new Mutex(Fairness.bypass(k));
        Tickets gate = new Tickets(mutex);
        gate.enter();
        gate.left.set(k + 1);
        Actor<Void> rival = Actor.run(() -> {
                    while (true) {
                        gate.request("ticket", FOREVER);
                    }
                })
                .awaitParked();
        mutex.enlist(new Waiter());
        gate.exit();
        Actor.awaitTrue("the rival has had its turn", () -> gate.left.get() <= 1);
        rival.awaitParked().thread().interrupt();
        assertThat(rival.failure()).isInstanceOf(InterruptedException.class);
        assertThat(gate.left).hasValue(1);
    }

    @Test
    void anInterruptThatLosesToAHandOffStaysPending() {
        Mutex mutex = new Mutex(Fairness.strict());
        Tickets gate = new Tickets(mutex);
        Actor<Boolean> waiter = Actor.call(() -> gate.request("ticket", FOREVER) != null && Thread.interrupted())
                .awaitParked();
        gate.enter();
        waiter.thread().interrupt();
        Actor.awaitTrue("it waits for the mutex, to cancel", mutex::hasWaitingThreads);
        gate.left.set(1);
        gate.exit();
        assertThat(waiter.join()).isTrue();
        assertThat(gate.left).hasValue(0);
    }

    @Test
    void aBusyMutexDoesNotMakeATimedRequestFail() {
        Tickets gate = new Tickets(new Mutex(Fairness.strict()));
        gate.enter();
        Actor<String> hasty = Actor.call(() -> gate.request("ticket", 1)).awaitParked();
        gate.left.set(1);
        gate.exit();
        assertThat(hasty.join()).isEqualTo("ticket");
    }

    @Test
    void oneCallServesOneRoundAndThoseItServedDoTheRest() {
        Tickets one = new Tickets(new Mutex(Fairness.strict()));
        Tickets other = new Tickets(new Mutex(Fairness.strict()));
        one.pairWith(other);
        one.yields = other.left;
        other.yields = one.left;
        List<Actor<String>> waiters = Stream.of(one, other, one, other, one, other)
                .map(gate -> Actor.call(() -> gate.request("ticket", FOREVER)).awaitParked())
                .toList();
        other.left.set(1);
        one.supply();
        waiters.forEach(Actor::join);
        assertThat(other.granters).hasSize(3).containsOnlyOnce(Thread.currentThread());
        assertThat(one.granters).hasSize(3).doesNotContain(Thread.currentThread());
    }

    private static final class Tickets extends Gate<String, String> {
        final AtomicInteger left = new AtomicInteger();
        final Queue<Thread> granters = new ConcurrentLinkedQueue<>();

        /** Where a ticket goes once it has been granted. */
        AtomicInteger yields = new AtomicInteger();

        Tickets(Mutex mutex) {
            super(mutex, null);
        }

        @Override
        protected String grant(String ticket) {
            if (left.get() == 0) {
                return null;
            }
            left.decrementAndGet();
            granters.add(Thread.currentThread());
            yields.incrementAndGet();
            return ticket;
        }
    }
}
