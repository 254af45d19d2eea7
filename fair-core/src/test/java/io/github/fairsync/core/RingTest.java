package io.github.fairsync.core;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.fairsync.testing.Actor;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RingTest {
    private final Ring ring = Ring.create();

    /** Leaves one member inside a closed group, so that arrivals wait until the next exit. */
    private void close() {
        ring.enter();
        Actor.run(() -> ring.run(() -> {})).join();
    }

    private void assertIdle() {
        assertThatIllegalStateException().isThrownBy(ring::exit).withMessageContaining("empty");
        ring.run(() -> {});
        ring.run(() -> {});
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 256, Fairness.MAX_BYPASS})
    void aRivalPassesAStalledMemberExactlyKTimes(int k) {
        Ring bounded = Ring.create(Fairness.bypass(k));
        AtomicInteger passes = new AtomicInteger();
        bounded.enter();
        Actor<Void> rival = Actor.run(() -> {
            while (passes.get() <= k) {
                bounded.run(passes::incrementAndGet);
            }
        });
        rival.awaitParked();
        assertThat(passes).hasValue(k);
        bounded.exit();
        rival.join();
    }

    @Test
    void allWaitersAreEnabledTogetherAndAreInsideAtOnce() {
        close();
        CyclicBarrier allInside = new CyclicBarrier(3);
        List<Actor<Void>> waiters = Stream.generate(() -> Actor.run(() -> {
                            ring.enter();
                            allInside.await();
                            ring.exit();
                        })
                        .awaitParked())
                .limit(3)
                .toList();
        ring.exit();
        waiters.forEach(Actor::join);
        assertIdle();
    }

    @Test
    void givingUpLetsNobodyIn() throws Exception {
        close();
        Actor<Void> patient = Actor.run(() -> ring.run(() -> {})).awaitParked();
        for (int i = 0; i < 50; i++) {
            assertThat(ring.tryEnter(i - 1, MICROSECONDS)).isFalse();
        }
        Actor<Void> interrupted = Actor.run(ring::enterInterruptibly).awaitParked();
        interrupted.thread().interrupt();
        assertThat(interrupted.failure()).isInstanceOf(InterruptedException.class);
        patient.awaitParked();
        ring.exit();
        patient.join();
        assertIdle();
    }

    @Test
    void aPendingInterruptFailsAnInterruptibleEntry() {
        Thread.currentThread().interrupt();
        assertThatThrownBy(ring::enterInterruptibly).isInstanceOf(InterruptedException.class);
        assertThat(Thread.interrupted()).isFalse();
        assertIdle();
    }

    @Test
    void aBlockThatThrowsStillExits() {
        assertThatThrownBy(() -> ring.call(() -> {
                    throw new ArithmeticException();
                }))
                .isInstanceOf(ArithmeticException.class);
        assertIdle();
    }

    @Test
    void aWaitDoesNotSwallowTheCallersUnpark() {
        close();
        Actor<Void> waiter = Actor.run(() -> {
                    LockSupport.unpark(Thread.currentThread());
                    ring.run(() -> {});
                    LockSupport.park();
                })
                .awaitParked();
        ring.exit();
        waiter.join();
        assertIdle();
    }
}
