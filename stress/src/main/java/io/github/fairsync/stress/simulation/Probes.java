package io.github.fairsync.stress.simulation;

import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.core.FairLock;
import io.github.fairsync.stress.workloads.Calibration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.LongStream;

/** Measures the {@link Costs} of this machine, which must be quiet and have two cores or more. */
public final class Probes {
    private static final int CORES = Runtime.getRuntime().availableProcessors();
    private static final int BATCH = 10_000;
    private static final long BRIEF = 150_000_000;
    private static final long LONG = 1_000_000_000;

    /** A thread that sees the clock jump by this much has been preempted. */
    private static final long JUMP = 500_000;

    /** A smaller jump than that, of this much or more, is an interrupt. */
    private static final long HICCUP = 1_000;

    /** One attempt in so many on the JDK's synchronizer is refused. */
    private static final int ATTEMPTS_FOR_EACH_REFUSED = 32;

    private static final long LONGEST_TRANSFER = 5_000;

    private Probes() {}

    /** Takes about nine seconds. */
    public static Costs measure() throws InterruptedException {
        if (CORES < 2) {
            throw new IllegalArgumentException("measuring the costs takes two cores or more");
        }
        ThreadLocal<long[]> local = ThreadLocal.withInitial(() -> new long[1]);
        Costs costs = Costs.REFERENCE
                .with(Cost.SPIN, time(Thread::onSpinWait))
                .with(Cost.ACCOUNT, time(() -> local.get()[0] = System.nanoTime()))
                .with(Cost.FAIR_QUEUE, time(new FairQueue<>()))
                .with(Cost.UNFAIR_JDK_QUEUE, time(new ConcurrentLinkedQueue<>()))
                .with(Cost.FAIR_JDK_QUEUE, time(new ArrayBlockingQueue<>(1_024, true)))
                .with(Cost.FAIR_LOCK, time(new FairLock()))
                .with(Cost.UNFAIR_JDK_LOCK, time(new ReentrantLock()))
                .with(Cost.FAIR_JDK_LOCK, time(new ReentrantLock(true)))
                .with(Cost.TRANSFER, transfer())
                .with(Cost.REFUSAL, Math.max(1, (timeRefusals(2) - timeRefusals(0)) / 2))
                .with(Cost.SLICE, median(jumps(2 * CORES, JUMP, Long.MAX_VALUE)));
        List<Long> interrupts = jumps(CORES, HICCUP, JUMP);
        long gap = Math.min(CORES * LONG / Math.max(1, interrupts.size()), LONG);
        long length = interrupts.isEmpty() ? 1 : mean(interrupts);
        costs = costs.with(Cost.INTERRUPT_GAP, gap)
                .with(Cost.INTERRUPT, length)
                .with(Cost.DRAG_PERCENT, Math.max(0, drag() - Math.round(100.0 * length / gap)));
        Relay alone = Relay.run(1, Relay.LEG, LONG);
        Relay brisk = Relay.run(1, 0, LONG / 2);
        Relay full = Relay.run(CORES, Relay.LEG, LONG);
        List<Long> prompt = full.delays().stream().filter(Relay::isPrompt).toList();
        return costs.with(Cost.UNPARK, median(alone.unparks()))
                .with(Cost.WAKE, median(alone.delays()))
                .with(Cost.WAKE_MEAN, mean(alone.delays()))
                .with(Cost.WAKE_SOON, mean(brisk.delays()))
                .with(Cost.SWITCH, median(prompt))
                .with(
                        Cost.STRAY_PERCENT,
                        100 - 100L * prompt.size() / full.delays().size());
    }

    private static long time(Queue<Object> queue) {
        return time(() -> {
            queue.offer(true);
            queue.poll();
        });
    }

    @SuppressWarnings("LockNotBeforeTry") // nothing stands between the two calls
    private static long time(Lock lock) {
        return time(() -> {
            lock.lock();
            lock.unlock();
        });
    }

    /** Times a run of acquisitions, of which one at random is refused so often. A third time would put it in line. */
    private static long timeRefusals(int refusals) {
        Refuser refuser = new Refuser();
        SplittableRandom random = new SplittableRandom(1);
        return time(() -> {
            for (int i = 0; i < ATTEMPTS_FOR_EACH_REFUSED; i++) {
                refuser.refusals = random.nextInt(ATTEMPTS_FOR_EACH_REFUSED) == 0 ? refusals : 0;
                refuser.acquire(1);
            }
        });
    }

    /** The median batch. The first are not yet compiled, and the fastest is faster than a program would see. */
    private static long time(Runnable action) {
        List<Long> batches = new ArrayList<>();
        for (long end = System.nanoTime() + BRIEF; System.nanoTime() - end < 0; ) {
            long start = System.nanoTime();
            for (int i = 0; i < BATCH; i++) {
                action.run();
            }
            batches.add((System.nanoTime() - start) / BATCH);
        }
        return median(batches);
    }

    /** The scheduler may leave both threads of a probe on one core, where each count takes a time slice. */
    private static long transfer() throws InterruptedException {
        for (int attempt = 0; attempt < 5; attempt++) {
            long nanos = countInTurn();
            if (nanos < LONGEST_TRANSFER) {
                return nanos;
            }
        }
        throw new IllegalArgumentException("two threads never got a core each; the machine may be too busy");
    }

    /** Two threads count in turn. Each count is two transfers: the write takes the line, and the read shares it. */
    private static long countInTurn() throws InterruptedException {
        AtomicLong count = new AtomicLong();
        List<Long> batches = Collections.synchronizedList(new ArrayList<>());
        long end = System.nanoTime() + LONG / 2;
        Relay.inThreads(2, parity -> {
            for (long start = System.nanoTime(); start - end < 0; start = System.nanoTime()) {
                for (int i = 0; i < BATCH / 10; i++) {
                    long seen = count.get();
                    while (seen >= 0 && seen % 2 != parity) {
                        seen = count.get();
                    }
                    count.incrementAndGet();
                }
                batches.add((System.nanoTime() - start) / (4 * BATCH / 10));
            }
            count.set(Long.MIN_VALUE);
        });
        return median(batches);
    }

    /** Every core does calibrated work. Interrupts, a lower clock rate and a hypervisor all make it take longer. */
    private static long drag() throws InterruptedException {
        Calibration calibration = Calibration.measure();
        AtomicLong nominal = new AtomicLong();
        long end = System.nanoTime() + LONG;
        Relay.inThreads(CORES, number -> {
            long done = 0;
            for (; System.nanoTime() - end < 0; done += Relay.LEG) {
                calibration.work(Relay.LEG);
            }
            nominal.addAndGet(done);
        });
        long percent = Math.round(100.0 * CORES * LONG / Math.max(1, nominal.get())) - 100;
        return Math.max(0, Math.min(percent, 100));
    }

    /** How long spinning threads are away, in a second. With two of them to a core, that is one slice at a time. */
    private static List<Long> jumps(int threads, long least, long most) throws InterruptedException {
        List<Long> jumps = Collections.synchronizedList(new ArrayList<>());
        long end = System.nanoTime() + LONG;
        Relay.inThreads(threads, number -> {
            for (long before = System.nanoTime(), now; before - end < 0; before = now) {
                now = System.nanoTime();
                if (now - before > least && now - before <= most) {
                    jumps.add(now - before);
                    now = System.nanoTime(); // or the addition would look like another
                }
            }
        });
        return jumps;
    }

    private static long median(List<Long> samples) {
        return sorted(samples).skip(samples.size() / 2).findFirst().orElseThrow();
    }

    private static long mean(List<Long> samples) {
        return sorted(samples).sum() / samples.size();
    }

    private static LongStream sorted(List<Long> samples) {
        if (samples.isEmpty()) {
            throw new IllegalArgumentException("a probe got no samples; the machine may be too busy");
        }
        return samples.stream().mapToLong(sample -> Math.max(1, sample)).sorted();
    }

    @SuppressWarnings("serial")
    private static final class Refuser extends AbstractQueuedSynchronizer {
        int refusals;

        @Override
        protected boolean tryAcquire(int unused) {
            return refusals-- <= 0;
        }
    }
}
