package io.github.fairsync.stress.faults;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.waiting.Waiter;

/**
 * A program that makes a congestion, prints {@link FirstCalls#MADE}, has a thread pause for the first time, and prints
 * {@link #PAUSED}. Between those two lines it uses nothing new of its own.
 */
final class FirstPause {
    static final String PAUSED = "a thread has paused";

    private static volatile boolean begun;

    private FirstPause() {}

    public static void main(String[] arguments) {
        Congestion first = new Congestion(Fairness.strict());
        Thread caller = new Thread(() -> joinConvoy(first));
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

    private static void joinConvoy(Congestion convoy) {
        while (!begun) {
            Thread.onSpinWait();
        }
        while (true) {
            convoy.fallingAsleep(); // stands for a rival
            convoy.wokeUp(convoy.fallingAsleep());
            convoy.afterCall(Waiter.FOREVER);
        }
    }
}
