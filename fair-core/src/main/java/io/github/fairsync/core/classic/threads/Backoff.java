package io.github.fairsync.core.classic.threads;

import io.github.fairsync.core.classic.model.GaveUp;
import io.github.fairsync.core.classic.model.Waiting;
import java.util.concurrent.locks.LockSupport;

/**
 * How a real thread waits. The algorithms keep no list of waiters, so nobody can wake one, and it has to poll. It
 * spins, then yields, then sleeps for ever longer spells, so that the thread it waits for gets a processor however many
 * threads there are.
 */
public final class Backoff implements Waiting {
    private static final int SPINS = 32;
    private static final int YIELDS = 128;
    private static final long SHORTEST_SLEEP_NANOS = 20_000;
    private static final long LONGEST_SLEEP_NANOS = 1_000_000;
    private static final long FOREVER = Long.MAX_VALUE;

    private final Object blocker;
    private final boolean interruptible;
    private final long nanos;
    private final long start;

    /** Never gives up, and leaves an interrupt pending. Threads may share the result. */
    public static Backoff uninterruptible(Object blocker) {
        return new Backoff(blocker, false, FOREVER);
    }

    /** Gives up on an interrupt, which it leaves pending. */
    public static Backoff interruptible(Object blocker) {
        return new Backoff(blocker, true, FOREVER);
    }

    /** Also gives up once {@code nanos} have passed, counted from now. */
    static Backoff timed(Object blocker, long nanos) {
        return new Backoff(blocker, true, Math.max(0, nanos));
    }

    private Backoff(Object blocker, boolean interruptible, long nanos) {
        this.blocker = blocker;
        this.interruptible = interruptible;
        this.nanos = nanos;
        start = nanos == FOREVER ? 0 : System.nanoTime();
    }

    @Override
    public <T> T retry(Round<T> round) {
        for (long failures = 0; ; failures++) {
            T result = round.run();
            if (result != null) {
                return result;
            }
            pause(failures);
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // a yield is only a hint here, and sleeping follows
    private void pause(long failures) {
        long left = nanos == FOREVER ? FOREVER : nanos - (System.nanoTime() - start);
        if (left <= 0 || (interruptible && Thread.currentThread().isInterrupted())) {
            throw new GaveUp();
        }
        if (failures < SPINS) {
            Thread.onSpinWait();
        } else if (failures < SPINS + YIELDS) {
            Thread.yield();
        } else {
            long spell = Math.min(SHORTEST_SLEEP_NANOS * (failures - SPINS - YIELDS + 1), LONGEST_SLEEP_NANOS);
            sleep(Math.min(spell, left));
        }
    }

    private void sleep(long spell) {
        boolean interrupted = !interruptible && Thread.interrupted(); // a pending interrupt would cut the sleep short
        LockSupport.parkNanos(blocker, spell);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
