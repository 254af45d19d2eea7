package io.github.fairsync.core.internal.ring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.core.internal.nesting.Nesting;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NestingTest {
    private final WordRing ring = new WordRing(Fairness.strict());

    private static void update(Object owner, Ring ring, Runnable code) {
        Passage.through(ring).guard(owner, () -> {
            code.run();
            return null;
        });
    }

    private static void update(Ring ring, Runnable code) {
        update(new Object(), ring, code);
    }

    @Test
    void aNestedUpdateOfTheSameObjectThrowsAndLeavesTheRingsOpen() {
        WordRing other = new WordRing(Fairness.strict());
        assertThatIllegalStateException()
                .isThrownBy(() -> update(this, ring, () -> update(other, () -> update(this, other, () -> {}))))
                .withMessageContaining("recursive update");
        assertThat(ring.isIdle()).isTrue();
        assertThat(other.isIdle()).isTrue();
        assertThat(Nesting.isNested()).isFalse();
    }

    @Test
    void onlyTheThreadInACallIsNested() {
        update(ring, () -> {
            assertThat(Nesting.isNested()).isTrue();
            assertThat(Actor.call(Nesting::isNested).join()).isFalse();
        });
    }

    @Test
    void twoObjectsThatShareARingMayNest() {
        update(ring, () -> {
            Actor.run(() -> ring.run(() -> {})).join(); // closes the group
            update(ring, () -> {});
        });
        assertThat(ring.isIdle()).isTrue();
    }

    @Test
    void aNestedUpdateKeepsTheBoundOfTheOtherRing() {
        Stall stall = new Stall();
        Actor<Void> slow = Actor.run(() -> update(ring, stall::here));
        stall.awaitReached();
        ring.run(() -> {});
        Actor<Void> nested = Actor.run(() -> update(Ring.create(), () -> update(ring, () -> {})));
        nested.awaitParked();
        stall.resume();
        slow.join();
        nested.join();
        assertThat(ring.isIdle()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 5})
    void threadsThatNestInACycleAllComplete(int threads) {
        for (int round = 0; round < 20; round++) {
            List<WordRing> rings = Stream.generate(() -> new WordRing(Fairness.strict()))
                    .limit(threads)
                    .toList();
            Phaser allInside = new Phaser(threads);
            Actor.runAll(
                    threads,
                    number -> update(rings.get(number), () -> {
                        Actor.run(() -> rings.get(number).run(() -> {})).join(); // closes the group
                        allInside.arriveAndAwaitAdvance();
                        update(rings.get((number + 1) % threads), () -> {});
                    }));
            assertThat(rings).allMatch(WordRing::isIdle);
        }
    }
}
