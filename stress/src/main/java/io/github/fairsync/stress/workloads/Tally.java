package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.report.Metric;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import org.HdrHistogram.Histogram;

/** The count and the times of one window, for threads that are too many or too brief to keep their own. */
final class Tally {
    private static final int STRIPES = 64;

    private final Histogram[] stripes = new Histogram[STRIPES];
    private final LongAdder count = new LongAdder();

    Tally() {
        Arrays.setAll(stripes, stripe -> CallTimes.sharedHistogram());
    }

    void record(Window window, long start, long end) {
        if (window.hasOpened(end)) {
            stripes[(int) Thread.currentThread().getId() & (STRIPES - 1)].recordValue(end - start);
            if (!window.hasClosed(end)) {
                count.increment();
            }
        }
    }

    /** Returns how many of the records ended inside the window. */
    long count() {
        return count.sum();
    }

    /** Call this only when nothing more will be recorded. Each record stands for {@code callsEach} calls. */
    Map<Metric, Double> figures(Window window, int callsEach) {
        Histogram times = CallTimes.histogram();
        Arrays.stream(stripes).forEach(times::add);
        return CallTimes.figures(window.perSecond(count() * callsEach), times);
    }
}
