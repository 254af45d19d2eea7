package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.report.Metric;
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
