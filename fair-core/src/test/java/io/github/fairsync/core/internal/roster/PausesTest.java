package io.github.fairsync.core.internal.roster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PausesTest {
    private static final int PLACES = 3;
    private static final long SPIN = 100;

    private final Pauses line = new Pauses();
    private final List<Pause> pauses =
            Stream.generate(() -> new Pause(0, true)).limit(6).toList();

    @BeforeEach
    void formLine() {
        pauses.forEach(line::add);
    }

    @Test
    void aDeckFillsFromTheFrontAndTakesOneMoreForEachThatLeaves() {
        assertThat(fillDeck(0)).containsExactly(0, 1, 2);
        assertThat(pauses).filteredOn(pause -> pause.isOnDeck(SPIN - 1)).hasSize(PLACES);

        pauses.get(0).recall(1);
        assertThat(fillDeck(10)).containsExactly(3);
    }

    @Test
    void aDeckWhoseThreadsHaveParkedAgainFillsAfresh() {
        fillDeck(0);
        pauses.get(0).recall(1);

        assertThat(fillDeck(SPIN)).containsExactly(1, 2, 3);
    }

    @Test
    void aPauseThatHasEndedIsNotWoken() {
        pauses.get(1).giveUp();
        assertThat(fillDeck(0)).containsExactly(0, 2);

        pauses.get(0).recall(1);
        assertThat(fillDeck(10)).containsExactly(3, 4);
    }

    @Test
    void aLineThatRanEmptyBeginsWithAnEmptyDeck() {
        fillDeck(0);
        pauses.forEach(Pause::giveUp);
        assertThat(fillDeck(10)).isEmpty();

        Pause newcomer = new Pause(20, true);
        line.add(newcomer);
        assertThat(line.putOnDeck(PLACES, 20, SPIN)).isSameAs(newcomer);
    }

    /** Returns the numbers of the pauses that it put there. */
    private List<Integer> fillDeck(long now) {
        List<Integer> numbers = new ArrayList<>();
        for (Pause pause = line.putOnDeck(PLACES, now, SPIN);
                pause != null;
                pause = line.putOnDeck(PLACES, now, SPIN)) {
            numbers.add(pauses.indexOf(pause));
        }
        return numbers;
    }
}
