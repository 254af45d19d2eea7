package io.github.fairsync.stress.wakeups;

import static io.github.fairsync.stress.wakeups.Stage.HASTY;
import static io.github.fairsync.stress.wakeups.Stage.PATIENT;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.collections.FairBlockingQueue;
import io.github.fairsync.collections.FairMap;
import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.nonblocking.MichaelScottQueue;
import io.github.fairsync.collections.nonblocking.TreiberStack;
import io.github.fairsync.core.FairLock;
import io.github.fairsync.core.FairReference;
import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.testing.Actor.Script;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * Small programs that must end under every schedule. Only one thread runs at a time, so they keep their records in
 * plain fields and lists. The type is public because the tests reach its rewritten copy from another class loader.
 */
@SuppressWarnings({"ImmutableEnumChecker", "LockNotBeforeTry", "WaitNotInLoop"})
public enum Scenario implements Consumer<Stage> {
    RING(stage -> Section.ring(stage, 1).passes(2).passes(1).passes(1)),
    RING_WITH_BYPASS(stage -> Section.ring(stage, 2).passes(3).passes(1).timesOut()),
    RING_WITH_TIME_OUT(stage -> Section.ring(stage, 1).passes(2).timesOut().waitsPatiently()),
    RING_WITH_INTERRUPT(stage -> Section.ring(stage, 1).interruptsFromInside().passes(2)),

    LOCK(stage -> Section.lock(stage, 1).passes(2).passes(1).passes(1)),
    LOCK_WITH_TURNS(stage -> Section.lock(stage, 2).passes(4).passes(1).timesOut()),
    LOCK_WITH_TIME_OUT(stage -> Section.lock(stage, 1).passes(1).timesOut().waitsPatiently()),
    LOCK_WITH_TWO_TIME_OUTS(
            stage -> Section.lock(stage, 1).passes(1).timesOut().timesOut().passes(1)),
    LOCK_WITH_INTERRUPT(stage -> Section.lock(stage, 1).interruptsFromInside().passes(1)),
    LOCK_AROUND_A_LOCK(stage -> Section.around(stage).passes(2).timesOut().passes(1)),

    CONDITION_WITH_TIME_OUT(stage -> signalRacesGiveUp(stage, new FairLock(), false)),
    CONDITION_WITH_INTERRUPT(stage -> signalRacesGiveUp(stage, new FairLock(), true)),
    CONDITION_AROUND_A_LOCK(stage -> signalRacesGiveUp(stage, FairLock.around(new FairLock()), false)),
    CONDITION_BEHIND_A_TIME_OUT(Scenario::signalledThreadQueuesBehindTimeOut),
    CONDITION_WITH_TWO_TIME_OUTS(Scenario::newcomerJoinsAsTwoGiveUp),
    CONDITION_BY_THE_WALL_CLOCK(Scenario::wallClockIsSet),

    READ_WRITE(stage ->
            new ReadWriteScenes(stage, 1).passedOnce().reads(3).writes(2).writes(1)),
    READ_WRITE_WITH_TURNS(stage ->
            new ReadWriteScenes(stage, 4).passedOnce().writes(3).reads(1).triesToRead(0)),
    // The first write of a turn began before the waiter arrived, so it is not counted as passing it.
    READ_WRITE_WITH_RIVAL_WRITERS(
            stage -> new ReadWriteScenes(stage, 3).passedAtMost(2).writes(2).writes(6)),
    UNDERSTATED_BOUND_OF_WRITERS(
            stage -> new ReadWriteScenes(stage, 3).passedAtMost(1).writes(2).writes(6)),
    READ_WRITE_WITH_A_READER_TIME_OUT(
            stage -> new ReadWriteScenes(stage, 1).writes(2).triesToRead(HASTY).reads(1)),
    READ_WRITE_WITH_A_WRITER_TIME_OUT(stage -> new ReadWriteScenes(stage, 1)
            .passedOnce()
            .writes(1)
            .triesToWrite(HASTY)
            .reads(2)),
    READ_WRITE_BEHIND_A_TIME_OUT(stage -> new ReadWriteScenes(stage, 1).writerGivesUpBetweenReaders()),
    READ_WRITE_WITH_INTERRUPT(
            stage -> new ReadWriteScenes(stage, 1).interruptsAReader().reads(1)),
    READ_WRITE_WITH_A_DOWNGRADE(
            stage -> new ReadWriteScenes(stage, 1).downgrades().rereads().triesToWrite(PATIENT)),
    READ_WRITE_WITH_A_CONDITION(
            stage -> new ReadWriteScenes(stage, 1).awaitsWhileReading().rereads()),

    SEMAPHORE(stage -> Section.semaphore(stage, 1).passes(2).passes(1).passes(1)),
    SEMAPHORE_WITH_TURNS(
            stage -> Section.semaphore(stage, 2).passes(3).passes(1).timesOut()),
    SEMAPHORE_WITH_INTERRUPT(
            stage -> Section.semaphore(stage, 1).interruptsFromInside().passes(1)),
    SEMAPHORE_BEHIND_A_LARGE_REQUEST(Scenario::largeRequestGivesUp),
    SEMAPHORE_WITH_ENOUGH_FOR_ALL(Scenario::tryAcquireMeetsABusyLine),
    SEMAPHORE_WITH_AN_UNTIMED_INTERRUPT(Scenario::acquireIsInterrupted),
    SEMAPHORE_WITH_A_TIRED_SERVER(Scenario::releasesOutlastTheServer),
    SEMAPHORE_WITH_FUTURES(FutureScenes::futuresAndThreadsShareTheLine),
    SEMAPHORE_WITH_A_CANCELLED_FUTURE(FutureScenes::cancellationRacesWithTheGrant),
    SEMAPHORE_WITH_A_WAITER_IN_A_CALLBACK(FutureScenes::aWaiterBlocksInACallback),
    SEMAPHORE_WITH_A_FUTURE_AND_A_TIRED_SERVER(FutureScenes::releasesOutlastTheServer),

    QUEUE(stage -> offersCompete(stage, new FairQueue<>(), 2, 1, 1)),
    BLOCKING_QUEUE(stage -> offersCompete(stage, new FairBlockingQueue<>(), 2, 1, 1)),
    BLOCKING_QUEUE_HAND_OFF(Scenario::handOffThroughOneSlot),
    BLOCKING_QUEUE_WITH_TAKER_TIME_OUT(Scenario::takerTimesOut),
    BLOCKING_QUEUE_WITH_PUTTER_INTERRUPT(Scenario::putterIsInterrupted),
    BLOCKING_QUEUE_WITH_REMOVALS(Scenario::removalsMakeRoom),
    BLOCKING_QUEUE_WITH_BOTH_SIDES_WAITING(Scenario::bothSidesWait),
    BLOCKING_QUEUE_WITH_A_FAILED_DRAIN(Scenario::drainComesBack),

    MAP_KEY(stage -> updatesCompete(stage, "a", "a", 2, 1, 1)),
    MAP_KEYS_THAT_COLLIDE(stage -> updatesCompete(stage, "Aa", "BB", 3, 1)),
    MAP_BRIEF_HOLD(stage -> putsCompete(stage, 2, 1, 1)),
    MAP_CYCLE(Scenario::functionsNeedEachOthersKeys),
    MAP_CYCLE_THROUGH_A_RING(Scenario::functionNeedsARingThatNeedsItsKey),

    WORK_QUEUE(WorkQueueScenes::consumerGoesOutOfTurn),
    WORK_QUEUE_WITH_TWO_IDLE(WorkQueueScenes::callIsPassedOn),
    WORK_QUEUE_WITH_TAKER_TIME_OUT(stage -> WorkQueueScenes.calledConsumerGivesUp(stage, false)),
    WORK_QUEUE_WITH_TAKER_INTERRUPT(stage -> WorkQueueScenes.calledConsumerGivesUp(stage, true)),
    WORK_QUEUE_WITH_PUTTER_TIME_OUT(WorkQueueScenes::producerGivesUp),
    WORK_QUEUE_WITH_ITS_SIZE(WorkQueueScenes::insertionIsCounted),
    WORK_QUEUE_WITH_A_CLAIM(WorkQueueScenes::claimIsReleased),

    PAUSE_WITH_A_WATCHER_THAT_LEAVES(PauseScenes::watcherLeaves),
    PAUSE_WITHIN_ITS_LIMITS(PauseScenes::limitsHold),
    PAUSE_AFTER_A_TIMED_CALL(PauseScenes::pauseCountsTowardsTheLimit),

    LIST_WHOSE_TAIL_MOVES(stage -> ListScenes.endMoves(stage, new MichaelScottQueue<>())),
    LIST_WHOSE_TOP_MOVES(stage -> ListScenes.endMoves(stage, new TreiberStack<>())),
    LIST_WITH_REMOVAL_AND_POLL(stage -> ListScenes.removalMeetsPoll(stage, new MichaelScottQueue<>())),
    LIST_WITH_REMOVAL_AND_POP(stage -> ListScenes.removalMeetsPoll(stage, new TreiberStack<>())),
    LIST_SIZED_AS_ITS_HEAD_LEAPS(stage -> ListScenes.sizeMeetsALeap(stage, new MichaelScottQueue<>())),
    LIST_SIZED_AS_ITS_TOP_LEAPS(stage -> ListScenes.sizeMeetsALeap(stage, new TreiberStack<>())),
    LIST_SIZED_IN_A_FLOW(stage -> ListScenes.sizeMeetsAFlow(stage, new MichaelScottQueue<>())),
    LIST_SIZED_WITH_ONE_LEFT(stage -> ListScenes.sizeMeetsTheLastElement(stage, new TreiberStack<>())),

    // Too long for a systematic search, and long enough to reach the sideline or to use up a doorway's attempts.
    CONVOY_IN_A_RING(stage -> Section.ring(stage, 1).convoy()),
    CONVOY_AT_A_LOCK(stage -> Section.lock(stage, 1).convoy()),
    CONVOY_AT_A_READ_WRITE_LOCK(stage -> new ReadWriteScenes(stage, 1).convoy()),
    CONVOY_AT_A_SEMAPHORE(stage -> Section.semaphore(stage, 2).convoy()),
    LONG_QUEUE_ON_CONTENTION(stage -> offersCompete(stage, new FairQueue<>(Fairness.onContention()), 20, 20, 20));

    private final Consumer<Stage> script;

    Scenario(Consumer<Stage> script) {
        this.script = script;
    }

    @Override
    public void accept(Stage stage) {
        script.accept(stage);
    }

    /** A put that finds a value and no line holds the key without a turn, and the others may join behind it. */
    private static void putsCompete(Stage stage, int... putsByThread) {
        Map<String, Integer> map = new FairMap<>();
        Map<Integer, Integer> successors = new HashMap<>();
        int[] puts = {0};
        for (int count : putsByThread) {
            stage.thread(() -> {
                for (int i = 0; i < count; i++) {
                    int value = puts[0]++;
                    stage.compete(() -> {
                        assertThat(successors.put(map.put("a", value), value))
                                .as("replaced twice")
                                .isNull();
                        return value;
                    });
                }
            });
        }
        List<Integer> order = new ArrayList<>();
        stage.atEnd(() -> {
            for (Integer value = successors.get(null); value != null; value = successors.get(value)) {
                order.add(value);
            }
            assertThat(order).hasSize(puts[0]).endsWith(map.remove("a"));
        });
        stage.expectBound(0, order::indexOf);
    }

    /** One signal for one token. If the quitter does not get it, the patient thread must. */
    private static void signalRacesGiveUp(Stage stage, FairLock lock, boolean byInterrupt) {
        Condition ready = lock.newCondition();
        boolean[] token = {false};
        Thread quitter = stage.thread(locked(lock, () -> {
            if (!token[0] && succeeds(() -> ready.await(byInterrupt ? PATIENT : HASTY, NANOSECONDS))) {
                ready.signal(); // it got the signal, so it passes that on
            }
        }));
        stage.thread(locked(lock, () -> {
            while (!token[0]) {
                ready.awaitUninterruptibly();
            }
        }));
        stage.thread(locked(lock, () -> {
            if (byInterrupt) {
                quitter.interrupt();
            }
            token[0] = true;
            ready.signal();
        }));
        stage.atEnd(locked(lock, () -> assertThat(lock.hasWaiters(ready)).isFalse()));
    }

    /** A signal puts a sleeping thread in line, perhaps just behind one that is giving up. */
    private static void signalledThreadQueuesBehindTimeOut(Stage stage) {
        FairLock lock = new FairLock();
        Condition ready = lock.newCondition();
        boolean[] token = {false};
        stage.thread(locked(lock, () -> {
            while (!token[0]) {
                ready.await();
            }
        }));
        stage.thread(locked(lock, () -> {
            stage.linger();
            token[0] = true;
            ready.signalAll();
        }));
        stage.thread(() -> {
            if (lock.tryLock(HASTY, NANOSECONDS)) {
                lock.unlock();
            }
        });
    }

    /** Those that give up cut themselves off the back of the line, and must not cut off the newcomer. */
    private static void newcomerJoinsAsTwoGiveUp(Stage stage) {
        FairLock lock = new FairLock();
        Condition ready = lock.newCondition();
        int[] quitters = {2};
        for (int i = 0; i < 2; i++) {
            stage.thread(locked(lock, () -> {
                assertThat(ready.await(HASTY, NANOSECONDS)).isFalse();
                if (--quitters[0] == 0) {
                    ready.signal();
                }
            }));
        }
        stage.thread(locked(lock, () -> {
            while (quitters[0] > 0) {
                ready.awaitUninterruptibly();
            }
        }));
    }

    /** The deadline is a second away, but the clock is set back, and only then past it. */
    @SuppressWarnings("JavaUtilDate")
    private static void wallClockIsSet(Stage stage) {
        FairLock lock = new FairLock();
        Condition never = lock.newCondition();
        Date deadline = new Date(1_000);
        stage.thread(locked(lock, () -> {
            assertThat(never.awaitUntil(deadline)).isFalse();
            assertThat(stage.wallClock()).as("the wall clock").isGreaterThanOrEqualTo(deadline.getTime());
        }));
        stage.thread(() -> {
            stage.setWallClock(-3_600_000);
            stage.linger();
            stage.setWallClock(deadline.getTime());
        });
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

    /** The interrupt may come before the verdict, and just as the permit is taken for it. */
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

    private static void offersCompete(Stage stage, Queue<Integer> queue, int... offersByThread) {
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

    /** Threads update one key, and every other update removes it, so that its entry comes and goes. */
    private static void updatesCompete(Stage stage, String key, String neighbour, int... updatesByThread) {
        Map<String, Integer> map = new FairMap<>();
        if (!neighbour.equals(key)) {
            map.put(neighbour, 0);
        }
        int[] runs = {0};
        for (int updates : updatesByThread) {
            stage.thread(() -> {
                for (int i = 0; i < updates; i++) {
                    int[] place = {0};
                    stage.compete(() -> {
                        map.compute(key, (same, value) -> {
                            place[0] = runs[0];
                            if (place[0] == 0) {
                                stage.linger();
                            }
                            assertThat(runs[0]++).as("two threads inside").isEqualTo(place[0]);
                            return value == null ? 1 : null;
                        });
                        return place[0];
                    });
                }
            });
        }
        stage.atEnd(() -> assertThat(map.remove(key))
                .as("after an even number of updates")
                .isNull());
        stage.expectBound(0, place -> place);
    }

    /** A third thread may stand in line behind the update that goes out of order, and has to step over it. */
    private static void functionsNeedEachOthersKeys(Stage stage) {
        Map<Integer, Integer> map = new FairMap<>(Map.of(0, 0, 1, 0));
        int[] inside = {0, 0};
        int[] overlaps = {0};
        for (int own : new int[] {0, 1}) {
            stage.thread(() -> map.compute(own, (key, value) -> {
                inside[own]++;
                stage.linger();
                map.compute(1 - own, (other, found) -> overlaps[0] += inside[other]);
                inside[own]--;
                return value;
            }));
        }
        stage.thread(() -> map.compute(0, (key, value) -> {
            assertThat(inside[0]).as("two threads inside").isZero();
            return value;
        }));
        stage.atEnd(() -> {
            assertThat(overlaps[0]).as("overlaps").isLessThanOrEqualTo(1);
            map.clear();
        });
    }

    private static void functionNeedsARingThatNeedsItsKey(Stage stage) {
        Map<Integer, Integer> map = new FairMap<>(Map.of(0, 0));
        FairReference<Integer> reference = new FairReference<>(0);
        boolean[] inside = {false};
        stage.thread(() -> map.compute(0, (key, value) -> {
            inside[0] = true;
            stage.linger();
            reference.set(1);
            reference.set(2);
            inside[0] = false;
            return value;
        }));
        stage.thread(() -> reference.updateAndGet(count -> map.compute(0, (key, value) -> {
            assertThat(inside[0]).as("two threads inside").isFalse();
            return value;
        })));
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

    private static Script locked(FairLock lock, Script body) {
        return () -> {
            lock.lock();
            body.run();
            lock.unlock();
        };
    }

    private static boolean succeeds(Callable<Boolean> call) throws Exception {
        try {
            return call.call();
        } catch (InterruptedException e) {
            return false;
        }
    }

    private interface TimedEntry {
        boolean enter(long nanos) throws InterruptedException;
    }

    /** Threads that pass through a ring, a lock or one permit. It checks the bound, any exclusion, and a clean end. */
    private static final class Section {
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
                        if (i == 10) {
                            stage.skip(PauseScenes.OPENING / 4);
                        }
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
