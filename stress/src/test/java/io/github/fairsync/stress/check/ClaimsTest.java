package io.github.fairsync.stress.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.classic.agreement.LevelConsensus;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs everything that {@code stress check} does by default, and two checks with four threads. */
class ClaimsTest {
    static List<Check> checks() {
        List<Check> checks = new ArrayList<>(Check.usual());
        Check.all(4).stream()
                .filter(check -> check.algorithm().matches("BoundedTimestamps|anderson"))
                .forEach(checks::add);
        return checks;
    }

    /**
     * Thread 1 concedes while thread 2 has a claim on a level that both have passed. If it erased that claim, thread 3
     * would become a second leader. The whole search finds that too, but takes seconds.
     */
    @Test
    void aThreadThatConcedesErasesOnlyItsOwnClaims() {
        Model model = Model.ofOperation(4, memory -> {
            LevelConsensus<Integer> consensus = new LevelConsensus<>(memory, 4);
            return (me, waiting) -> consensus.decide(me, me, waiting);
        });
        int[] state = model.initialState();
        ("00001111000101111222222222111112123333333233333" + "0123".repeat(20))
                .chars()
                .forEach(thread -> model.step(state, thread - '0'));

        assertThat(IntStream.range(0, 4)
                        .mapToObj(thread -> model.automaton(thread).result(state[thread]))
                        .distinct())
                .doesNotContainNull()
                .hasSize(1);
    }

    @ParameterizedTest
    @MethodSource("checks")
    void theShippedAlgorithmKeepsItsClaims(Check check) {
        Finding finding = check.run();

        assertThat(finding.claims).isNotEmpty().allMatch(Finding.Claim::holds);
        boolean bounded = check.toString().matches("adaptive, 3.*|lru.*|bakery.*|OneToOneQueue.*");
        assertThat(finding.coverage).startsWith(bounded ? "bounded" : Search.EXHAUSTIVE);
    }
}
