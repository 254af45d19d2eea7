package io.github.fairsync.stress.workloads;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.stress.report.Metric;
import java.util.Map;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class TenantWorkloadsTest {
    private static final long MILLISECOND = TimeUnit.MILLISECONDS.toNanos(1);

    @Test
    void errorIsThatOfTheTenantFurthestFromItsDue() {
        assertThat(Costs.worstError(new long[] {300, 100}, new int[] {3, 1})).isZero();
        assertThat(Costs.worstError(new long[] {250, 150}, new int[] {3, 1})).isEqualTo(0.5);
        assertThat(Costs.worstError(new long[] {400, 0}, new int[] {3, 1})).isEqualTo(1);
    }

    @Test
    void taskIsChargedOnlyForItsTimeInsideTheWindow() {
        Window window = new Window(0, 100, 200);
        assertThat(window.overlap(10, 90)).isZero();
        assertThat(window.overlap(90, 130)).isEqualTo(30);
        assertThat(window.overlap(50, 250)).isEqualTo(100);
        assertThat(window.overlap(210, 250)).isZero();
    }

    @Test
    void taskThatEndsAfterItsDeadlineIsNotInTime() throws InterruptedException {
        ThreadPoolExecutor pool = new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
        Shape shape = new Shape(1, 1, 0).with(Knob.SLEEP, 101 * MILLISECOND).with(Knob.LOAD, 200);

        Map<Metric, Double> figures = new Overload(pool, shape).run(new Stint(0, 0, 20 * MILLISECOND));

        assertThat(figures).containsEntry(Metric.IN_TIME, 0.0);
        assertThat(pool.isTerminated()).isTrue();
    }
}
