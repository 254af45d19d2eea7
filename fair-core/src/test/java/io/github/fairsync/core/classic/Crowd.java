package io.github.fairsync.core.classic;

import io.github.fairsync.testing.Actor;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Real threads that start together and repeat something. A loaded machine does fewer rounds, never none. */
final class Crowd {
    /** More threads than cores, and not a power of two. */
    static final int SIZE = Math.min(2 * Runtime.getRuntime().availableProcessors() + 3, 35);

    private static final int FEWEST_ROUNDS = 20;
    private static final long NANOS =
            TimeUnit.MILLISECONDS.toNanos(Boolean.getBoolean("fairsync.thorough") ? 1_000 : 150);

    private Crowd() {}

    /** Returns how many rounds the threads ran in all. */
    static long repeat(int threads, Actor.NumberedScript round) {
        CyclicBarrier ready = new CyclicBarrier(threads);
        AtomicLong total = new AtomicLong();
        Actor.runAll(threads, number -> {
            ready.await();
            long start = System.nanoTime();
            long rounds = 0;
            for (; rounds < FEWEST_ROUNDS || System.nanoTime() - start < NANOS; rounds++) {
                round.run(number);
            }
            total.addAndGet(rounds);
        });
        return total.get();
    }
}
