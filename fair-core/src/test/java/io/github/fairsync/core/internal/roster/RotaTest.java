package io.github.fairsync.core.internal.roster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RotaTest {
    private static final long LIMIT = 10_000_000;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 16})
    void shiftsShrinkSteadilyAndARoundFitsTheLimit(int seats) {
        Rota rota = new Rota(LIMIT, 128);
        double before = Double.MAX_VALUE;
        for (int aside = 1; aside <= 1_400 * seats; aside++) {
            rota.fit(seats, Deck.SEVERAL, aside, seats); // so a shift has a call for each nanosecond
            assertThat(rota.callsInShift()).isLessThanOrEqualTo(before);
            assertThat(rota.callsInShift() * aside / seats).isLessThanOrEqualTo(0.9 * LIMIT);
            before = rota.callsInShift();
        }
    }

    @Test
    void aDeckGrowsAsShiftsShrinkButLeavesMostCoresAlone() {
        assertThat(deckSize(128, Deck.SEVERAL, 32)).isOne();
        assertThat(deckSize(128, Deck.SEVERAL, 256)).isEqualTo(4);
        assertThat(deckSize(128, Deck.ONE, 256)).isOne();
        assertThat(deckSize(8, Deck.SEVERAL, 10_000)).isEqualTo(2);
        assertThat(new Rota(LIMIT, 4).largestDeck()).isEqualTo(Deck.ONE);
    }

    @Test
    void aSoloNeedsManyCoresAndALineThatOneSeatCanOnlyJustServe() {
        Rota rota = new Rota(LIMIT, 128);

        assertThat(IntStream.of(8, 32, 64, 1_024, 2_048).filter(rota::suitsSolo))
                .containsExactly(64, 1_024);
        assertThat(new Rota(LIMIT, 4).suitsSolo(256)).isFalse();
    }

    private static int deckSize(int cores, Deck deck, int aside) {
        Rota rota = new Rota(LIMIT, cores);
        rota.fit(1, deck, aside, 1);
        return rota.deckSize();
    }
}
