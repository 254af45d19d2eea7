package io.github.fairsync.stress.faults;

import static io.github.fairsync.stress.faults.Ordeals.FIRST_COMPILER;
import static io.github.fairsync.stress.faults.Ordeals.INTERPRETER;
import static io.github.fairsync.stress.faults.Ordeals.ordeal;
import static io.github.fairsync.stress.faults.Ordeals.shortagesInAPause;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.stress.faults.Ordeal.Kind;
import io.github.fairsync.testing.Fork;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A call that runs out of stack at any point changes nothing, and other threads go on. */
class FullStackTest {
    private static final String BOTH_COMPILERS = "-XX:+TieredCompilation";

    /** Finishes each compilation before the code runs on, so that hot code is sure to be compiled. */
    private static final String BATCH = "-Xbatch";

    @ParameterizedTest
    @CsvSource({"COLD_STACK," + INTERPRETER, "HOT_STACK," + FIRST_COMPILER, "HOT_STACK," + BOTH_COMPILERS})
    void aStackOverflowAtAnyDepthChangesNothing(Kind kind, String mode) throws Exception {
        assertThat(ordeal(List.of(mode, BATCH), kind, Subject.values())).noneMatch(Ordeals::neverFailed);
    }

    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    void aStackOverflowOnAVirtualThreadChangesNothing() throws Exception {
        assertThat(ordeal(List.of("-Xss256k"), Kind.VIRTUAL_STACK, Subject.values()))
                .noneMatch(Ordeals::neverFailed);
    }

    /** The compilers check whole pages, so the figures hold where a page is 4 KB. */
    @ParameterizedTest
    @ValueSource(strings = {INTERPRETER, FIRST_COMPILER, BOTH_COMPILERS})
    @EnabledOnOs(architectures = {"amd64", "x86_64"})
    void theCheckForHeadroomSurvivesCompilation(String mode) throws Exception {
        List<String> options =
                List.of(mode, BATCH, "-XX:CompileCommand=quiet", "-XX:CompileCommand=exclude,*Probe::dive");
        List<Integer> bytes = Fork.run(options, HeadroomProbe.class)
                .lines()
                .map(Integer::valueOf)
                .toList();
        int toRelease = bytes.get(0);
        int toBegin = bytes.get(1);
        assertThat(toRelease).isGreaterThan(3_500);
        assertThat(toBegin - toRelease).isGreaterThan(3_500);
    }

    @Test
    void aStackOverflowInAPauseReachesNobodyAndStrandsNobody() throws Exception {
        assertThat(shortagesInAPause(List.of(INTERPRETER), Kind.COLD_STACK)).isGreaterThan(1);
    }
}
