package io.github.fairsync.stress.wakeups;

import static io.github.fairsync.stress.wakeups.Scenes.offersCompete;
import static io.github.fairsync.stress.wakeups.Scenes.succeeds;
import static io.github.fairsync.stress.wakeups.Stage.HASTY;
import static io.github.fairsync.stress.wakeups.Stage.PATIENT;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.core.FairLock;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.ring.WordRing;
import io.github.fairsync.stress.wakeups.Scenes.Section;
import io.github.fairsync.testing.Actor.Script;
import java.util.Date;
import java.util.concurrent.locks.Condition;
import java.util.function.Consumer;

/** The scenarios of rings and locks. */
@SuppressWarnings({"ImmutableEnumChecker", "LockNotBeforeTry", "WaitNotInLoop"})
public enum LockScenario implements Scenario {
    RING(stage -> Section.ring(stage, 1).passes(2).passes(1).passes(1)),
    RING_WITH_BYPASS(stage -> Section.ring(stage, 2).passes(3).passes(1).timesOut()),
    RING_WITH_TIME_OUT(stage -> Section.ring(stage, 1).passes(2).timesOut().waitsPatiently()),
    RING_WHOSE_CLOSED_GROUP_GIVES_UP(LockScenario::lastOfAClosedGroupGivesUp),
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
    CONDITION_BEHIND_A_TIME_OUT(LockScenario::signalledThreadQueuesBehindTimeOut),
    CONDITION_WITH_TWO_TIME_OUTS(LockScenario::newcomerJoinsAsTwoGiveUp),
    CONDITION_BY_THE_WALL_CLOCK(LockScenario::wallClockIsSet),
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
    READ_WRITE_WITH_A_READER_THAT_COMES_AGAIN(stage -> new ReadWriteScenes(stage, 1).readsAsAWriterComesAndGoes()),
    READ_WRITE_BEHIND_A_TIME_OUT(stage -> new ReadWriteScenes(stage, 1).writerGivesUpBetweenReaders()),
    READ_WRITE_WITH_INTERRUPT(
            stage -> new ReadWriteScenes(stage, 1).interruptsAReader().reads(1)),
    READ_WRITE_WITH_A_DOWNGRADE(
            stage -> new ReadWriteScenes(stage, 1).downgrades().rereads().triesToWrite(PATIENT)),
    READ_WRITE_WITH_A_CONDITION(
            stage -> new ReadWriteScenes(stage, 1).awaitsWhileReading().rereads()),
    QUEUE(stage -> offersCompete(stage, new FairQueue<>(), 2, 1, 1)),
    // Too long for a systematic search, and long enough to reach a pause or to use up a doorway's attempts.
    CONVOY_IN_A_RING(stage -> Section.ring(stage, 1).convoy()),
    CONVOY_AT_A_LOCK(stage -> Section.lock(stage, 1).convoy()),
    CONVOY_AT_A_READ_WRITE_LOCK(stage -> new ReadWriteScenes(stage, 1).convoy()),
    LONG_QUEUE_ON_CONTENTION(stage -> offersCompete(stage, new FairQueue<>(Fairness.onContention()), 20, 20, 20));

    private final Consumer<Stage> script;

    LockScenario(Consumer<Stage> script) {
        this.script = script;
    }

    @Override
    public void accept(Stage stage) {
        script.accept(stage);
    }

    /** A waiter is slow to give up. Meanwhile its group gets in and closes on it, and a newcomer sleeps behind it. */
    private static void lastOfAClosedGroupGivesUp(Stage stage) {
        WordRing ring = new WordRing(Fairness.strict());
        long seen = ring.arrive();
        ring.enter();
        ring.exit();
        stage.thread(() -> ring.giveUp(seen));
        stage.thread(() -> ring.run(() -> {}));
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

    private static Script locked(FairLock lock, Script body) {
        return () -> {
            lock.lock();
            body.run();
            lock.unlock();
        };
    }
}
