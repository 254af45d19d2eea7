package io.github.fairsync.core.classic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.fairsync.core.Ring;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ClassicRingsTest {
    static List<Named<IntFunction<Ring>>> rings() {
        return List.of(
                Named.of("algorithm1", ClassicRings::algorithm1),
                Named.of("algorithm2", ClassicRings::algorithm2),
                Named.of("fast", ClassicRings::fast),
                Named.of("adaptive", ClassicRings::adaptive));
    }

    @ParameterizedTest
    @MethodSource("rings")
    void aRivalGetsExactlyOnePassagePastAMember(IntFunction<Ring> factory) {
        Ring ring = factory.apply(2);
        AtomicInteger passages = new AtomicInteger();
        ring.enter();
        Actor<Void> rival = Actor.run(() -> {
                    ring.run(passages::incrementAndGet);
                    ring.run(passages::incrementAndGet);
                })
                .awaitParked();

        assertThat(passages).hasValue(1);
        ring.exit();
        rival.join();
        assertThat(passages).hasValue(2);
    }

    @ParameterizedTest
    @MethodSource("rings")
    void noRivalInACrowdPassesAMemberMoreThanTwice(IntFunction<Ring> factory) {
        Ring ring = factory.apply(Crowd.SIZE);
        AtomicLongArray entries = new AtomicLongArray(Crowd.SIZE);

        Crowd.repeat(
                Crowd.SIZE,
                number -> ring.run(() -> {
                    entries.incrementAndGet(number);
                    int rival = (number + 1) % Crowd.SIZE;
                    long before = entries.get(rival);
                    for (int spin = 0; spin < 50; spin++) {
                        Thread.onSpinWait();
                    }
                    assertThat(entries.get(rival) - before).isLessThanOrEqualTo(2);
                }));
    }

    @ParameterizedTest
    @MethodSource("rings")
    void misuseIsRefusedAndTheRingGoesOnWorking(IntFunction<Ring> factory) {
        Ring ring = factory.apply(2);
        assertThatIllegalStateException().isThrownBy(ring::exit).withMessageContaining("not inside");
        Stall stall = new Stall();
        Actor<Void> member = Actor.run(() -> ring.run(stall::here));
        stall.awaitReached();
        assertThatIllegalStateException().isThrownBy(ring::exit).withMessageContaining("not inside");

        ring.run(() -> {
            assertThatIllegalStateException().isThrownBy(ring::enter).withMessageContaining("not reentrant");
            assertThat(Actor.run(ring::enter).failure()).hasMessageContaining("too many threads");
        });
        stall.resume();
        member.join();

        for (int thread = 0; thread < 10; thread++) {
            assertThat(Actor.call(() -> ring.call(() -> "served")).join()).isEqualTo("served");
        }
    }

    @ParameterizedTest
    @MethodSource("rings")
    void saysWhyItCannotGiveUp(IntFunction<Ring> factory) {
        Ring ring = factory.apply(1);
        for (Actor.Script call :
                List.<Actor.Script>of(ring::enterInterruptibly, () -> ring.tryEnter(1, TimeUnit.DAYS))) {
            assertThatThrownBy(call::run)
                    .isInstanceOf(UnsupportedOperationException.class)
                    .hasMessageContaining("gave up its wait");
        }
        assertThat(ring.call(() -> "served")).isEqualTo("served");
    }

    @ParameterizedTest
    @MethodSource("rings")
    void refusesABadSize(IntFunction<Ring> factory) {
        for (int size : new int[] {0, -1, Integer.MAX_VALUE}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> factory.apply(size))
                    .withMessageStartingWith("threads must be from 1");
        }
    }
}
