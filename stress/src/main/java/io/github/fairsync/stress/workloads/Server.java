package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.report.Metric;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;

/**
 * Requests arrive in batches at random times, whatever the server does, and a plain JDK pool runs them. The times of
 * arrival are the same in every run. Speed is the requests that end inside the window.
 *
 * <p>Every request that is due inside the window is timed, from when it was due until it ends. So a late sender hides
 * nothing, and neither does a backlog: requests go on arriving after the window, until the timed ones have ended. A
 * server that is hopelessly behind is stopped after two more windows. Its queue is first in, first out, so each request
 * that is still queued is given the time at which it would end at the server's speed so far.
 */
final class Server {
    private static final long SEED = 1;
    private static final int WINDOWS_OF_PATIENCE = 2;
    private static final int BYTES_PER_REQUEST = 80;

    private final Semaphore ended = new Semaphore(0);
    private final ThreadPoolExecutor pool;
    private final Operation operation;
    private final int batch;
    private final double meanGap;

    Server(Shape shape, Operation operation) {
        this.pool = new ThreadPoolExecutor(
                shape.threads(), shape.threads(), 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
        this.operation = operation;
        this.batch = (int) shape.get(Knob.BURST);
        this.meanGap = batch * nanosPerRequest(shape);
    }

    /** The load is the part of all the machine's cores that the requests' work alone would keep busy. */
    private static double nanosPerRequest(Shape shape) {
        double busyCores = Runtime.getRuntime().availableProcessors() * shape.get(Knob.LOAD) / 100.0;
        return shape.get(Knob.WORK) / busyCores;
    }

    /** Returns room for all the requests of a measurement. */
    static long backlogBytes(Shape shape, Duration time) {
        double requests = (WINDOWS_OF_PATIENCE + 1.25) * time.toNanos() / nanosPerRequest(shape); // with the settling
        return (Math.round(requests) + shape.get(Knob.BURST)) * BYTES_PER_REQUEST;
    }

    Map<Metric, Double> run(List<Stint> stints) throws InterruptedException {
        pool.prestartAllCoreThreads();
        System.gc(); // see Starter
        try {
            Map<Metric, Double> figures = Map.of();
            for (Stint stint : stints) {
                figures = serve(stint.after(System.nanoTime()));
            }
            return figures;
        } finally {
            pool.shutdownNow();
        }
    }

    /** Returns when the pool is idle again. */
    private Map<Metric, Double> serve(Window window) throws InterruptedException {
        List<Request> sent = send(window);
        List<Runnable> queued = new ArrayList<>();
        pool.getQueue().drainTo(queued);
        int served = sent.size() - queued.size();
        ended.acquire(served);

        long now = System.nanoTime();
        double nanosEach = (double) (now - window.start()) / Math.max(1, served);
        Histogram times = CallTimes.histogram();
        long inWindow = 0;
        long place = 0;
        for (Request request : sent) {
            long end = request.hasEnded ? request.end : now + (long) (++place * nanosEach);
            if (window.contains(request.due)) {
                times.recordValue(end - request.due);
            }
            inWindow += window.contains(end) ? 1 : 0;
        }
        return CallTimes.figures(window.perSecond(inWindow), times);
    }

    private List<Request> send(Window window) {
        long giveUp = window.until() + WINDOWS_OF_PATIENCE * (window.until() - window.from());
        SplittableRandom random = new SplittableRandom(SEED);
        List<Request> sent = new ArrayList<>();
        int oldest = 0;
        for (long due = window.start(); ; due += Math.round(meanGap * random.nextExponential())) {
            if (due - giveUp >= 0) {
                Window.sleepUntil(giveUp);
                return sent;
            }
            Window.sleepUntil(due);
            while (oldest < sent.size() && sent.get(oldest).hasEnded) {
                oldest++;
            }
            if (window.hasClosed(due) && (oldest == sent.size() || window.hasClosed(sent.get(oldest).due))) {
                return sent;
            }
            for (int member = 0; member < batch; member++) {
                Request request = new Request(sent.size(), due);
                sent.add(request);
                pool.execute(request);
            }
        }
    }

    private final class Request implements Runnable {
        private final int number;
        private final long due;
        private long end;
        private volatile boolean hasEnded;

        Request(int number, long due) {
            this.number = number;
            this.due = due;
        }

        @Override
        public void run() {
            Uninterrupted.run(() -> operation.call(number));
            end = System.nanoTime();
            hasEnded = true;
            ended.release();
        }
    }
}
