package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.report.Metric;
import io.github.fairsync.stress.subjects.KeyedPermits;
import io.github.fairsync.stress.subjects.Tenant;
import java.util.List;
import java.util.Map;

/**
 * Many threads of one tenant and a few of another each take a permit, sleep and give it back. The times are the quiet
 * tenant's waits for a permit, and speed is the permits granted to both.
 */
final class SharedPermits {
    private static final int QUIET_THREADS = 4;
    private static final Tenant QUIET = new Tenant(0, 1);
    private static final Tenant NOISY = new Tenant(1, 1);

    private SharedPermits() {}

    static Map<Metric, Double> run(KeyedPermits permits, Shape shape, Stint stint) throws InterruptedException {
        Tally quiet = new Tally();
        Tally noisy = new Tally();
        Window last = Starter.run(QUIET_THREADS + shape.threads(), List.of(stint), (number, window) -> {
            boolean isQuiet = number < QUIET_THREADS;
            // The quiet threads come later, or their first permits would be taken before there is a queue.
            Window.sleepUntil(isQuiet ? window.start() + stint.settling() / 2 : window.start());
            for (long asked = System.nanoTime(); !window.hasClosed(asked); asked = System.nanoTime()) {
                Runnable release = permits.acquire(isQuiet ? QUIET : NOISY);
                long granted = System.nanoTime();
                (isQuiet ? quiet : noisy).record(window, asked, granted);
                Window.sleepUntil(granted + shape.get(Knob.SLEEP));
                release.run();
            }
        });
        Map<Metric, Double> figures = quiet.figures(last, 1);
        figures.put(Metric.SPEED, last.perSecond(quiet.count() + noisy.count()));
        return figures;
    }
}
