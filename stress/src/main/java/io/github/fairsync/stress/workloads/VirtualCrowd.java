package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.report.Metric;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.HdrHistogram.Histogram;

/**
 * Batches of virtual threads that each make a fixed number of calls and end. Batches follow each other until the time
 * is up, and one that takes more than twice that time is cut short and measured as far as it got.
 *
 * <p>There is no share, because every thread makes the same number of calls.
 */
final class VirtualCrowd {
    private final ThreadFactory factory = VirtualThreads.factory();
    private final Operation operation;
    private final int threads;
    private final int callsEach;
    private final Pace pace;

    VirtualCrowd(Operation operation, int threads, int callsEach, Pace pace) {
        this.operation = operation;
        this.threads = threads;
        this.callsEach = callsEach;
        this.pace = pace;
    }

    Map<Metric, Double> run() throws InterruptedException {
        pace.warmUp().run(time -> {
            repeat(time.dividedBy(2), true, batch -> {});
            repeat(time.dividedBy(2), false, batch -> {});
        });

        List<Batch> counted = new ArrayList<>();
        repeat(pace.duration(), false, counted::add);
        Histogram times = CallTimes.histogram();
        repeat(pace.duration(), true, batch -> batch.addTimesTo(times));

        double calls = counted.stream().mapToLong(Batch::calls).sum();
        long nanos = counted.stream().mapToLong(Batch::nanos).sum();
        return CallTimes.figures(calls * TimeUnit.SECONDS.toNanos(1) / nanos, times);
    }

    private void repeat(Duration time, boolean timed, Consumer<Batch> results) throws InterruptedException {
        long end = System.nanoTime() + time.toNanos();
        do {
            Batch batch = new Batch();
            batch.run(timed, time.multipliedBy(2));
            results.accept(batch);
        } while (System.nanoTime() - end < 0);
    }

    private final class Batch {
        private final List<Member> members = new ArrayList<>();
        private final CountDownLatch ready = new CountDownLatch(threads);
        private final CountDownLatch done = new CountDownLatch(threads);
        private volatile boolean started;
        private volatile boolean cut;
        private long start;

        void run(boolean timed, Duration limit) throws InterruptedException {
            List<Thread> crowd = new ArrayList<>();
            for (int number = 0; number < threads; number++) {
                Member member = new Member(number + 1L, timed);
                members.add(member);
                crowd.add(factory.newThread(member));
            }
            crowd.forEach(Thread::start);
            ready.await();
            start = System.nanoTime();
            started = true;
            crowd.forEach(LockSupport::unpark);
            cut = !done.await(limit.toNanos(), TimeUnit.NANOSECONDS);
            done.await();
        }

        long calls() {
            return members.stream().mapToLong(member -> member.calls).sum();
        }

        long nanos() {
            return members.stream()
                    .mapToLong(member -> member.end - start)
                    .max()
                    .orElseThrow();
        }

        void addTimesTo(Histogram histogram) {
            for (Member member : members) {
                for (int call = 0; call < member.calls; call++) {
                    histogram.recordValue(member.times[call]);
                }
            }
        }

        private final class Member implements Runnable {
            private final long[] times;
            private long seed;
            private int calls;
            private long end;

            Member(long seed, boolean timed) {
                this.seed = seed;
                times = new long[timed ? callsEach : 0];
            }

            @Override
            public void run() {
                ready.countDown();
                while (!started) {
                    LockSupport.park(this);
                }
                Uninterrupted.run(this::work);
                end = System.nanoTime();
                done.countDown();
            }

            private void work() throws InterruptedException, IOException {
                boolean timed = times.length > 0;
                int rounds = pace.thinkRounds();
                long state = seed;
                int call = 0;
                // Never stop between an offer and its poll: the next batch needs the room.
                while (call < callsEach && !(cut && call % 2 == 0)) {
                    long before = timed ? System.nanoTime() : 0;
                    operation.call(call);
                    if (timed) {
                        times[call] = System.nanoTime() - before;
                    }
                    state = Pace.think(state, rounds);
                    call++;
                }
                seed = state;
                calls = call;
            }
        }
    }
}
