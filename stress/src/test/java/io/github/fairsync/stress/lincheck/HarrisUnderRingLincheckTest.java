package io.github.fairsync.stress.lincheck;

import io.github.fairsync.collections.FairMap;
import io.github.fairsync.collections.FairSet;
import io.github.fairsync.collections.nonblocking.HarrisHashMap;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.stream.Stream;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.junit.jupiter.api.Test;

/** A few random scenarios seldom make two calls meet at one node, so each check also has a scenario in which they must. */
class HarrisUnderRingLincheckTest {
    private static final int SCALE = Boolean.getBoolean("fairsync.thorough") ? 4 : 1;

    /** Four keys with one hash code, which therefore share one list. */
    private static final Object[] COLLIDING = {"AaAa", "AaBB", "BBAa", "BBBB"};

    @Test
    void theSetIsLinearizable() {
        Class<?> set = RingedList.class;
        Scenarios.waiting(Scenarios.of(2 * SCALE, 40 * SCALE))
                .addCustomScenario(race(
                        List.of(call(set, "remove", 1), call(set, "add", 2)),
                        List.of(call(set, "remove", 1), call(set, "add", 2)),
                        call(set, "contains", 2)))
                .sequentialSpecification(HarrisListLincheckTest.Sequential.class)
                .check(set);
    }

    @Test
    void theWrappedTableIsLinearizable() {
        Class<?> map = RingedTable.class;
        Scenarios.waiting(Scenarios.of(SCALE, 40 * SCALE))
                .addCustomScenario(
                        race(List.of(call(map, "put", 0, 1)), List.of(call(map, "put", 2, 1)), call(map, "get", 0)))
                .sequentialSpecification(SequentialTable.class)
                .check(map);
    }

    private static ExecutionScenario race(List<Actor> first, List<Actor> second, Actor afterwards) {
        return new ExecutionScenario(List.of(), List.of(first, second), List.of(afterwards), null);
    }

    private static Actor call(Class<?> subject, String name, Integer... arguments) {
        Method method = Stream.of(subject.getMethods())
                .filter(each -> each.getName().equals(name))
                .findFirst()
                .orElseThrow();
        return new Actor(method, List.of(arguments));
    }

    public static final class RingedList extends HarrisListLincheckTest.Operations {
        public RingedList() {
            super(new FairSet<>());
        }
    }

    public static final class SequentialTable extends MapLincheckTest.Operations {
        public SequentialTable() {
            super(new HashMap<>(), COLLIDING);
        }
    }

    public static final class RingedTable extends MapLincheckTest.Operations {
        public RingedTable() {
            super(FairMap.wrap(new HarrisHashMap<>()), COLLIDING);
        }
    }
}
