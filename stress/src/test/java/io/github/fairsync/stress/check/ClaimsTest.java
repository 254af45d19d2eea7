package io.github.fairsync.stress.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs everything that {@code stress check} does. */
class ClaimsTest {
    static List<Check> checks() {
        return Check.all();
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
