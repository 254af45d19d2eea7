package io.github.fairsync.stress.wakeups;

import static io.github.fairsync.stress.wakeups.Mutation.withoutCall;
import static io.github.fairsync.stress.wakeups.Mutation.withoutReturnAfter;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.EnumSource.Mode;

/** The search, on the semaphore and the blocking queue. */
class PermitWakeUpTest extends WakeUpSearch {
    @ParameterizedTest
    @EnumSource(mode = Mode.MATCH_NONE, names = "CONVOY_.*")
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void everyScheduleKeepsThePromises(PermitScenario scenario) throws Exception {
        search(SHIPPED, scenario);
        assertThat(blockers).isNotEmpty();
    }

    @ParameterizedTest
    @EnumSource(mode = Mode.MATCH_ALL, names = "CONVOY_.*")
    void threadsThatPauseComeBack(PermitScenario scenario) throws Exception {
        perform(SHIPPED.load(scenario), new Strategy.Seeded(RANDOM_SCHEDULES / 200));
        assertThat(blockers).contains("Congestion");
    }

    /** Tiring the server takes two preemptions, which chance seldom places right. */
    @Override
    int affordableRound(Scenario scenario) {
        return (scenario == PermitScenario.SEMAPHORE_WITH_A_TIRED_SERVER ? 5 : 1) * AFFORDABLE_ROUND;
    }

    static List<Arguments> lostWakeUps() {
        return List.of(
                arguments(withoutCall("Permits", "serveWaiters", "serve"), PermitScenario.SEMAPHORE),
                arguments(
                        withoutCall("PermitLine", "makePasses", "handOver"),
                        PermitScenario.SEMAPHORE_WITH_A_TIRED_SERVER),
                arguments(
                        withoutCall("PermitLine", "request", "finishUnnoticed"),
                        PermitScenario.SEMAPHORE_WITH_ENOUGH_FOR_ALL),
                arguments(
                        withoutCall("PermitFuture", "deliver", "giveBack"),
                        PermitScenario.SEMAPHORE_WITH_A_CANCELLED_FUTURE),
                arguments(
                        withoutCall("PermitLine", "giveBack", "serve"),
                        PermitScenario.SEMAPHORE_WITH_A_CANCELLED_FUTURE),
                arguments(
                        withoutCall("PermitLine", "handOver", "canTakeOver"),
                        PermitScenario.SEMAPHORE_WITH_A_FUTURE_AND_A_TIRED_SERVER),
                arguments(withoutCall("Gate", "exit", "serve"), PermitScenario.BLOCKING_QUEUE_HAND_OFF),
                arguments(withoutReturnAfter("Waiter", "pause", "asleep"), PermitScenario.SEMAPHORE),
                arguments(withoutCall("Waiter", "wake", "unpark"), PermitScenario.SEMAPHORE),
                arguments(withoutReturnAfter("Waiter", "pause", "asleep"), PermitScenario.BLOCKING_QUEUE_HAND_OFF),
                arguments(withoutCall("Waiter", "wake", "unpark"), PermitScenario.BLOCKING_QUEUE_HAND_OFF));
    }

    static List<Arguments> brokenPromises() {
        return List.of(
                arguments(withoutCall("Mutex", "attempt", "isEmpty"), PermitScenario.BLOCKING_QUEUE, "bypass"),
                arguments(withoutCall("Permits", "isLineInUse", "isEmpty"), PermitScenario.SEMAPHORE, "bypass"));
    }
}
