package io.github.fairsync.stress.check;

import static io.github.fairsync.stress.check.StepCounter.entrySteps;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.classic.ring.AdaptiveRing;
import io.github.fairsync.core.classic.ring.FastRing;
import io.github.fairsync.core.classic.ring.StateRing;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StepCountTest {
    @Test
    void algorithm1ScansEverySlotEvenAlone() {
        assertThat(entrySteps(StateRing::new, 256, 1)).isGreaterThan(256);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 8, 256})
    void theFastRingsLoneEntryTakesFiveSteps(int slots) {
        assertThat(entrySteps(FastRing::new, slots, 1)).isEqualTo(5);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4, 8})
    void theAdaptiveRingsEntryGrowsWithTheActiveThreadsOnly(int active) {
        int steps = entrySteps(AdaptiveRing::new, 16, active);

        assertThat(entrySteps(AdaptiveRing::new, 256, active)).isEqualTo(steps);
        assertThat(entrySteps(AdaptiveRing::new, 16, active + 1)).isGreaterThan(steps);
    }
}
