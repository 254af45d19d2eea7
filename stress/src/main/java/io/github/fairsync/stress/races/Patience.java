package io.github.fairsync.stress.races;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** Turns a lost wake-up into an outcome, where an untimed wait would hang the run. */
final class Patience {
    private static final long LIMIT_NANOS = TimeUnit.SECONDS.toNanos(10);

    /** About twice as long as a waiter spins, so that the wake-up often meets it on its way to sleep. */
    private static final int MOST_SPINS = 400;

    /** Once one wait has been stranded the test has failed, and the rest need not take as long. */
    private static volatile boolean stranded;

    interface TimedWait {
        boolean await(long limit, TimeUnit unit) throws InterruptedException;
    }

    private Patience() {}

    /** Returns 1 if the wait succeeds before its limit. One that succeeds only when the limit wakes it gives 0. */
    static int outcomeOf(TimedWait wait) {
        long limit = stranded ? LIMIT_NANOS / 10_000 : LIMIT_NANOS;
        long start = System.nanoTime();
        try {
            if (wait.await(limit, TimeUnit.NANOSECONDS) && System.nanoTime() - start < limit) {
                return 1;
            }
        } catch (InterruptedException e) {
            throw new IllegalStateException("nothing here interrupts", e);
        }
        stranded = true;
        return 0;
    }

    static void dawdle() {
        for (int spins = ThreadLocalRandom.current().nextInt(MOST_SPINS); spins > 0; spins--) {
            Thread.onSpinWait();
        }
    }
}
