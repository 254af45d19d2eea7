package io.github.fairsync.stress;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.stress.RacesCommand.Verdict;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.openjdk.jcstress.infra.Status;
import org.openjdk.jcstress.infra.collectors.TestResult;

class RacesVerdictTest {
    @Test
    void raceWithoutSamplesWasSkipped() {
        assertThat(Verdict.of(List.of())).isEqualTo(Verdict.SKIPPED);
        assertThat(Verdict.of(List.of(new TestResult(Status.NORMAL)))).isEqualTo(Verdict.SKIPPED);
    }

    @Test
    void oneForkThatErrsIsEnough() {
        for (Status status : List.of(Status.API_MISMATCH, Status.TIMEOUT_ERROR, Status.VM_ERROR)) {
            assertThat(Verdict.of(List.of(new TestResult(Status.NORMAL), new TestResult(status))))
                    .isEqualTo(Verdict.ERROR);
        }
    }
}
