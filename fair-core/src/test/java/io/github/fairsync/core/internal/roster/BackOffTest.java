package io.github.fairsync.core.internal.roster;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BackOffTest {
    private static final double FAST = 4.0 / BackOff.SLOW_PACE;

    private final BackOff backOff = new BackOff();

    @ParameterizedTest
    @CsvSource({"0.5, 0, 10", "1, 0, 10", "2, 190, 200"})
    void isKeptOnlyIfItPays(double effect, int least, int most) {
        assertThat(periodsOn(200, FAST, effect)).isBetween(least, most);
    }

    @Test
    void followsAChangeOfLoad() {
        periodsOn(200, FAST, 2);
        periodsOn(70, FAST, 0.5);

        assertThat(periodsOn(100, FAST, 0.5)).isLessThan(5);
    }

    @Test
    void isNotEvenTriedAtASlowPace() {
        assertThat(periodsOn(200, FAST / 10, 2)).isZero();
    }

    @Test
    void endsWhenVirtualThreadsNoLongerMeet() {
        periodsOn(20, FAST, 2);
        backOff.endPeriod(FAST);
        backOff.endPeriod(FAST);

        assertThat(backOff.isOn()).isFalse();
    }

    private int periodsOn(int periods, double rate, double effect) {
        int on = 0;
        for (int period = 0; period < periods; period++) {
            boolean spins = backOff.afterCollision() > 0;
            on += spins ? 1 : 0;
            backOff.endPeriod(spins ? effect * rate : rate);
        }
        return on;
    }
}
