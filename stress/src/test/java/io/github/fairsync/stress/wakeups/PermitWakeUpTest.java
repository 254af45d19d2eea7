package io.github.fairsync.stress.wakeups;

import static io.github.fairsync.stress.wakeups.Mutation.returning;
import static io.github.fairsync.stress.wakeups.Mutation.withoutCall;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.EnumSource.Mode;
import org.objectweb.asm.tree.ClassNode;

/** The search, on the semaphore and the blocking queue. */
class PermitWakeUpTest extends WakeUpSearch {
    private static final ScheduledLoader STAGED = new ScheduledLoader(StagedExecutor::install);

    @Override
    ScheduledLoader loader(Consumer<ClassNode> mutation) {
        return new ScheduledLoader(mutation.andThen(StagedExecutor::install));
    }

    @ParameterizedTest
    @EnumSource(mode = Mode.MATCH_NONE, names = "CONVOY_.*")
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void everyScheduleKeepsThePromises(PermitScenario scenario) throws Exception {
        search(STAGED, scenario);
        assertThat(blockers).isNotEmpty();
    }

    @ParameterizedTest
    @EnumSource(mode = Mode.MATCH_ALL, names = "CONVOY_.*")
    void threadsThatPauseComeBack(PermitScenario scenario) throws Exception {
        perform(STAGED.load(scenario), new Strategy.Seeded(RANDOM_SCHEDULES / 200));
        assertThat(blockers).contains("Congestion");
    }

    /** Tiring the server takes two preemptions, which chance seldom places right. */
    @Override
    int affordableRound(Scenario scenario) {
        return (scenario == PermitScenario.SEMAPHORE_WITH_A_TIRED_SERVER ? 5 : 1) * AFFORDABLE_ROUND;
    }

    static List<Arguments> lostWakeUps() {
        return List.of(
                arguments(withoutCall("PermitQueue", "afterRelease", "signalAfterRelease"), PermitScenario.SEMAPHORE),
                arguments(
                        returning("Synchronizer", "needsAnotherPass", 0), PermitScenario.SEMAPHORE_WITH_A_TIRED_SERVER),
                arguments(
                        withoutCall("Synchronizer", "arriveAndWait", "finishUnnoticed"),
                        PermitScenario.SEMAPHORE_WITH_ENOUGH_FOR_ALL),
                arguments(
                        withoutCall("Synchronizer", "carryOut", "leaveQueue"),
                        PermitScenario.SEMAPHORE_BEHIND_A_LARGE_REQUEST),
                arguments(
                        withoutCall("FutureRequest", "deliver", "giveBack"),
                        PermitScenario.SEMAPHORE_WITH_A_CANCELLED_FUTURE),
                arguments(
                        withoutCall("PermitQueue$OfFuture", "giveBack", "signalAfterRelease"),
                        PermitScenario.SEMAPHORE_WITH_A_CANCELLED_FUTURE),
                arguments(
                        withoutCall("BlockingBuffer$Producers", "supplyOtherEnd", "signal"),
                        PermitScenario.BLOCKING_QUEUE_HAND_OFF),
                arguments(withoutCall("Synchronizer", "post", "signal"), PermitScenario.SEMAPHORE_WHOSE_BACKLOG_ENDS),
                arguments(
                        withoutCall("PermitQueue", "serve", "putBack"),
                        PermitScenario.SEMAPHORE_WITH_A_TIME_OUT_UNDER_HELPING),
                arguments(
                        withoutCall("GuardedStep", "start", "releaseOnce"),
                        PermitScenario.SEMAPHORE_WITH_A_CANCELLED_STEP),
                arguments(withoutCall("Waiter", "wake", "unpark"), PermitScenario.SEMAPHORE),
                arguments(withoutCall("Waiter", "wake", "unpark"), PermitScenario.BLOCKING_QUEUE_HAND_OFF));
    }

    static List<Arguments> brokenPromises() {
        return List.of(
                arguments(
                        withoutCall("BlockingBuffer$End", "transfer", "isEmpty"),
                        PermitScenario.BLOCKING_QUEUE_WITH_A_WAITING_PUT,
                        "bypass"),
                arguments(withoutCall("Permits", "isQueueInUse", "isEmpty"), PermitScenario.SEMAPHORE, "bypass"));
    }
}
