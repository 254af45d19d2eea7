package io.github.fairsync.stress.faults;

import static io.github.fairsync.stress.faults.Ordeals.FIRST_COMPILER;
import static io.github.fairsync.stress.faults.Ordeals.neverFailed;
import static io.github.fairsync.stress.faults.Ordeals.ordeal;
import static io.github.fairsync.stress.faults.Ordeals.shortagesInAPause;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.stress.faults.Ordeal.Kind;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A call that runs out of heap at any point changes nothing, and other threads go on. */
class FullHeapTest {
    private static final List<String> SMALL_HEAP =
            List.of("-Xmx6m", "-XX:+UseSerialGC", "-XX:-UseTLAB", "-XX:MarkSweepDeadRatio=0", FIRST_COMPILER);

    /** Each subject has its own JVM, so that the first use of each class meets a full heap. */
    @ParameterizedTest
    @EnumSource
    void aFullHeapAtAnyAllocationChangesNothing(Subject subject) throws Exception {
        assertThat(ordeal(SMALL_HEAP, Kind.HEAP, subject)).anyMatch(trial -> !neverFailed(trial));
    }

    @Test
    void aFullHeapInAPauseReachesNobodyAndStrandsNobody() throws Exception {
        assertThat(shortagesInAPause(SMALL_HEAP, Kind.HEAP)).isGreaterThan(1);
    }
}
