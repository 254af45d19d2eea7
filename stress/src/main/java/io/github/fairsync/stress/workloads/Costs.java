package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.report.Metric;
import io.github.fairsync.stress.subjects.Tenant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Tenants keep a pool busy, and every second one has slow tasks. The tasks sleep, so that the workers need no cores. A
 * tenant is due the part of the workers' time that its weight is of all the weights.
 */
final class Costs {
    /** With so many tasks for each worker, a tenant has some queued even while it has all the workers. */
    private static final int TASKS_PER_WORKER = 2;

    private final LongAdder endedInWindow = new LongAdder();
    private final Semaphore retired = new Semaphore(0);
    private final ThreadPoolExecutor pool;
    private final Shape shape;

    Costs(ThreadPoolExecutor pool, Shape shape) {
        this.pool = pool;
        this.shape = shape;
    }

    Map<Metric, Double> run(Stint stint) throws InterruptedException {
        pool.prestartAllCoreThreads();
        try {
            Window window = stint.after(System.nanoTime());
            List<Task> tasks = IntStream.range(0, shape.threads())
                    .mapToObj(number -> number % 2 == 0
                            ? new Task(new Tenant(number, (int) shape.get(Knob.WEIGHT)), shape.get(Knob.SLEEP), window)
                            : new Task(new Tenant(number, 1), shape.get(Knob.SLOW), window))
                    .toList();
            int copies = TASKS_PER_WORKER * shape.consumers();
            window.awaitStart();
            for (int copy = 0; copy < copies; copy++) {
                tasks.forEach(Task::submit);
            }
            retired.acquire(copies * tasks.size());
            double error = worstError(
                    tasks.stream().mapToLong(task -> task.used.sum()).toArray(),
                    tasks.stream().mapToInt(task -> task.tenant.weight()).toArray());
            return Map.of(Metric.SPEED, window.perSecond(endedInWindow.sum()), Metric.SHARE_ERROR, error);
        } finally {
            pool.shutdownNow();
        }
    }

    /** Returns the largest difference between a tenant's time and its due, as a fraction of its due. */
    static double worstError(long[] used, int[] weights) {
        long total = Math.max(1, LongStream.of(used).sum());
        double duePerWeight =
                (double) total / IntStream.of(weights).asLongStream().sum();
        return IntStream.range(0, used.length)
                .mapToDouble(tenant -> Math.abs(used[tenant] / (duePerWeight * weights[tenant]) - 1))
                .max()
                .orElseThrow();
    }

    /** A tenant's task. Several copies are in the pool at once, and each submits itself again until the window closes. */
    private final class Task implements Runnable {
        private final LongAdder used = new LongAdder();
        private final Tenant tenant;
        private final Executor executor;
        private final long sleep;
        private final Window window;

        Task(Tenant tenant, long sleep, Window window) {
            this.tenant = tenant;
            this.executor = Tenants.executorOf(pool, tenant);
            this.sleep = sleep;
            this.window = window;
        }

        void submit() {
            executor.execute(this);
        }

        @Override
        public void run() {
            long start = System.nanoTime();
            if (window.hasClosed(start)) {
                retired.release();
                return;
            }
            Window.sleepUntil(start + sleep);
            long end = System.nanoTime();
            used.add(window.overlap(start, end));
            endedInWindow.add(window.contains(end) ? 1 : 0);
            submit();
        }
    }
}
