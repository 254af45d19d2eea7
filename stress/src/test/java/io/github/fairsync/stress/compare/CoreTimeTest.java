package io.github.fairsync.stress.compare;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CoreTimeTest {
    private static final CoreTime START = CoreTime.parse("cpu  1000 5 200 3000 10 0 20 400 70 0");

    @Test
    void stolenTimeIsAFractionOfAllTimeWithGuestsCountedOnce() {
        CoreTime end = CoreTime.parse("cpu  1100 5 220 3030 10 0 20 450 130 0");
        assertThat(end.stolenSince(START)).hasValue(0.25);
    }

    @Test
    void nothingIsKnownWithinOneTick() {
        assertThat(START.stolenSince(START)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "cpu  1 2 3 4", "intr 1 2 3 4 5 6 7 8", "cpu  1 2 3 4 5 6 7 x"})
    void nothingIsKnownFromAnotherKindOfLine(String line) {
        assertThat(START.stolenSince(CoreTime.parse(line))).isEmpty();
        assertThat(CoreTime.parse(line).stolenSince(START)).isEmpty();
    }
}
