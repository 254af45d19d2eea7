package io.github.fairsync.core.internal.sideline;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import org.junit.jupiter.api.Test;

class CongestionTest {
    @Test
    void hasASidelineOnlyWhileCallsCollide() {
        Congestion congestion = new Congestion(Fairness.strict());
        for (int i = 1; i < Congestion.COLLISIONS_TO_OPEN; i++) {
            congestion.collided();
            congestion.afterCall(Waiter.FOREVER);
        }
        assertThat(congestion.isCongested()).isFalse();

        collideOften(congestion);
        assertThat(congestion.isCongested()).isTrue();

        while (congestion.isCongested()) { // the test's time limit is the assertion
            congestion.afterCall(Waiter.FOREVER);
        }
    }

    @Test
    void hasNoneIfThePolicyAllowsNoPause() {
        Congestion congestion = new Congestion(Fairness.strict().withMaxPause(Duration.ZERO));
        collideOften(congestion);
        congestion.fallingAsleep();

        assertThat(congestion.isCongested()).isFalse();
        assertThat(congestion.hasSleepers()).isTrue();
    }

    @Test
    void takesALimitTooLongToCountInNanoseconds() {
        Congestion congestion = new Congestion(Fairness.strict().withMaxPause(ChronoUnit.FOREVER.getDuration()));
        collideOften(congestion);

        assertThat(congestion.isCongested()).isTrue();
    }

    private static void collideOften(Congestion congestion) {
        for (int i = 0; i < 100; i++) {
            congestion.collided();
        }
    }
}
