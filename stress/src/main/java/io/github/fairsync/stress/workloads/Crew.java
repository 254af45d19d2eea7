package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.report.Metric;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import org.HdrHistogram.Histogram;

/**
 * Platform threads that repeat an operation, and the clock that measures them.
 *
 * <p>The threads never meet at a barrier, which would release them one after another and favour the first. They run
 * all the time, and the phase changes under them. Between calls a thread reads the phase, which has a cache line to
 * itself, and writes only local variables.
 *
 * <p>Reading the clock costs about as much as a call, so speed and share come from a phase with no timing, and call
 * times from the next. The warm-up alternates both with rests, in which the compiler gets the cores that it could not
 * win from dozens of busy threads.
 */
final class Crew {
    private static final int REST = 0;
    private static final int WARM = 1;
    private static final int WARM_TIMED = 2;
    private static final int SETTLE = 3;
    private static final int COUNT = 4;
    private static final int TIME = 5;
    private static final int STOP = 6;

    private static final int MIDDLE = 32;
    private static final long BURST_MILLIS = 20;

    private final AtomicIntegerArray paddedPhase = new AtomicIntegerArray(2 * MIDDLE);
    private final List<List<Worker>> teams = new ArrayList<>();
    private final List<Worker> workers = new ArrayList<>();

    /** Adds threads that compete with each other. Speed is that of the last team, and share that of the least even. */
    Crew team(int size, int thinkRounds, IntFunction<Operation> operations) {
        List<Worker> team = new ArrayList<>();
        for (int number = 0; number < size; number++) {
            team.add(new Worker(number, thinkRounds, operations));
        }
        teams.add(team);
        workers.addAll(team);
        return this;
    }

    Map<Metric, Double> run(Pace pace) throws InterruptedException {
        workers.forEach(worker -> worker.thread.start());
        pace.warmUp().run(this::warmUp);
        begin(SETTLE, pace.duration().multipliedBy(10));
        Thread.sleep(BURST_MILLIS);

        long start = System.nanoTime();
        paddedPhase.set(MIDDLE, COUNT);
        Thread.sleep(pace.duration().toMillis());
        long elapsed = System.nanoTime() - start;

        begin(TIME, pace.duration());
        Thread.sleep(pace.duration().toMillis());
        stop();
        return figures(elapsed);
    }

    private void warmUp(Duration time) throws InterruptedException {
        long end = System.nanoTime() + time.toNanos();
        while (System.nanoTime() - end < 0) {
            for (int phase : new int[] {WARM, WARM_TIMED, REST}) {
                paddedPhase.set(MIDDLE, phase);
                if (phase == WARM) {
                    wakeAll();
                }
                Thread.sleep(phase == REST ? BURST_MILLIS : BURST_MILLIS / 2);
            }
        }
    }

    /** Changes the phase, and waits a limited time until every thread has joined it: one may be starving. */
    private void begin(int phase, Duration patience) throws InterruptedException {
        paddedPhase.set(MIDDLE, phase);
        if (phase == SETTLE) {
            wakeAll();
        }
        long end = System.nanoTime() + patience.toNanos();
        for (Worker worker : workers) {
            while (worker.joined != phase && System.nanoTime() - end < 0) {
                Thread.sleep(1);
            }
        }
    }

    private void wakeAll() {
        for (Worker worker : workers) {
            if (worker.joined == REST) {
                LockSupport.unpark(worker.thread);
            }
        }
    }

    private void stop() throws InterruptedException {
        paddedPhase.set(MIDDLE, STOP);
        // A producer or a consumer may be waiting for a partner that has stopped.
        workers.forEach(worker -> worker.thread.interrupt());
        for (Worker worker : workers) {
            worker.thread.join();
        }
    }

    private Map<Metric, Double> figures(long elapsedNanos) {
        double share = 1;
        long calls = 0;
        for (List<Worker> team : teams) {
            LongSummaryStatistics counts =
                    team.stream().mapToLong(worker -> worker.counted).summaryStatistics();
            share = Math.min(share, (double) counts.getMin() / Math.max(1, counts.getMax()));
            calls = counts.getSum();
        }
        Histogram times = CallTimes.histogram();
        workers.forEach(worker -> times.add(worker.times));
        Map<Metric, Double> figures =
                CallTimes.figures((double) calls * TimeUnit.SECONDS.toNanos(1) / elapsedNanos, times);
        figures.put(Metric.SHARE, share);
        return figures;
    }

    private final class Worker {
        private final Thread thread;
        private final int thinkRounds;
        private final Histogram warmUpTimes = CallTimes.histogram();
        private final Histogram times = CallTimes.histogram();
        private volatile int joined = REST;
        private long seed;
        private long calls;
        private long counted;

        Worker(int number, int thinkRounds, IntFunction<Operation> operations) {
            this.thinkRounds = thinkRounds;
            seed = number + 1L;
            // Made by its own thread, the operation shares no cache line with the subject.
            thread = new Thread(() -> work(operations.apply(number)), "worker-" + number);
        }

        private void work(Operation operation) {
            try {
                for (int phase = phase(); phase != STOP; phase = phase()) {
                    joined = phase;
                    follow(phase, operation);
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt(); // the trial is over
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private void follow(int phase, Operation operation) throws InterruptedException, IOException {
            switch (phase) {
                case REST -> {
                    // Having announced the rest, look again: whoever ends it wakes only those that announced it.
                    if (phase() == REST) {
                        LockSupport.park(this);
                    }
                }
                case COUNT -> counted = count(operation, phase);
                case WARM_TIMED -> time(operation, phase, warmUpTimes);
                case TIME -> time(operation, phase, times);
                default -> count(operation, phase);
            }
        }

        private long count(Operation operation, int phase) throws InterruptedException, IOException {
            AtomicIntegerArray current = paddedPhase;
            int rounds = thinkRounds;
            long first = calls;
            long call = first;
            long state = seed;
            while (current.get(MIDDLE) == phase) {
                operation.call(call++);
                state = Pace.think(state, rounds);
            }
            seed = state;
            calls = call;
            return call - first;
        }

        private void time(Operation operation, int phase, Histogram histogram)
                throws InterruptedException, IOException {
            AtomicIntegerArray current = paddedPhase;
            int rounds = thinkRounds;
            long call = calls;
            long state = seed;
            while (current.get(MIDDLE) == phase) {
                long start = System.nanoTime();
                try {
                    operation.call(call++);
                } finally {
                    // A wait that the end of the trial cuts short was at least this long.
                    histogram.recordValue(System.nanoTime() - start);
                }
                state = Pace.think(state, rounds);
            }
            seed = state;
            calls = call;
        }

        private int phase() {
            return paddedPhase.get(MIDDLE);
        }
    }
}
