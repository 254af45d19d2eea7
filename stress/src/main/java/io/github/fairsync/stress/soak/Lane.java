package io.github.fairsync.stress.soak;

import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A place in a round, which one short-lived thread after another fills. It holds their choices and their tallies. */
final class Lane {
    static final int MOST = 64;

    private static final long LONGEST_TIMEOUT = TimeUnit.MICROSECONDS.toNanos(200);

    /** A call that may give up. */
    interface Attempt {
        /** Returns false if the time ran out. */
        boolean run() throws InterruptedException;
    }

    /** A call that only an interrupt ends early. */
    interface Wait {
        void run() throws InterruptedException;
    }

    private final int number;
    private final SplittableRandom random;
    private long interrupts;
    private long timeouts;

    Lane(int number, SplittableRandom random) {
        this.number = number;
        this.random = random;
    }

    int number() {
        return number;
    }

    int pick(int bound) {
        return random.nextInt(bound);
    }

    boolean oneIn(int times) {
        return pick(times) == 0;
    }

    /** Returns from none to 200 microseconds, most often near none, so that time-outs race hand-offs. */
    long timeoutNanos() {
        return random.nextLong(LONGEST_TIMEOUT) >> pick(12);
    }

    /** Returns whether the call succeeded, and otherwise counts why not. */
    boolean attempt(Attempt call) {
        try {
            boolean succeeded = call.run();
            timeouts += succeeded ? 0 : 1;
            return succeeded;
        } catch (InterruptedException e) {
            interrupts++;
            return false;
        }
    }

    /** Returns whether the call ended without an interrupt. */
    boolean await(Wait call) {
        return attempt(() -> {
            call.run();
            return true;
        });
    }

    /** Makes a call that an interrupt must not affect; now and then with one pending, which must survive it. */
    <T extends @Nullable Object> T call(Supplier<T> call) {
        if (!oneIn(32)) {
            return call.get();
        }
        Thread.currentThread().interrupt();
        T result = call.get();
        Drill.check(Thread.interrupted(), "lost an interrupt");
        return result;
    }

    /** As {@link #call}, and returns true. */
    boolean run(Runnable call) {
        return call(() -> {
            call.run();
            return true;
        });
    }

    /** Now and then gives up the core, so that others queue behind what this thread holds. */
    @SuppressWarnings("ThreadPriorityCheck")
    void dawdle() {
        if (oneIn(64)) {
            Thread.yield();
        }
    }

    long interrupts() {
        return interrupts;
    }

    long timeouts() {
        return timeouts;
    }
}
