package io.github.fairsync.core.classic.threads;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.testing.Actor;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SlotsTest {
    private static int visit(Slots slots) {
        int slot = slots.take();
        slots.release(slot);
        return slot;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void asManyThreadsAsSlotsAreNeverRefusedAndNeverShareOne(boolean lasting) {
        Slots slots = lasting ? Slots.lasting("lock", 4) : Slots.lowestFree("lock", 4);
        visit(slots); // a fifth living thread, so that one of the four has to borrow
        AtomicIntegerArray users = new AtomicIntegerArray(4);

        Actor.runAll(4, number -> {
            for (int round = 0; round < 20_000; round++) {
                int slot = slots.take();
                assertThat(users.incrementAndGet(slot)).isEqualTo(1);
                assertThat(slots.find()).isEqualTo(slot);
                users.decrementAndGet(slot);
                slots.release(slot);
            }
        });
    }

    @Test
    void theLowestFreeSlotIsTaken() {
        Slots slots = Slots.lowestFree("ring", 8);
        int first = Actor.call(slots::take).join();
        assertThat(visit(slots)).isEqualTo(1);

        slots.release(first);
        assertThat(visit(slots)).isZero();
    }

    @Test
    void aLastingSlotStaysWithItsThreadUntilThatDies() throws InterruptedException {
        Slots slots = Slots.lasting("lock", 2);
        assertThat(visit(slots)).isZero();
        for (int generation = 0; generation < 3; generation++) {
            Actor<Integer> visitor = Actor.call(() -> visit(slots));
            assertThat(visitor.join()).isEqualTo(1);
            visitor.thread().join();
        }
        assertThat(visit(slots)).isZero();
    }
}
