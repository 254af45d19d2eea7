package io.github.fairsync.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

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
    void policiesCompareByValue() {
        assertThat(Fairness.bypass(1)).isEqualTo(Fairness.strict()).isNotEqualTo(Fairness.onContention());
        assertThat(Fairness.bypass(9))
                .isEqualTo(Fairness.bypass(9))
                .hasSameHashCodeAs(Fairness.bypass(9))
                .hasToString("bypass(9)");
    }
}
