package io.github.fairsync.stress.faults;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.waiting.Waiter;
import io.github.fairsync.stress.faults.Ordeal.Kind;
import io.github.fairsync.testing.Actor;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;

/**
 * A program in which a thread pauses under a fault. That comes after an operation has taken effect, so it must not
 * throw, must not strand a thread that is pausing, and must not spoil the pauses of other structures. Its argument is
 * a {@link Kind}.
 */
final class PauseOrdeal {
    /** How many depths, or amounts of free heap, are tried after the first that lets an exit begin. */
    private static final int STEPS_ON_STACK = 150;

    private static final int STEPS_ON_HEAP = 14;

    private static final int CALLS_IN_STEP = 4;

    /** A pause that nobody ends outlasts the test. */
    private static final Fairness PATIENT = Fairness.strict().withMaxPause(Duration.ofDays(1));

    private final StackOverflowError next = new StackOverflowError();
    private final OutOfMemoryError nextOnHeap = new OutOfMemoryError();
    private final Congestion congestion = new Congestion(PATIENT);
    private volatile boolean begun;
    private volatile boolean over;
    private Throwable escaped;
    private int steps;

    private PauseOrdeal() {}

    public static void main(String[] arguments) throws Exception {
        Kind kind = Kind.valueOf(arguments[0]);
        PauseOrdeal ordeal = new PauseOrdeal();
        ordeal.runBesideAPatientThread(kind == Kind.HEAP ? new Fault.FullHeap() : new Fault.DeepStack());
        Checks.equal(null, ordeal.escaped);

        PauseOrdeal afterwards = new PauseOrdeal();
        Actor<Void> patient = Actor.run(afterwards::callUntilOver);
        Actor.awaitTrue("a thread pauses", () -> LockSupport.getBlocker(patient.thread()) != null);
        afterwards.end(patient);
        System.out.println(ordeal.steps);
    }

    private void runBesideAPatientThread(Fault fault) throws Exception {
        Actor<Void> patient = Actor.run(this::callUntilOver);
        FutureTask<Integer> attempts = new FutureTask<>(() -> {
            try {
                return fault.inflict(() -> step(fault instanceof Fault.FullHeap));
            } finally {
                fault.lift();
            }
        });
        // A FutureTask needs heap to start, and to be waited for. Neither may meet the shortage.
        Actor.awaitTrue("the patient thread runs", () -> begun);
        Thread victim = Ordeal.smallThread(attempts);
        victim.start();
        victim.join();
        attempts.get();
        end(patient);
    }

    /** The patient thread comes back only if some thread is still the watcher. */
    private void end(Actor<Void> patient) {
        over = true;
        patient.join();
    }

    private void callUntilOver() {
        begun = true;
        while (!over) {
            sleepAndEndCall(Waiter.FOREVER);
        }
    }

    /** Fails as a call does before it has taken effect, until it has been tried with enough different shortages. */
    private void step(boolean onHeap) {
        Headroom.requireToRelease();
        try {
            for (int call = 0; call < CALLS_IN_STEP; call++) {
                sleepAndEndCall(100_000);
            }
        } catch (Throwable e) {
            escaped = e;
        }
        if (++steps < (onHeap ? STEPS_ON_HEAP : STEPS_ON_STACK)) {
            throw onHeap ? nextOnHeap : next;
        }
    }

    private void sleepAndEndCall(long nanos) {
        congestion.fallingAsleep(); // stands for a rival, which never wakes
        congestion.wokeUp(congestion.fallingAsleep());
        congestion.afterCall(nanos);
    }
}
