package io.github.fairsync.stress.wakeups;

import static io.github.fairsync.stress.wakeups.Mutation.returning;
import static io.github.fairsync.stress.wakeups.Mutation.withoutCall;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.objectweb.asm.tree.ClassNode;

/** The search, on pauses. Every thread counts as busy, so that a scenario gets to a pause in a few steps. */
class PauseWakeUpTest extends WakeUpSearch {
    @Override
    ScheduledLoader loader(Consumer<ClassNode> mutation) {
        return new ScheduledLoader(mutation.andThen(returning("Activity", "isBusy", 1)::applyTo));
    }

    /** A pause has many times the steps of an operation. */
    @Override
    int affordableRound(Scenario scenario) {
        return AFFORDABLE_ROUND / 3;
    }

    @ParameterizedTest
    @EnumSource
    void everyScheduleKeepsThePromises(PauseScenario scenario) throws Exception {
        search(loader(type -> {}), scenario);
        assertThat(blockers).contains("Congestion");
    }

    static List<Arguments> lostWakeUps() {
        return List.of(
                arguments(withoutCall("Waiter", "pause", "gaveUp"), PauseScenario.LAST_SLEEPER_GIVES_UP),
                arguments(withoutCall("FairCondition", "sleep", "afterCall"), PauseScenario.LAST_SLEEPER_AWAITS),
                arguments(withoutCall("Congestion", "afterCall", "callBack"), PauseScenario.CONVOY_ENDS),
                arguments(withoutCall("Congestion", "pause", "callBack"), PauseScenario.CONVOY_ENDS),
                arguments(withoutCall("Congestion", "pause", "finishUnnoticed"), PauseScenario.LIMITS_HOLD));
    }

    static List<Arguments> brokenPromises() {
        return List.of(arguments(returning("Waiter", "pause", 1), PauseScenario.LIMITS_HOLD, "livelock"));
    }
}
