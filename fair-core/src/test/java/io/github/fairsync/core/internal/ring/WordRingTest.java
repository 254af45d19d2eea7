package io.github.fairsync.core.internal.ring;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.platform.Cell;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import org.junit.jupiter.api.Test;

class WordRingTest {
    private final WordRing ring = new WordRing(Fairness.strict());

    /** Leaves the caller inside a closed group, so that arrivals wait until it exits. */
    private static void close(WordRing ring) {
        ring.enter();
        Actor.run(() -> ring.run(() -> {})).join();
    }

    @Test
    void theWordMovesAtTheFirstCollisionAndKeepsItsMembers() {
        Actor.run(() -> ring.run(() -> {})).join();
        ring.run(() -> {});
        assertThat(ring.isPadded()).isFalse();
        close(ring);
        assertThat(ring.isPadded()).isTrue();
        assertThat(ring).hasToString("WordRing[open=0, old=1]");
        ring.exit();
        assertThat(ring.isIdle()).isTrue();
    }

    @Test
    void theStateMayChangeWhileTheMoverMakesItsCell() {
        Stall stall = new Stall();
        WordRing slow = new WordRing(Fairness.strict()) {
            @Override
            Cell newCell() {
                stall.here();
                return super.newCell();
            }
        };
        slow.enter();
        Actor<Void> mover = Actor.run(() -> slow.run(() -> {}));
        stall.awaitReached();
        slow.exit();
        stall.resume();
        mover.join();
        assertThat(slow.isIdle()).isTrue();
    }

    @Test
    void aRingWithNoHeapForItsCellStillKeepsTheBound() {
        WordRing starved = new WordRing(Fairness.strict()) {
            @Override
            Cell newCell() {
                throw new OutOfMemoryError();
            }
        };
        close(starved);
        Actor<Void> waiter = Actor.run(() -> starved.run(() -> {})).awaitParked();
        starved.exit();
        waiter.join();
        assertThat(starved.isIdle()).isTrue();
    }

    @Test
    void timeOutsDoNotLoseAPatientWaiter() throws Exception {
        close(ring);
        Actor<Void> patient = Actor.run(() -> ring.run(() -> {})).awaitParked();
        for (int i = 0; i < 200; i++) {
            assertThat(ring.tryEnter(1, MICROSECONDS)).isFalse();
        }
        patient.awaitParked();
        ring.exit();
        patient.join();
    }
}
