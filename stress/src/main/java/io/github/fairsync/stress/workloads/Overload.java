package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.report.Metric;
import io.github.fairsync.stress.subjects.Tenant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;

/**
 * Tenants take turns to send a pool tasks that sleep, at even intervals and faster than it can run them. A task that is
 * due inside the window is in time if it ends within 100 ms of that, so one that is rejected or left queued is not.
 */
final class Overload {
    private static final long DEADLINE = TimeUnit.MILLISECONDS.toNanos(100);

    private final LongAdder endedInWindow = new LongAdder();
    private final LongAdder inTime = new LongAdder();
    private final ThreadPoolExecutor pool;
    private final Shape shape;

    Overload(ThreadPoolExecutor pool, Shape shape) {
        this.pool = pool;
        this.shape = shape;
    }

    Map<Metric, Double> run(Stint stint) throws InterruptedException {
        pool.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
        pool.prestartAllCoreThreads();
        List<Executor> tenants = IntStream.range(0, shape.threads())
                .mapToObj(number -> Tenants.executorOf(pool, new Tenant(number, 1)))
                .toList();
        double nanosPerTask = (double) shape.get(Knob.SLEEP) / shape.consumers();
        double gap = nanosPerTask * 100 / shape.get(Knob.LOAD);
        Window window = stint.after(System.nanoTime());
        try {
            // The overload lasts until the last task that counts has had all its time.
            for (int task = 0; task * gap < window.until() + DEADLINE - window.start(); task++) {
                long due = window.start() + Math.round(task * gap);
                Window.sleepUntil(due);
                tenants.get(task % tenants.size()).execute(() -> work(window, due));
            }
        } finally {
            pool.shutdownNow();
        }
        pool.awaitTermination(1, TimeUnit.DAYS); // the trial has a limit of its own
        double capacity = (window.until() - window.from()) / nanosPerTask;
        return Map.of(Metric.SPEED, window.perSecond(endedInWindow.sum()), Metric.IN_TIME, inTime.sum() / capacity);
    }

    private void work(Window window, long due) {
        Window.sleepUntil(System.nanoTime() + shape.get(Knob.SLEEP));
        long end = System.nanoTime();
        endedInWindow.add(window.contains(end) ? 1 : 0);
        inTime.add(window.contains(due) && end - due <= DEADLINE ? 1 : 0);
    }
}
