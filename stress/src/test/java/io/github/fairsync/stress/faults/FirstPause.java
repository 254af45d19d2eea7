package io.github.fairsync.stress.faults;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.sideline.Congestion;
import io.github.fairsync.core.internal.waiting.Waiter;

/**
 * A program that makes a congestion, prints {@link FirstCalls#MADE}, has a thread pause for the first time, and prints
 * {@link #PAUSED}. Between those two lines it uses nothing new of its own.
 */
final class FirstPause {
    static final String PAUSED = "a thread has paused";

    private static final long NANOS_IN_CONVOY = 3_000_000;

    private static volatile boolean begun;

    private FirstPause() {}

    public static void main(String[] arguments) {
        Congestion first = new Congestion(Fairness.strict());
        Thread caller = new Thread(() -> joinConvoys(first));
        caller.setDaemon(true);
        caller.start();
        System.out.println(caller.getState());
        System.out.println(FirstCalls.MADE);
        begun = true;
        while (caller.getState() != Thread.State.TIMED_WAITING) {
            Thread.onSpinWait();
        }
        System.out.println(PAUSED);
    }

    /** A lone thread pauses only once in a convoy, and the observer may miss that. */
    private static void joinConvoys(Congestion first) {
        while (!begun) {
            Thread.onSpinWait();
        }
        for (Congestion convoy = first; ; convoy = new Congestion(Fairness.strict())) {
            convoy.fallingAsleep();
            for (long start = System.nanoTime(); System.nanoTime() - start < NANOS_IN_CONVOY; ) {
                convoy.fallingAsleep();
                convoy.wokeUp();
                convoy.afterCall(Waiter.FOREVER);
            }
        }
    }
}
