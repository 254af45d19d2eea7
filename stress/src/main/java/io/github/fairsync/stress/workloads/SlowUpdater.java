package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.report.Metric;
import io.github.fairsync.stress.subjects.Updater;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** One thread updates a value with a slow function and another with a quick one. How often must the slow one run? */
final class SlowUpdater {
    private static final long SLOW_NANOS = TimeUnit.MICROSECONDS.toNanos(30);

    private final Updater updater;
    private volatile boolean running = true;
    private long quickUpdates;

    private SlowUpdater(Updater updater) {
        this.updater = updater;
    }

    static Map<Metric, Double> run(Updater updater, Pace pace) throws InterruptedException {
        pace.warmUp().run(time -> new SlowUpdater(updater).race(time));
        return new SlowUpdater(updater).race(pace.duration());
    }

    private Map<Metric, Double> race(Duration time) throws InterruptedException {
        Slow slow = new Slow();
        Thread quickThread = new Thread(this::updateQuickly, "quick");
        Thread slowThread = new Thread(slow, "slow");
        quickThread.start();
        slowThread.start();
        long start = System.nanoTime();
        Thread.sleep(time.toMillis());
        running = false;
        double seconds = (System.nanoTime() - start) / 1e9;
        quickThread.join();
        slowThread.join();
        return Map.of(
                Metric.SPEED, (quickUpdates + slow.updates) / seconds,
                Metric.SLOW_UPDATES, slow.updates / seconds,
                Metric.ATTEMPTS, (double) slow.mostAttempts);
    }

    private void updateQuickly() {
        long updates = 0;
        while (running) {
            updater.update(value -> value + 1);
            updates++;
        }
        quickUpdates = updates;
    }

    private final class Slow implements Runnable {
        private long updates;
        private long attempts;
        private long mostAttempts;

        @Override
        public void run() {
            while (running) {
                attempts = 0;
                updater.update(this::addSlowly);
                mostAttempts = Math.max(mostAttempts, attempts);
                updates++;
            }
        }

        private Long addSlowly(Long value) {
            attempts++;
            long start = System.nanoTime();
            while (System.nanoTime() - start < SLOW_NANOS) {
                Thread.onSpinWait();
            }
            return value + 1;
        }
    }
}
