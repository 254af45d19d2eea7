package io.github.fairsync.stress.wakeups;

import static io.github.fairsync.stress.wakeups.Stage.PATIENT;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.gate.Gate;
import io.github.fairsync.core.internal.lock.Mutex;
import io.github.fairsync.core.internal.sideline.Congestion;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Scenarios that go straight to a pause, by telling a structure's congestion of a convoy that never drains. */
final class PauseScenes {
    /** Nobody steps aside in a sideline's first millisecond. */
    static final long OPENING = 1_000_000;

    /** Shorter than anything that the sideline waits for. */
    private static final long BRIEF = 40_000;

    /** The simulated time that the steps round a pause take. */
    private static final long STEPS = 3_000;

    private PauseScenes() {}

    /** The limit never runs out, so each pause must be ended by a watcher, though the first one leaves early. */
    static void watcherLeaves(Stage stage) {
        Congestion congestion = convoy(PATIENT);
        stage.skip(OPENING);
        for (long nanos : new long[] {BRIEF, Waiter.FOREVER, Waiter.FOREVER}) {
            stage.thread(() -> sleepsUntilBusy(congestion, nanos));
        }
    }

    /** One thread, so that the simulated clock moves only as far as that thread lets it. */
    static void limitsHold(Stage stage) {
        Congestion byPolicy = convoy(BRIEF);
        Congestion byCall = convoy(PATIENT);
        Congestion byInterrupt = convoy(PATIENT);
        stage.skip(OPENING);
        stage.thread(() -> {
            assertThat(sleepsUntilBusy(byPolicy, Waiter.FOREVER)).isBetween(BRIEF / 2, BRIEF + STEPS);
            assertThat(sleepsUntilBusy(byCall, BRIEF)).isBetween(BRIEF, BRIEF + STEPS);
            assertThat(sleepsUntilBusy(byCall, 0)).isLessThan(STEPS);

            LockSupport.unpark(Thread.currentThread());
            assertThat(sleepsOnce(byCall, BRIEF)).isBetween(BRIEF, BRIEF + STEPS);
            LockSupport.park(stage); // the pause has given back the unpark

            Thread.currentThread().interrupt();
            assertThat(sleepsUntilBusy(byInterrupt, Waiter.FOREVER)).isLessThan(STEPS);
            assertThat(Thread.interrupted()).isTrue();
        });
    }

    /** Half of the limit goes on the call itself, so only the other half is left for its pause. */
    static void pauseCountsTowardsTheLimit(Stage stage) {
        Congestion congestion = convoy(PATIENT);
        Gate<Void, Boolean> slow = new Gate<>(new Mutex(Fairness.strict(), congestion), congestion) {
            @Override
            protected Boolean grant(Void nothing) {
                congestion.fallingAsleep();
                congestion.wokeUp();
                stage.skip(BRIEF / 2);
                return true;
            }
        };
        stage.skip(OPENING);
        stage.thread(() -> {
            sleepsUntilBusy(congestion, 0);
            long start = System.nanoTime();
            assertThat(slow.request(null, BRIEF)).isTrue();
            assertThat(System.nanoTime() - start).as("the whole call").isBetween(BRIEF, BRIEF + STEPS);
        });
    }

    private static Congestion convoy(long maxPause) {
        Congestion congestion = new Congestion(Fairness.strict().withMaxPause(Duration.ofNanos(maxPause)));
        while (!congestion.isCongested()) {
            congestion.collided();
        }
        for (int call = 0; call < 32; call++) {
            sleepsOnce(congestion, 0); // at a slower pace, a convoy is left alone
        }
        congestion.fallingAsleep();
        return congestion;
    }

    /** Returns how long the end of the last call took. */
    private static long sleepsUntilBusy(Congestion congestion, long nanos) {
        sleepsOnce(congestion, 0);
        sleepsOnce(congestion, 0);
        return sleepsOnce(congestion, nanos);
    }

    private static long sleepsOnce(Congestion congestion, long nanos) {
        congestion.fallingAsleep();
        congestion.wokeUp();
        long start = System.nanoTime();
        congestion.afterCall(nanos);
        return System.nanoTime() - start;
    }
}
