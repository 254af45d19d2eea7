package io.github.fairsync.stress.wakeups;

import static io.github.fairsync.stress.wakeups.Mutation.withoutCall;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;

/** The search, on the work queue. */
class WorkQueueWakeUpTest extends WakeUpSearch {
    @ParameterizedTest
    @EnumSource
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void everyScheduleKeepsThePromises(WorkQueueScenario scenario) throws Exception {
        search(SHIPPED, scenario);
        assertThat(blockers).isNotEmpty();
    }

    static List<Arguments> lostWakeUps() {
        return List.of(
                arguments(withoutCall("Lanes", "serve", "callIfNeeded"), WorkQueueScenario.WORK_QUEUE_WITH_TWO_IDLE),
                arguments(
                        withoutCall("Lanes", "serve", "admitWaiting"),
                        WorkQueueScenario.WORK_QUEUE_WITH_PUTTER_TIME_OUT),
                arguments(withoutCall("Scheduler", "end", "place"), WorkQueueScenario.POOL_WITH_ONE_SLOT_FOR_A_KEY),
                arguments(withoutCall("PermitLanes", "serve", "grant"), WorkQueueScenario.KEYED_PERMIT_WITH_TIME_OUT));
    }

    static List<Arguments> brokenPromises() {
        return List.of(
                arguments(withoutCall("Synchronizer", "tryEnter", "isEmpty"), WorkQueueScenario.WORK_QUEUE, "bypass"),
                arguments(
                        withoutCall("Lanes", "serve", "lazySet"),
                        WorkQueueScenario.WORK_QUEUE_WITH_ITS_SIZE,
                        "the size"),
                arguments(
                        withoutCall("Lanes", "admit", "occupy"),
                        WorkQueueScenario.WORK_QUEUE_WITH_PUTTER_TIME_OUT,
                        "the room"));
    }
}
