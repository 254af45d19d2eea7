package io.github.fairsync.stress.wakeups;

import static io.github.fairsync.stress.wakeups.Mutation.returning;
import static io.github.fairsync.stress.wakeups.Mutation.withoutCall;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.EnumSource.Mode;
import org.junit.jupiter.params.provider.MethodSource;
import org.objectweb.asm.tree.ClassNode;

/** The search, on pauses. Every thread counts as busy, so that a scenario gets to a pause in a few steps. */
class PauseWakeUpTest extends WakeUpSearch {
    private static final Mutation NO_WATCHER = returning("PauseQueue", "lacksWatcher", 0);

    @Override
    ScheduledLoader loader(Consumer<ClassNode> mutation) {
        return new ScheduledLoader(mutation.andThen(returning("Activity", "isBusy", 1)::applyTo));
    }

    /** A pause has many times the steps of an operation. */
    @Override
    int affordableRound(Scenario scenario) {
        return AFFORDABLE_ROUND / 3;
    }

    /** The watcher would make up for a lost call back, so these do without one. */
    @ParameterizedTest
    @EnumSource(mode = Mode.MATCH_NONE, names = "WATCHED_.*")
    void everyCallBackIsMadeAtOnce(PauseScenario scenario) throws Exception {
        search(loader(NO_WATCHER::applyTo), scenario);
        assertThat(blockers).contains("Congestion");
    }

    @ParameterizedTest
    @EnumSource(mode = Mode.MATCH_ALL, names = "WATCHED_.*")
    void theWatcherEndsAStandstill(PauseScenario scenario) throws Exception {
        search(loader(type -> {}), scenario);
        assertThat(blockers).contains("Congestion");
    }

    @ParameterizedTest
    @MethodSource
    void findsALostCallBack(Mutation mutation, PauseScenario scenario) {
        Consumer<ClassNode> unwatched = NO_WATCHER::applyTo;

        assertThatThrownBy(() -> search(loader(unwatched.andThen(mutation::applyTo)), scenario))
                .hasMessageContaining("lost wake-up");
    }

    static List<Arguments> findsALostCallBack() {
        return List.of(
                arguments(withoutCall("FairCondition", "sleep", "afterCall"), PauseScenario.LAST_SLEEPER_AWAITS),
                arguments(withoutCall("Congestion", "wokeAlone", "callBack"), PauseScenario.LAST_SLEEPER_GIVES_UP),
                arguments(withoutCall("Congestion", "afterCall", "callBack"), PauseScenario.CONVOY_ENDS),
                arguments(withoutCall("Congestion", "pause", "callBack"), PauseScenario.CONVOY_ENDS));
    }

    static List<Arguments> lostWakeUps() {
        return List.of(
                arguments(NO_WATCHER, PauseScenario.WATCHED_PRODUCERS_CONSUME),
                arguments(withoutCall("Congestion", "pause", "wake"), PauseScenario.WATCHED_STANDSTILL),
                arguments(withoutCall("Congestion", "pause", "finishUnnoticed"), PauseScenario.LIMITS_HOLD));
    }

    static List<Arguments> brokenPromises() {
        return List.of(
                arguments(returning("Waiter", "spinOrPark", 1), PauseScenario.LIMITS_HOLD, "to be between"),
                arguments(
                        withoutCall("PauseRules", "checkMovement", "writeOffSleepers"),
                        PauseScenario.WATCHED_STANDSTILL,
                        "livelock"));
    }
}
