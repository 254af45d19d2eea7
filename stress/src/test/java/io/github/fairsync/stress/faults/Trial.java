package io.github.fairsync.stress.faults;

import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Actor.Script;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * One call that a victim thread makes under a {@link Fault}, again and again until it succeeds. Every attempt that
 * fails must change nothing, so in the end all must be as if the call had been made once.
 */
final class Trial {
    private final List<Actor<?>> waiters = new ArrayList<>();

    /** Run by the victim before the fault begins. */
    Script prepare = () -> {};

    Script call;

    /** Run by another thread once the victim has parked or ended, with the fault still on. */
    Script rescue = () -> {};

    /** Run by that same thread once the victim has ended. */
    Script afterCall = () -> {};

    /** Run once the victim and the waiters have ended. */
    Script check;

    /** Where a call can leave its result without a further call. */
    Object result;

    /** Starts a thread that must park now, and must have ended by the time of the check. */
    void park(Script waiter) {
        waiters.add(parked(waiter));
    }

    /** Unlike {@link Actor#awaitParked}, this accepts a wait for the JDK's lock inside one of ours. */
    static Actor<Void> parked(Script waiter) {
        Actor<Void> actor = Actor.run(waiter);
        Thread thread = actor.thread();
        Actor.awaitTrue(
                "the waiter parks",
                () -> LockSupport.getBlocker(thread) != null && thread.getState() == Thread.State.WAITING);
        return actor;
    }

    void finish() throws Exception {
        waiters.forEach(Actor::join);
        check.run();
    }
}
