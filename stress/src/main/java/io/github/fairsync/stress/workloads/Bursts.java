package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.report.Metric;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Submitters that each give a pool a burst of tasks every 10 ms, whether or not it has finished the last. Times run
 * from submit to start. Speed is the tasks started, so all pools that keep up have the same.
 */
final class Bursts {
    private static final long PERIOD = TimeUnit.MILLISECONDS.toNanos(10);
    private static final int BYTES_PER_TASK = 100;
    private static final double MOST_BACKLOG_BYTES = 2e9;

    private final Tally rehearsals = new Tally();
    private final Tally tally = new Tally();
    private final ThreadPoolExecutor pool;
    private final int burst;
    private final int rounds;

    Bursts(ThreadPoolExecutor pool, int burst, int rounds) {
        this.pool = pool;
        this.burst = burst;
        this.rounds = rounds;
    }

    /** Returns room for the tasks of a pool that falls far behind. */
    static long backlogBytes(Shape shape, Duration time) {
        double bursts = 1.25 * time.toNanos() / PERIOD * shape.threads(); // with the rehearsal and the settling
        return (long) Math.min(MOST_BACKLOG_BYTES, bursts * shape.get(Knob.BURST) * BYTES_PER_TASK);
    }

    Map<Metric, Double> run(int submitters, List<Stint> stints) throws InterruptedException {
        pool.prestartAllCoreThreads();
        try {
            int[] played = new int[submitters];
            Window last = Starter.run(submitters, stints, (number, window) -> {
                played[number]++;
                submit(window, played[number] == stints.size() ? tally : rehearsals);
            });
            pool.shutdown();
            pool.awaitTermination(1, TimeUnit.DAYS); // the trial has a limit of its own
            return tally.figures(last, 1);
        } finally {
            pool.shutdownNow();
        }
    }

    private void submit(Window window, Tally results) {
        window.awaitStart();
        for (long tick = window.start(); !window.hasClosed(tick); tick = Window.awaitNextTick(tick, PERIOD)) {
            for (int task = 0; task < burst; task++) {
                long submitted = System.nanoTime();
                pool.execute(() -> {
                    results.record(window, submitted, System.nanoTime());
                    Pace.work(submitted & Integer.MAX_VALUE, rounds);
                });
            }
        }
    }
}
