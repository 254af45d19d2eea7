package io.github.fairsync.stress.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;

/**
 * A probe of the real scheduler. A thread with a baton runs a leg, wakes the thread that has waited longest, and parks.
 * With one baton, each is woken on an idle core. With a baton for each core, none is.
 *
 * @param delays the times from an unpark until the thread ran, for unparks made while all batons were running
 * @param unparks what those unparks cost the waker
 */
record Relay(List<Long> delays, List<Long> unparks) {
    /** A long leg, after which an idle core is fast asleep. */
    static final long LEG = 200_000;

    /** So many that each comes back to a cold cache, as it does from a pause. */
    private static final int THREADS_FOR_EACH_BATON = 64;

    static Relay run(int batons, long leg, long nanos) throws InterruptedException {
        Queue<Runner> line = new ConcurrentLinkedQueue<>();
        Queue<Long> delays = new ConcurrentLinkedQueue<>();
        Queue<Long> unparks = new ConcurrentLinkedQueue<>();
        AtomicInteger running = new AtomicInteger();
        long end = System.nanoTime() + nanos;
        inThreads(THREADS_FOR_EACH_BATON * batons, number -> {
            Runner self = new Runner();
            self.hasBaton = number < batons;
            if (!self.hasBaton) {
                line.add(self);
            }
            while (self.awaitBaton(end)) {
                long start = System.nanoTime();
                running.incrementAndGet();
                if (self.sampled) {
                    delays.add(start - self.wokenAt);
                }
                while (System.nanoTime() - start < leg) {
                    Thread.onSpinWait();
                }
                self.hasBaton = false;
                line.add(self);
                boolean sampled = running.getAndDecrement() == batons;
                long unpark = line.remove().pass(sampled);
                if (sampled) {
                    unparks.add(unpark);
                }
            }
        });
        return new Relay(List.copyOf(delays), List.copyOf(unparks));
    }

    /** Whether a thread got its waker's core, and did not wait for another's leg to end. */
    static boolean isPrompt(long delay) {
        return delay < LEG / 8;
    }

    /** Runs a body in several threads, each with its number, and waits for them. */
    static void inThreads(int count, IntConsumer body) throws InterruptedException {
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int number = i;
            threads.add(new Thread(() -> body.accept(number), "probe-" + number));
        }
        threads.forEach(Thread::start);
        for (Thread thread : threads) {
            thread.join();
        }
    }

    /** Its plain fields are published by the write that gives it the baton. */
    private static final class Runner {
        final Thread thread = Thread.currentThread();
        volatile boolean hasBaton;
        boolean sampled;
        long wokenAt;

        boolean awaitBaton(long end) {
            while (!hasBaton && System.nanoTime() - end < 0) {
                LockSupport.parkNanos(end - System.nanoTime());
            }
            return System.nanoTime() - end < 0;
        }

        /** Returns how long the unpark took. */
        long pass(boolean sample) {
            long start = System.nanoTime();
            sampled = sample;
            wokenAt = start;
            hasBaton = true;
            LockSupport.unpark(thread);
            return System.nanoTime() - start;
        }
    }
}
