package io.github.fairsync.stress.workloads;

import io.github.fairsync.collections.KeyedThreadPool;
import io.github.fairsync.stress.report.Metric;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;

/**
 * One tenant keeps a backlog of tasks in a pool, and the quiet ones each send a task every millisecond. All tasks are
 * alike, and each tenant has a thread. The times are those of the quiet tenants, and speed is the tasks of all.
 */
final class Tenants {
    private static final long PERIOD = TimeUnit.MILLISECONDS.toNanos(1);
    private static final String FLOODER = "flooder";
    private static final int BYTES_PER_TASK = 200;
    private static final int BYTES_PER_CONNECTION = 100_000;

    private final Tally rehearsals = new Tally();
    private final Tally tally = new Tally();
    private final LongAdder floodInWindow = new LongAdder();
    private final ThreadPoolExecutor pool;
    private final List<Stint> stints;
    private final int quiet;
    private final int backlog;
    private final int rounds;
    private final long sleep;

    Tenants(ThreadPoolExecutor pool, Shape shape, int rounds, List<Stint> stints) {
        this.pool = pool;
        this.stints = stints;
        this.quiet = shape.threads();
        this.backlog = (int) shape.get(Knob.BACKLOG);
        this.rounds = rounds;
        this.sleep = shape.get(Knob.SLEEP);
    }

    /** Returns room for the flood, if the workload has one. */
    static long backlogBytes(Workload workload, Shape shape) {
        return shape.get(Knob.BACKLOG) * (workload == Workload.TENANTS_HTTP ? BYTES_PER_CONNECTION : BYTES_PER_TASK);
    }

    /** Times run from submit to start. The flooder tops up its backlog every millisecond. */
    Map<Metric, Double> inPool() throws InterruptedException {
        LongAdder queued = new LongAdder();
        Executor flooder = executorOf(pool, FLOODER);
        Part flood = (number, window, counts) -> {
            Runnable task = () -> {
                queued.decrement();
                countFlood(window, counts);
                work();
            };
            for (long tick = window.start(); !window.hasClosed(tick); tick = Window.awaitNextTick(tick, PERIOD)) {
                for (long missing = backlog - queued.sum(); missing > 0; missing--) {
                    queued.increment();
                    flooder.execute(task);
                }
            }
        };
        return run(flood, (number, window, counts) -> {
            Executor own = executorOf(pool, "quiet-" + number);
            for (long tick = window.start(); !window.hasClosed(tick); tick = Window.awaitNextTick(tick, PERIOD)) {
                long submitted = System.nanoTime();
                own.execute(() -> {
                    (counts ? tally : rehearsals).record(window, submitted, System.nanoTime());
                    work();
                });
            }
        });
    }

    /**
     * Times run from request to answer. The flooder has a request outstanding on each of its connections. A quiet tenant
     * has one connection, so a slow answer delays its next request.
     */
    Map<Metric, Double> overHttp() throws InterruptedException {
        try (EchoServer server =
                new EchoServer(new LinkedBlockingQueue<>(), tenant -> executorOf(pool, tenant), path -> work())) {
            List<EchoServer.Client> clients = new ArrayList<>();
            try {
                for (int client = 0; client < quiet + backlog; client++) {
                    clients.add(server.connect());
                }
                return run(flood(clients.subList(quiet, clients.size())), (number, window, counts) -> {
                    for (long tick = window.start();
                            !window.hasClosed(tick);
                            tick = Window.awaitNextTick(tick, PERIOD)) {
                        long sent = System.nanoTime();
                        clients.get(number).send("/", "quiet-" + number);
                        clients.get(number).receive();
                        (counts ? tally : rehearsals).record(window, sent, System.nanoTime());
                    }
                });
            } finally {
                for (EchoServer.Client client : clients) {
                    client.close();
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Its requests are answered about in order, so one thread can go round the connections. */
    private Part flood(List<EchoServer.Client> connections) {
        long[] sent = {0};
        return (number, window, counts) -> {
            for (; !window.hasClosed(System.nanoTime()); sent[0]++) {
                EchoServer.Client next = connections.get((int) (sent[0] % backlog));
                if (sent[0] >= backlog) {
                    next.receive();
                    countFlood(window, counts);
                }
                next.send("/", FLOODER);
            }
        };
    }

    private Map<Metric, Double> run(Part flood, Part quietTenant) throws InterruptedException {
        pool.prestartAllCoreThreads();
        try {
            int[] played = new int[quiet + 1];
            Window last = Starter.run(quiet + 1, stints, (number, window) -> {
                played[number]++;
                window.awaitStart();
                (number == quiet ? flood : quietTenant).play(number, window, played[number] == stints.size());
            });
            pool.shutdown();
            pool.awaitTermination(1, TimeUnit.DAYS); // the trial has a limit of its own
            Map<Metric, Double> figures = tally.figures(last, 1);
            figures.merge(Metric.SPEED, last.perSecond(floodInWindow.sum()), Double::sum);
            return figures;
        } finally {
            pool.shutdownNow();
        }
    }

    /** Returns the way into a pool for a tenant. A pool that has no keys has one way for all. */
    static Executor executorOf(ThreadPoolExecutor pool, Object tenant) {
        return pool instanceof KeyedThreadPool keyed ? keyed.forKey(tenant) : pool;
    }

    private void countFlood(Window window, boolean counts) {
        if (counts && window.contains(System.nanoTime())) {
            floodInWindow.increment();
        }
    }

    private void work() {
        long now = System.nanoTime();
        Pace.work(now & Integer.MAX_VALUE, rounds);
        if (sleep > 0) {
            Window.sleepUntil(System.nanoTime() + sleep);
        }
    }

    /** What a tenant's thread does in one window. Only the last window counts. */
    private interface Part {
        void play(int number, Window window, boolean counts) throws IOException;
    }
}
