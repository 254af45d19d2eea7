package io.github.fairsync.stress.wakeups;

import static io.github.fairsync.stress.wakeups.Scenes.offersCompete;
import static io.github.fairsync.stress.wakeups.Scenes.succeeds;
import static io.github.fairsync.stress.wakeups.Stage.HASTY;
import static io.github.fairsync.stress.wakeups.Stage.PATIENT;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.collections.FairBlockingQueue;
import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.stress.wakeups.Scenes.Section;
import io.github.fairsync.testing.Actor.Script;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** The scenarios of the semaphore and the blocking queue. */
@SuppressWarnings({"ImmutableEnumChecker"})
public enum PermitScenario implements Scenario {
    SEMAPHORE(stage -> Section.semaphore(stage, 1).passes(2).passes(1).passes(1)),
    SEMAPHORE_WITH_TURNS(
            stage -> Section.semaphore(stage, 2).passes(3).passes(1).timesOut()),
    SEMAPHORE_WITH_INTERRUPT(
            stage -> Section.semaphore(stage, 1).interruptsFromInside().passes(1)),
    SEMAPHORE_BEHIND_A_LARGE_REQUEST(PermitScenario::largeRequestGivesUp),
    SEMAPHORE_WITH_ENOUGH_FOR_ALL(PermitScenario::tryAcquireMeetsABusyLine),
    SEMAPHORE_WITH_AN_UNTIMED_INTERRUPT(PermitScenario::acquireIsInterrupted),
    SEMAPHORE_WITH_A_TIRED_SERVER(PermitScenario::releasesOutlastTheServer),
    SEMAPHORE_WITH_FUTURES(FutureScenes::futuresAndThreadsShareTheLine),
    SEMAPHORE_WITH_A_CANCELLED_FUTURE(FutureScenes::cancellationRacesWithTheGrant),
    SEMAPHORE_WITH_A_WAITER_AS_SERVER(FutureScenes::aWaiterGrantsAFuture),
    SEMAPHORE_WITH_A_THREAD_BEHIND_A_FUTURE(FutureScenes::aThreadArrivesBehindAFuture),
    SEMAPHORE_WHOSE_BACKLOG_ENDS(FutureScenes::aFutureArrivesAsTheBacklogEnds),
    SEMAPHORE_WITH_A_TIME_OUT_UNDER_HELPING(FutureScenes::aTimeOutRacesWithTheGrantUnderHelping),
    SEMAPHORE_WITH_A_CANCELLED_STEP(FutureScenes::aStepIsCancelledAsItIsGranted),
    SEMAPHORE_WITH_A_FUTURE_AND_A_TIRED_SERVER(FutureScenes::releasesOutlastTheServer),
    BLOCKING_QUEUE(stage -> offersCompete(stage, new FairBlockingQueue<>(), 2, 1, 1)),
    BLOCKING_QUEUE_WITH_A_WAITING_PUT(PermitScenario::offersMeetAWaitingPut),
    BLOCKING_QUEUE_HAND_OFF(PermitScenario::handOffThroughOneSlot),
    BLOCKING_QUEUE_WITH_TAKER_TIME_OUT(PermitScenario::takerTimesOut),
    BLOCKING_QUEUE_WITH_PUTTER_INTERRUPT(PermitScenario::putterIsInterrupted),
    BLOCKING_QUEUE_WITH_REMOVALS(PermitScenario::removalsMakeRoom),
    BLOCKING_QUEUE_WITH_BOTH_SIDES_WAITING(PermitScenario::bothSidesWait),
    BLOCKING_QUEUE_WITH_A_FAILED_DRAIN(PermitScenario::drainComesBack),
    CONVOY_AT_A_SEMAPHORE(stage -> Section.semaphore(stage, 2).convoy());

    private final Consumer<Stage> script;

    PermitScenario(Consumer<Stage> script) {
        this.script = script;
    }

    @Override
    public void accept(Stage stage) {
        script.accept(stage);
    }

    private static void largeRequestGivesUp(Stage stage) {
        FairSemaphore permits = new FairSemaphore(0);
        stage.thread(() -> assertThat(permits.tryAcquire(3, HASTY, NANOSECONDS)).isFalse());
        stage.thread(permits::acquire);
        stage.thread(() -> permits.release(2));
        stage.atEnd(() -> assertThat(permits.availablePermits()).isEqualTo(1));
    }

    private static void tryAcquireMeetsABusyLine(Stage stage) {
        FairSemaphore permits = new FairSemaphore(0);
        stage.thread(permits::acquire);
        stage.thread(() -> {
            permits.release(3);
            LockSupport.unpark(Thread.currentThread());
            assertThat(permits.tryAcquire()).isTrue();
            permits.acquire();
            LockSupport.park(permits); // sleeps for ever if the semaphore has used up the unpark
        });
        stage.atEnd(() -> assertThat(permits.availablePermits()).isZero());
    }

    /** The interrupt may come before the server has seen the request, and just as the permit is taken for it. */
    private static void acquireIsInterrupted(Stage stage) {
        FairSemaphore permits = new FairSemaphore(0);
        Script pass = () -> {
            permits.acquire();
            permits.release();
        };
        Thread quitter = stage.thread(() -> succeeds(() -> {
            pass.run();
            return true;
        }));
        stage.thread(pass);
        stage.thread(() -> {
            quitter.interrupt();
            permits.release();
        });
        stage.atEnd(() -> assertThat(permits.availablePermits()).isOne());
    }

    /** One releaser may be the server while the other leaves word in each of its passes. */
    private static void releasesOutlastTheServer(Stage stage) {
        FairSemaphore permits = new FairSemaphore(0);
        stage.thread(() -> permits.acquire(3));
        stage.thread(permits::release);
        stage.thread(() -> {
            permits.release();
            stage.linger();
            permits.release();
        });
        stage.atEnd(() -> assertThat(permits.availablePermits()).isZero());
    }

    /** The room that the poll frees belongs to the put, if that has passed its doorway. */
    private static void offersMeetAWaitingPut(Stage stage) {
        BlockingQueue<Integer> queue = new FairBlockingQueue<>(2);
        queue.addAll(List.of(-1, -2));
        List<Integer> order = new ArrayList<>();
        stage.thread(() -> stage.compete(() -> queue.offer(0, PATIENT, NANOSECONDS) ? 0 : null));
        stage.thread(() -> {
            for (int i = 1; i <= 3; i++) {
                Integer element = i;
                stage.compete(() -> queue.offer(element) ? element : null);
            }
        });
        stage.thread(() -> {
            while (!order.contains(0)) {
                order.add(queue.take());
            }
        });
        stage.atEnd(() -> queue.drainTo(order));
        stage.expectBound(0, order::indexOf);
    }

    private static void bothSidesWait(Stage stage) {
        BlockingQueue<Integer> queue = new FairBlockingQueue<>(1);
        List<Integer> taken = new ArrayList<>();
        for (int element : List.of(1, 2)) {
            stage.thread(() -> queue.put(element));
            stage.thread(() -> taken.add(queue.take()));
        }
        stage.atEnd(() -> assertThat(taken).containsExactlyInAnyOrder(1, 2));
    }

    private static void drainComesBack(Stage stage) {
        BlockingQueue<Integer> queue = new FairBlockingQueue<>(1);
        queue.add(0);
        stage.thread(() -> {
            try {
                assertThat(queue.drainTo(List.of())).isZero();
            } catch (UnsupportedOperationException e) {
                assertThat(queue.size()).isLessThanOrEqualTo(1);
            }
        });
        stage.thread(() -> queue.put(1));
        stage.thread(() -> assertThat(List.of(queue.take(), queue.take())).containsExactly(0, 1));
    }

    private static void handOffThroughOneSlot(Stage stage) {
        BlockingQueue<Integer> queue = new FairBlockingQueue<>(1);
        List<Integer> taken = new ArrayList<>();
        stage.thread(() -> {
            queue.put(1);
            queue.put(2);
        });
        stage.thread(() -> taken.add(queue.take()));
        stage.thread(() -> taken.add(queue.poll(PATIENT, NANOSECONDS)));
        stage.atEnd(() -> assertThat(taken).containsExactlyInAnyOrder(1, 2));
    }

    private static void takerTimesOut(Stage stage) {
        BlockingQueue<Integer> queue = new FairBlockingQueue<>(1);
        stage.thread(() -> {
            Integer element = queue.poll(HASTY, NANOSECONDS);
            if (element != null) {
                queue.put(element);
            }
        });
        stage.thread(() -> assertThat(queue.take()).isEqualTo(1));
        stage.thread(() -> queue.put(1));
        stage.atEnd(() -> assertThat(queue).isEmpty());
    }

    private static void putterIsInterrupted(Stage stage) {
        BlockingQueue<Integer> queue = new FairBlockingQueue<>(1);
        queue.add(0);
        List<Integer> added = new ArrayList<>(List.of(0, 2));
        List<Integer> taken = new ArrayList<>();
        Thread quitter = stage.thread(() -> {
            if (succeeds(() -> queue.offer(1, PATIENT, NANOSECONDS))) {
                added.add(1);
            }
        });
        stage.thread(() -> queue.put(2));
        stage.thread(() -> {
            quitter.interrupt();
            taken.add(queue.take());
            taken.add(queue.take());
        });
        stage.atEnd(() -> {
            queue.drainTo(taken);
            assertThat(taken).containsExactlyInAnyOrderElementsOf(added);
        });
    }

    private static void removalsMakeRoom(Stage stage) {
        BlockingQueue<Integer> queue = new FairBlockingQueue<>(1);
        queue.add(0);
        List<Integer> taken = new ArrayList<>();
        stage.thread(() -> queue.put(1));
        stage.thread(() -> queue.put(2));
        stage.thread(() -> {
            assertThat(queue.remove(0)).isTrue();
            if (queue.drainTo(taken) == 0) {
                taken.add(queue.take());
            }
        });
        stage.atEnd(() -> {
            queue.drainTo(taken);
            assertThat(taken).containsExactlyInAnyOrder(1, 2);
        });
    }
}
