package io.github.fairsync.stress.soak;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A spell of one drill on a random number of lanes. The calling thread replaces the threads that end and, in half of
 * the rounds, interrupts them at random. It does neither once the time is up, because an interrupt would hide a lost
 * wake-up: by then every thread must end by itself.
 */
final class Round {
    private static final int[] LANES = {2, 3, 4, 8, 16, Lane.MOST};
    private static final int LONGEST_LIFE = 4_000;
    private static final long TICK_NANOS = TimeUnit.MICROSECONDS.toNanos(100);

    private final Drill drill;
    private final SplittableRandom random;
    private final Duration patience;
    private final AtomicReference<@Nullable Throwable> fault = new AtomicReference<>();
    private volatile boolean over;

    Round(Drill drill, SplittableRandom random, Duration patience) {
        this.drill = drill;
        this.random = random;
        this.patience = patience;
    }

    /** Runs the drill's steps. A fault in them is the cause of the {@link ExecutionException}. */
    Totals run(Duration time) throws ExecutionException, InterruptedException {
        boolean interrupting = random.nextBoolean();
        List<Runner> runners = new ArrayList<>();
        int lanes = Math.min(drill.mostLanes(), LANES[random.nextInt(LANES.length)]);
        for (int number = 0; number < lanes; number++) {
            runners.add(new Runner(new Lane(number, random.split())));
        }
        runners.forEach(runner -> runner.thread.start());
        long end = System.nanoTime() + time.toNanos();
        try {
            while (System.nanoTime() - end < 0) {
                runners.forEach(Runner::replaceIfEnded);
                if (interrupting) {
                    runners.get(random.nextInt(runners.size())).thread.interrupt();
                }
                rethrowFault();
                LockSupport.parkNanos(TICK_NANOS);
            }
        } finally {
            over = true;
        }
        long deadline = System.nanoTime() + patience.toNanos();
        Totals totals = Totals.NONE;
        for (Runner runner : runners) {
            awaitEnd(runner.thread, deadline);
            totals = totals.plus(runner.totals());
        }
        return totals;
    }

    /** Runs the drill's audit on another thread, since that can stall too. */
    void audit() throws ExecutionException, InterruptedException {
        FutureTask<Boolean> audit = new FutureTask<>(() -> {
            drill.audit();
            return true;
        });
        daemon(audit, "soak-audit").start();
        try {
            audit.get(patience.toNanos(), TimeUnit.NANOSECONDS);
        } catch (TimeoutException e) {
            throw new ExecutionException(new AssertionError("stalled: the audit has not ended", e));
        }
    }

    private void awaitEnd(Thread thread, long deadline) throws ExecutionException, InterruptedException {
        while (thread.isAlive()) {
            rethrowFault();
            if (System.nanoTime() - deadline > 0) {
                throw new ExecutionException(new AssertionError(
                        "stalled: " + thread.getName() + " has not ended a step in " + patience.toMillis() + " ms"));
            }
            thread.join(10);
        }
        rethrowFault();
    }

    private void rethrowFault() throws ExecutionException {
        Throwable first = fault.get();
        if (first != null) {
            throw new ExecutionException(first);
        }
    }

    private Thread daemon(Runnable body, String name) {
        Thread thread = new Thread(body, name);
        thread.setDaemon(true);
        thread.setUncaughtExceptionHandler((failed, failure) -> fault.compareAndSet(null, failure));
        return thread;
    }

    /** The threads of one lane. Each starts after the one before has ended, which publishes the lane to it. */
    private final class Runner {
        private final Lane lane;
        private Thread thread;
        private long threads = 1;
        private long steps;

        Runner(Lane lane) {
            this.lane = lane;
            thread = daemon(this::live, "soak-" + lane.number());
        }

        void replaceIfEnded() {
            if (!thread.isAlive()) {
                thread = daemon(this::live, thread.getName());
                thread.start();
                threads++;
            }
        }

        private void live() {
            int life = 1 + lane.pick(LONGEST_LIFE);
            do {
                drill.step(lane);
                steps++;
                life--;
            } while (life > 0 && !over);
        }

        Totals totals() {
            return new Totals(steps, threads, lane.interrupts(), lane.timeouts());
        }
    }
}
