package io.github.fairsync.stress.wakeups;

import static io.github.fairsync.stress.wakeups.Stage.PATIENT;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.collections.FairBlockingQueue;
import io.github.fairsync.core.FairLock;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** Scenarios that go straight to a pause, by telling a structure's congestion of sleeps. */
@SuppressWarnings("ImmutableEnumChecker")
public enum PauseScenario implements Scenario {
    CONVOY_ENDS(PauseScenario::convoyEnds),
    LAST_SLEEPER_AWAITS(PauseScenario::lastSleeperAwaits),
    LIMITS_HOLD(PauseScenario::limitsHold),
    LAST_SLEEPER_GIVES_UP(PauseScenario::lastSleeperGivesUp),
    WATCHED_STANDSTILL(PauseScenario::watcherLeavesAStandstill),
    WATCHED_PRODUCERS_CONSUME(PauseScenario::onlyProducersMakeRoom);

    private static final long BRIEF = 40_000;

    /** The simulated time that the steps round a pause take. */
    private static final long STEPS = 3_000;

    private final Consumer<Stage> script;

    PauseScenario(Consumer<Stage> script) {
        this.script = script;
    }

    @Override
    public void accept(Stage stage) {
        script.accept(stage);
    }

    /** The limit never runs out, so each pause must end by a call back, though one thread leaves the queue early. */
    private static void convoyEnds(Stage stage) {
        Congestion congestion = new Congestion(policy(PATIENT));
        stage.thread(() -> {
            int sleep = congestion.fallingAsleep();
            stage.linger();
            congestion.wokeUp(sleep);
            congestion.afterCall(0);
        });
        for (long nanos : new long[] {BRIEF, Waiter.FOREVER, Waiter.FOREVER}) {
            stage.thread(() -> sleepsOnce(congestion, nanos));
        }
    }

    /** A call that gives up never reaches its end, so it must call back as it wakes. */
    private static void lastSleeperGivesUp(Stage stage) {
        Congestion congestion = new Congestion(policy(PATIENT));
        stage.thread(() -> {
            Waiter waiter = new Waiter(true, Stage.HASTY);
            while (waiter.spinOrPark(stage, congestion)) {
                // Nobody wakes it.
            }
        });
        stage.thread(() -> sleepsOnce(congestion, Waiter.FOREVER));
    }

    /** Nobody ever wakes the sleeper, and the thread that watches first may leave at its own limit. */
    private static void watcherLeavesAStandstill(Stage stage) {
        Congestion congestion = convoy(PATIENT);
        for (long nanos : new long[] {BRIEF, Waiter.FOREVER, Waiter.FOREVER}) {
            stage.thread(() -> sleepsOnce(congestion, nanos));
        }
    }

    /** A thread pauses at the end of its put, while the others wait for the room that its take will make. */
    private static void onlyProducersMakeRoom(Stage stage) {
        BlockingQueue<Integer> queue = new FairBlockingQueue<>(1, policy(PATIENT));
        for (int thread = 0; thread < 3; thread++) {
            stage.thread(() -> {
                queue.put(1);
                stage.linger();
                queue.take();
            });
        }
    }

    /** The thread that would signal may be pausing when the last of the convoy begins to wait for it. */
    @SuppressWarnings("LockNotBeforeTry")
    private static void lastSleeperAwaits(Stage stage) {
        Lock lock = new FairLock(policy(PATIENT));
        Condition ready = lock.newCondition();
        int[] passes = {0};
        for (int thread = 0; thread < 2; thread++) {
            stage.thread(() -> {
                for (int pass = 0; pass < 2; pass++) {
                    lock.lock();
                    stage.linger();
                    passes[0]++;
                    ready.signal();
                    lock.unlock();
                }
            });
        }
        stage.thread(() -> {
            lock.lock();
            while (passes[0] < 4) {
                ready.await();
            }
            lock.unlock();
        });
    }

    /** One thread, so that the simulated clock moves only as far as that thread lets it. */
    private static void limitsHold(Stage stage) {
        Congestion byPolicy = convoy(BRIEF);
        Congestion byCall = convoy(PATIENT);
        Congestion byInterrupt = convoy(PATIENT);
        stage.thread(() -> {
            assertThat(sleepsOnce(byPolicy, Waiter.FOREVER)).isBetween(BRIEF / 2, BRIEF + STEPS);
            assertThat(sleepsOnce(byCall, BRIEF)).isBetween(BRIEF, BRIEF + STEPS);
            assertThat(sleepsOnce(byCall, 0)).isLessThan(STEPS);
            long start = System.nanoTime();
            byCall.afterCall(BRIEF);
            assertThat(System.nanoTime() - start)
                    .as("an outer call's pause for that sleep")
                    .isGreaterThanOrEqualTo(BRIEF);

            LockSupport.unpark(Thread.currentThread());
            assertThat(sleepsOnce(byCall, BRIEF)).isBetween(BRIEF, BRIEF + STEPS);
            LockSupport.park(stage); // the pause has given back the unpark

            Thread.currentThread().interrupt();
            assertThat(sleepsOnce(byInterrupt, Waiter.FOREVER)).isLessThan(STEPS);
            assertThat(Thread.interrupted()).isTrue();
        });
    }

    private static Fairness policy(long maxPause) {
        return Fairness.strict().withMaxPause(Duration.ofNanos(maxPause));
    }

    /** Returns the congestion of a convoy that never moves. */
    private static Congestion convoy(long maxPause) {
        Congestion congestion = new Congestion(policy(maxPause));
        congestion.fallingAsleep();
        return congestion;
    }

    /** Returns how long the end of the call took. */
    private static long sleepsOnce(Congestion congestion, long nanos) {
        congestion.wokeUp(congestion.fallingAsleep());
        long start = System.nanoTime();
        congestion.afterCall(nanos);
        return System.nanoTime() - start;
    }
}
