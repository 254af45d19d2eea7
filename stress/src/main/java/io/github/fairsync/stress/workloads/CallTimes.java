package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.report.Metric;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.AtomicHistogram;
import org.HdrHistogram.Histogram;

/** Histograms of call times in nanoseconds, to two significant digits. */
final class CallTimes {
    private static final long LONGEST = TimeUnit.DAYS.toNanos(30);

    private CallTimes() {}

    static Histogram histogram() {
        return new Histogram(LONGEST, 2);
    }

    static Histogram sharedHistogram() {
        return new AtomicHistogram(LONGEST, 2);
    }

    static Map<Metric, Double> figures(double speed, Histogram times) {
        if (times.getTotalCount() == 0) {
            return new EnumMap<>(Map.of(Metric.SPEED, speed));
        }
        return new EnumMap<>(Map.of(
                Metric.SPEED, speed,
                Metric.P50, (double) times.getValueAtPercentile(50),
                Metric.P99, (double) times.getValueAtPercentile(99),
                Metric.P99_9, (double) times.getValueAtPercentile(99.9),
                Metric.P99_99, (double) times.getValueAtPercentile(99.99),
                Metric.WORST, (double) times.getMaxValue()));
    }
}
