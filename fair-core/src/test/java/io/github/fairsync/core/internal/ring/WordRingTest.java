package io.github.fairsync.core.internal.ring;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.platform.Cell;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.util.introspection.FieldSupport;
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
            protected Cell newCell() {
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
            protected Cell newCell() {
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
    void waitersThatAreInterruptedNewestFirstLeaveTheStack() {
        close(ring);
        List<Actor<Void>> waiters = new ArrayList<>(
                Stream.generate(() -> Actor.run(ring::enterInterruptibly).awaitParked())
                        .limit(40)
                        .toList());
        while (!waiters.isEmpty()) {
            Actor<Void> newest = waiters.remove(waiters.size() - 1);
            newest.thread().interrupt();
            assertThat(newest.failure()).isInstanceOf(InterruptedException.class);
            waiters.forEach(Actor::awaitParked);
            assertThat(sleepers()).isLessThanOrEqualTo(2 * waiters.size());
        }
    }

    @Test
    void timeOutsNeitherPileUpNorLoseAPatientWaiter() throws Exception {
        close(ring);
        Actor<Void> patient = Actor.run(() -> ring.run(() -> {})).awaitParked();
        for (int i = 0; i < 200; i++) {
            assertThat(ring.tryEnter(1, MICROSECONDS)).isFalse();
        }
        patient.awaitParked();
        assertThat(sleepers()).isLessThanOrEqualTo(3);
        ring.exit();
        patient.join();
    }

    private int sleepers() {
        int count = 0;
        for (Object sleeper = field(ring, "top"); sleeper != null; sleeper = field(sleeper, "below")) {
            count++;
        }
        return count;
    }

    private static Object field(Object owner, String name) {
        return FieldSupport.extraction().fieldValue(name, Object.class, owner);
    }
}
