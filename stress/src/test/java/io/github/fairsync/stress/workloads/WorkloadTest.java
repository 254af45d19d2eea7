package io.github.fairsync.stress.workloads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.stress.report.Metric;
import io.github.fairsync.stress.subjects.Tuning;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WorkloadTest {
    private static final Pace BRIEF = new Pace(new WarmUp(Duration.ofMillis(1), 1), Duration.ofMillis(20), true);

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "MEMORY")
    void runsToItsEndAndGivesFigures(Workload workload) throws Exception {
        assumeTrue(Runtime.version().feature() >= workload.minimumJava());
        Shape shape = workload.shapes(List.of(Shape.parse("4")), List.of(100), Map.of(Knob.BACKLOG, List.of(50L)))
                .get(0);
        Map<Metric, Double> figures = new Trial(
                        workload,
                        workload.subjects().get(0).name(),
                        shape,
                        BRIEF,
                        Tuning.USUAL_MAX_PAUSE,
                        Calibration.NONE)
                .run();
        assertThat(figures).containsKey(Metric.SPEED);
        assertThat(figures.values())
                .allSatisfy(figure -> assertThat(figure).isFinite().isNotNegative());
    }

    @Test
    void starvedThreadMakesTheShareZero() throws InterruptedException {
        CountDownLatch never = new CountDownLatch(1);
        Crew crew = new Crew().team(2, 0, thread -> thread == 0 ? call -> never.await() : call -> {});
        assertThat(crew.run(BRIEF)).containsEntry(Metric.SHARE, 0.0);
    }

    @Test
    void rivalOvertakesAStalledOfferOnceInAStrictRing() throws InterruptedException {
        assertThat(StalledOffer.overtakings(FairQueue::wrap, Duration.ofMillis(20)))
                .isEqualTo(1);
    }
}
