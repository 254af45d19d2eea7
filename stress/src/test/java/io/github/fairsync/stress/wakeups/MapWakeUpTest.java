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
import org.junit.jupiter.params.provider.EnumSource.Mode;

/** The search, on the map and the linked lists. */
class MapWakeUpTest extends WakeUpSearch {
    @ParameterizedTest
    @EnumSource(mode = Mode.MATCH_NONE, names = "LIST_.*")
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void everyScheduleKeepsThePromises(MapScenario scenario) throws Exception {
        search(SHIPPED, scenario);
        assertThat(blockers).isNotEmpty();
    }

    @ParameterizedTest
    @EnumSource(mode = Mode.MATCH_ALL, names = "LIST_.*")
    void everyScheduleKeepsAListAndItsSize(MapScenario scenario) throws Exception {
        search(SHIPPED, scenario);
    }

    static List<Arguments> lostWakeUps() {
        return List.of(
                arguments(withoutCall("Mutex", "release", "wake"), MapScenario.MAP_KEY),
                arguments(withoutCall("KeyLock", "unlock", "release"), MapScenario.MAP_PUTS),
                arguments(withoutCall("NestedWait", "publish", "wake"), MapScenario.MAP_CYCLE_THROUGH_A_RING),
                arguments(withoutCall("NestedWait", "isCalledOff", "publish"), MapScenario.MAP_CYCLE));
    }

    static List<Arguments> brokenPromises() {
        return List.of(
                arguments(withoutCall("KeyTable", "lock", "isWayClear"), MapScenario.MAP_KEY, "bypass"),
                arguments(withoutCall("KeyTable", "lock", "isWayClear"), MapScenario.MAP_PUTS, "bypass"),
                arguments(
                        withoutCall("KeyTable", "isClearFrom", "isIdle"), MapScenario.MAP_KEYS_THAT_COLLIDE, "bypass"));
    }
}
