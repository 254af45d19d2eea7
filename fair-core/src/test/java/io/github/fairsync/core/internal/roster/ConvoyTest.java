package io.github.fairsync.core.internal.roster;

import static io.github.fairsync.core.internal.roster.Convoy.LONG_LINE;
import static io.github.fairsync.core.internal.roster.Convoy.MOST_ROUSED;
import static io.github.fairsync.core.internal.roster.Convoy.PERIODS_IN_SPELL;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ConvoyTest {
    private final Convoy convoy = new Convoy();

    @Test
    void nobodyIsRousedWhilePausesKeepWithinTheirLimit() {
        convoy.endPeriod(false);
        assertThat(convoy.toRouse(1_000, 128)).isZero();
    }

    @Test
    void rousingBeginsWithALongLineAndLastsUntilItIsEmpty() {
        convoy.endPeriod(true);
        assertThat(convoy.toRouse(LONG_LINE - 1, 128)).isZero();
        assertThat(convoy.toRouse(LONG_LINE, 128)).isEqualTo(MOST_ROUSED);
        assertThat(convoy.toRouse(1, 128)).isEqualTo(MOST_ROUSED);
        assertThat(convoy.toRouse(0, 128)).isZero();
        assertThat(convoy.toRouse(1, 128)).isZero();
    }

    @Test
    void itTakesHalfTheCoresAtMostAndNoneOfAFew() {
        convoy.endPeriod(true);
        assertThat(convoy.toRouse(1_000, 4)).isZero();
        assertThat(convoy.toRouse(1_000, 8)).isEqualTo(4);
    }

    @Test
    void aConvoyThatGoesOnIsLeftAloneForOneSpellInFour() {
        int alone = 0;
        for (int period = 0; period < 8 * PERIODS_IN_SPELL; period++) {
            convoy.endPeriod(true);
            alone += convoy.toRouse(1_000, 64) == 0 ? 1 : 0;
        }
        assertThat(alone).isEqualTo(2 * PERIODS_IN_SPELL);
    }
}
