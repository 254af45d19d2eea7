package io.github.fairsync.stress.wakeups;

import static io.github.fairsync.stress.wakeups.Mutation.withFalseFor;
import static io.github.fairsync.stress.wakeups.Mutation.withoutCall;
import static io.github.fairsync.stress.wakeups.Mutation.withoutReturnAfter;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.EnumSource.Mode;

/** The search, on rings and locks. */
class LockWakeUpTest extends WakeUpSearch {
    @ParameterizedTest
    @EnumSource(mode = Mode.MATCH_NONE, names = "(CONVOY|LONG|UNDERSTATED)_.*")
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void everyScheduleKeepsThePromises(LockScenario scenario) throws Exception {
        search(SHIPPED, scenario);
        assertThat(blockers).isNotEmpty();
    }

    @ParameterizedTest
    @EnumSource(mode = Mode.MATCH_ALL, names = "CONVOY_.*")
    void threadsThatPauseComeBack(LockScenario scenario) throws Exception {
        perform(SHIPPED.load(scenario), new Strategy.Seeded(RANDOM_SCHEDULES / 200));
        assertThat(blockers).contains("Congestion");
    }

    @Test
    void theWritersBoundIsReached() {
        assertThatThrownBy(() -> search(SHIPPED, LockScenario.UNDERSTATED_BOUND_OF_WRITERS))
                .hasMessageContaining("bypass");
    }

    @Test
    void attemptsInTheDoorwayKeepTheBound() throws Exception {
        perform(SHIPPED.load(LockScenario.LONG_QUEUE_ON_CONTENTION), new Strategy.Seeded(RANDOM_SCHEDULES / 5));
        assertThat(blockers).contains("EnqueueRing");
    }

    static List<Arguments> lostWakeUps() {
        return List.of(
                arguments(withoutCall("WordRing", "step", "wake"), LockScenario.RING),
                arguments(withoutCall("WordRing", "step", "wake"), LockScenario.RING_WHOSE_CLOSED_GROUP_GIVES_UP),
                arguments(withoutCall("WaitQueue", "cancel", "wake"), LockScenario.LOCK_WITH_TIME_OUT),
                arguments(withoutCall("WaitQueue", "cancel", "wake"), LockScenario.LOCK_WITH_INTERRUPT),
                arguments(withoutCall("WaitQueue", "add", "wake"), LockScenario.CONDITION_BEHIND_A_TIME_OUT),
                arguments(withoutCall("ReadSide", "dropHold", "wakeNextWriter"), LockScenario.READ_WRITE),
                arguments(withoutCall("WriteSide", "leave", "wakeFirst"), LockScenario.READ_WRITE_BEHIND_A_TIME_OUT),
                arguments(
                        withoutCall("WriteSide", "enqueue", "wakeFirst"),
                        LockScenario.READ_WRITE_WITH_A_WRITER_TIME_OUT),
                arguments(
                        withoutCall("ReadSide", "awaitEntry", "isFirst"),
                        LockScenario.READ_WRITE_WITH_A_READER_TIME_OUT),
                arguments(withoutReturnAfter("Waiter", "spinOrPark", "asleep"), LockScenario.RING),
                arguments(withoutCall("Waiter", "wake", "unpark"), LockScenario.RING),
                arguments(withoutReturnAfter("Waiter", "spinOrPark", "asleep"), LockScenario.LOCK),
                arguments(withoutCall("Waiter", "wake", "unpark"), LockScenario.LOCK),
                arguments(withoutReturnAfter("Waiter", "spinOrPark", "asleep"), LockScenario.CONDITION_WITH_TIME_OUT),
                arguments(withoutCall("Waiter", "wake", "unpark"), LockScenario.CONDITION_WITH_TIME_OUT));
    }

    static List<Arguments> brokenPromises() {
        return List.of(
                arguments(withoutCall("WordRing", "enter", "isEnabled"), LockScenario.RING, "bypass"),
                arguments(withoutCall("WordRing", "enter", "isEnabled"), LockScenario.QUEUE, "bypass"),
                arguments(withoutCall("Mutex", "attempt", "isEmpty"), LockScenario.LOCK_WITH_TURNS, "bypass"),
                arguments(withoutCall("Mutex", "hasWaitingThreads", "isEmpty"), LockScenario.READ_WRITE, "bypass"),
                arguments(
                        withoutCall("ReadSide", "lock", "isHeldByCurrentThread"),
                        LockScenario.READ_WRITE_WITH_A_DOWNGRADE,
                        "company"),
                arguments(
                        withFalseFor("PhaseWord", "letIn", "isWriting"),
                        LockScenario.READ_WRITE_WITH_A_READER_THAT_COMES_AGAIN,
                        "company"),
                arguments(withoutCall("Mutex", "take", "compareAndSet"), LockScenario.LOCK, "two threads inside"));
    }
}
