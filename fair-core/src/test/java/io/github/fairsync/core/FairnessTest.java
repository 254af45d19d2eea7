package io.github.fairsync.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FairnessTest {
    @ParameterizedTest
    @ValueSource(ints = {Integer.MIN_VALUE, 0, Fairness.MAX_BYPASS + 1})
    void aBoundOutOfRangeIsRefusedWithTheRange(int k) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Fairness.bypass(k))
                .withMessageContaining("from 1 to 32768, but is " + k);
    }

    @Test
    void aBadLimitOnThePauseIsRefusedByName() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Fairness.strict().withMaxPause(Duration.ofNanos(-1)))
                .withMessageContaining("maxPause must not be negative");
        assertThatNullPointerException()
                .isThrownBy(() -> Fairness.strict().withMaxPause(null))
                .withMessageContaining("maxPause");
    }

    @Test
    void theLimitOnThePauseIsPartOfThePolicyAndLeavesTheBoundAlone() {
        Fairness brief = Fairness.bypass(9).withMaxPause(Duration.ofMillis(2));
        assertThat(brief.maxPause()).isEqualTo(Duration.ofMillis(2));
        assertThat(brief.bound()).isEqualTo(9);
        assertThat(brief).isNotEqualTo(Fairness.bypass(9)).hasToString("bypass(9).withMaxPause(PT0.002S)");
        assertThat(brief.withMaxPause(Duration.ofMillis(25))).isEqualTo(Fairness.bypass(9));
        assertThat(Fairness.onContention().withMaxPause(Duration.ZERO))
                .isNotEqualTo(Fairness.strict().withMaxPause(Duration.ZERO));
    }

    @Test
    void policiesCompareByValue() {
        assertThat(Fairness.bypass(1)).isEqualTo(Fairness.strict()).isNotEqualTo(Fairness.onContention());
        assertThat(Fairness.bypass(9))
                .isEqualTo(Fairness.bypass(9))
                .hasSameHashCodeAs(Fairness.bypass(9))
                .hasToString("bypass(9)");
    }
}
