package io.github.fairsync.stress.wakeups;

import static io.github.fairsync.stress.wakeups.Stage.HASTY;
import static io.github.fairsync.stress.wakeups.Stage.PATIENT;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.FairLock;
import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.testing.Actor.Script;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.Lock;

/** What the scenarios of several classes share. */
final class Scenes {
    private Scenes() {}

    static void offersCompete(Stage stage, Queue<Integer> queue, int... offersByThread) {
        List<Integer> offered = new ArrayList<>();
        for (int offers : offersByThread) {
            stage.thread(() -> {
                for (int i = 0; i < offers; i++) {
                    Integer element = offered.size();
                    offered.add(element);
                    stage.compete(() -> queue.offer(element) ? element : null);
                }
            });
        }
        List<Integer> order = new ArrayList<>();
        stage.atEnd(() -> {
            order.addAll(queue);
            assertThat(order).containsExactlyInAnyOrderElementsOf(offered);
        });
        stage.expectBound(1, order::indexOf);
    }

    static boolean succeeds(Callable<Boolean> call) throws Exception {
        try {
            return call.call();
        } catch (InterruptedException e) {
            return false;
        }
    }

    interface TimedEntry {
        boolean enter(long nanos) throws InterruptedException;
    }

    /** Threads that pass through a ring, a lock or one permit. It checks the bound, any exclusion, and a clean end. */
    static final class Section {
        private final Stage stage;
        private final Runnable entry;
        private final TimedEntry timedEntry;
        private final Runnable exit;
        private final boolean exclusive;
        private int inside;
        private int passed;

        Section(Stage stage, int bound, boolean exclusive, Runnable entry, TimedEntry timedEntry, Runnable exit) {
            this.stage = stage;
            this.exclusive = exclusive;
            this.entry = entry;
            this.timedEntry = timedEntry;
            this.exit = exit;
            stage.expectBound(bound, place -> place);
            stage.atEnd(() -> {
                for (int i = 0; i <= bound; i++) { // a member left behind would close a ring
                    assertThat(timedEntry.enter(0)).as("free at the end").isTrue();
                    exit.run();
                }
            });
        }

        static Section ring(Stage stage, int bound) {
            Ring ring = Ring.create(Fairness.bypass(bound));
            return new Section(
                    stage, bound, false, ring::enter, nanos -> ring.tryEnter(nanos, NANOSECONDS), ring::exit);
        }

        static Section lock(Stage stage, int bound) {
            return of(stage, bound, new FairLock(Fairness.bypass(bound)));
        }

        static Section around(Stage stage) {
            return of(stage, 1, FairLock.around(new FairLock(Fairness.bypass(8))));
        }

        private static Section of(Stage stage, int bound, Lock lock) {
            return new Section(stage, bound, true, lock::lock, nanos -> lock.tryLock(nanos, NANOSECONDS), lock::unlock);
        }

        static Section semaphore(Stage stage, int bound) {
            FairSemaphore permit = new FairSemaphore(1, Fairness.bypass(bound));
            stage.atEnd(() -> assertThat(permit.availablePermits()).isEqualTo(1));
            TimedEntry timed = nanos -> permit.tryAcquire(nanos, NANOSECONDS);
            return new Section(stage, bound, true, permit::acquireUninterruptibly, timed, permit::release);
        }

        Section passes(int times) {
            stage.thread(() -> {
                for (int i = 0; i < times; i++) {
                    pass(this::enter, i == 0 ? stage::linger : () -> {});
                }
            });
            return this;
        }

        void convoy() {
            for (int thread = 0; thread < 4; thread++) {
                stage.thread(() -> {
                    for (int i = 0; i < 100; i++) {
                        pass(this::enter, stage::linger);
                    }
                });
            }
            timesOut();
        }

        Section timesOut() {
            stage.thread(() -> pass(() -> timedEntry.enter(HASTY), () -> {}));
            return this;
        }

        Section waitsPatiently() {
            stage.thread(() -> pass(() -> timedEntry.enter(PATIENT), stage::linger));
            return this;
        }

        /** Adds two threads. One interrupts the other just before it exits, so the interrupt races the hand-off. */
        Section interruptsFromInside() {
            Thread quitter = stage.thread(() -> pass(() -> succeeds(() -> timedEntry.enter(PATIENT)), () -> {}));
            stage.thread(() -> pass(this::enter, () -> {
                stage.linger();
                quitter.interrupt();
            }));
            return this;
        }

        private boolean enter() {
            entry.run();
            return true;
        }

        private void pass(Callable<Boolean> entrance, Script body) throws Exception {
            stage.compete(() -> {
                if (!entrance.call()) {
                    return null;
                }
                inside++;
                body.run();
                assertThat(exclusive && inside > 1).as("two threads inside").isFalse();
                inside--;
                int place = passed++;
                exit.run();
                return place;
            });
        }
    }
}
