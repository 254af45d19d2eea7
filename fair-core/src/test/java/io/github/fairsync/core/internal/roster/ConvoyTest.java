package io.github.fairsync.core.internal.roster;

import static io.github.fairsync.core.internal.roster.Convoy.LONG_LINE;
import static io.github.fairsync.core.internal.roster.Convoy.MOST_ROUSED;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ConvoyTest {
    private static final double BRISK = 1 / 5_000.0;
    private static final double STALLED = 1 / 500_000.0;

    private final Convoy convoy = new Convoy();

    @Test
    void nobodyIsRousedWhilePausesKeepWithinTheirLimit() {
        convoy.endPeriod(false, BRISK);
        assertThat(convoy.toRouse(1_000, 128)).isZero();
    }

    @Test
    void rousingBeginsWithALongLineAndLastsUntilItIsEmpty() {
        convoy.endPeriod(true, BRISK);
        assertThat(convoy.toRouse(LONG_LINE - 1, 128)).isZero();
        assertThat(convoy.toRouse(LONG_LINE, 128)).isEqualTo(MOST_ROUSED);
        assertThat(convoy.toRouse(1, 128)).isEqualTo(MOST_ROUSED);
        convoy.drained();
        assertThat(convoy.toRouse(1, 128)).isZero();
    }

    @Test
    void itTakesHalfTheCoresAtMostAndNoneOfAFew() {
        convoy.endPeriod(true, BRISK);
        assertThat(convoy.toRouse(1_000, 4)).isZero();
        assertThat(convoy.toRouse(1_000, 8)).isEqualTo(4);
    }

    @Test
    void rousingThatStallsTheConvoyIsBannedForLongerEachTime() {
        convoy.endPeriod(true, BRISK);
        assertThat(periodsWithoutRousing()).isZero();
        convoy.endPeriod(true, STALLED);
        assertThat(periodsWithoutRousing()).isEqualTo(Convoy.FIRST_BAN);
        convoy.endPeriod(true, STALLED);
        assertThat(periodsWithoutRousing()).isGreaterThan(4 * Convoy.FIRST_BAN);
    }

    @Test
    void aStallBeforeRousingIsNotBlamedOnIt() {
        convoy.endPeriod(true, STALLED);
        assertThat(periodsWithoutRousing()).isZero();
    }

    private int periodsWithoutRousing() {
        int periods = 0;
        for (; convoy.toRouse(1_000, 64) == 0; periods++) {
            convoy.endPeriod(true, BRISK);
        }
        return periods;
    }
}
