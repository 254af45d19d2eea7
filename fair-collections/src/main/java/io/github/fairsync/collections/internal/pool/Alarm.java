package io.github.fairsync.collections.internal.pool;

import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;

/**
 * Runs a check now and then for as long as there is something to check, on the timer behind {@link CompletableFuture}. The
 * whole JVM shares that thread, so the check must be quick. Any thread may set the alarm, and a check begins after each
 * time that it is set.
 */
final class Alarm {
    private static final int OFF = 0;
    private static final int SET = 1;
    private static final int RINGING = 2;

    // These two are linked in advance, since the stack of a thread that sets the alarm may be nearly full.
    private static final Executor IN_TIMER = Runnable::run;
    private final Runnable toRing = this::ring;

    private final AtomicInteger state = new AtomicInteger();
    private final long period;
    private final LongSupplier check;

    /**
     * Makes an alarm that is off.
     *
     * @param period the most nanoseconds before a check
     * @param check returns the most nanoseconds before the next, or {@code FOREVER} if it needs none
     */
    Alarm(long period, LongSupplier check) {
        this.period = period;
        this.check = check;
    }

    /** If the timer has no heap or thread for that, it throws and the alarm is off. */
    void set() {
        if (state.get() != SET && state.getAndSet(SET) == OFF) {
            schedule(period);
        }
    }

    private void schedule(long nanos) {
        try {
            CompletableFuture.delayedExecutor(nanos, TimeUnit.NANOSECONDS, IN_TIMER)
                    .execute(toRing);
        } catch (RuntimeException | Error e) {
            state.set(OFF);
            throw e;
        }
    }

    private void ring() {
        state.set(RINGING);
        long next = period;
        try {
            next = check.getAsLong();
        } finally {
            if (next != FOREVER || !state.compareAndSet(RINGING, OFF)) {
                state.set(SET);
                schedule(Math.min(next, period));
            }
        }
    }
}
