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

    /** Four keys of one list. The first and the third, which start absent, are neighbours in it. */
    private static final Object[] KEYS = keys();

    @Test
    void theSetIsLinearizable() {
        Class<?> set = RingedList.class;
        Scenarios.waiting(Scenarios.of(2 * SCALE, 40 * SCALE))
                .addCustomScenario(race(
                        List.of(call(set, "remove", 1), call(set, "add", 2)),
                        List.of(call(set, "remove", 1), call(set, "add", 2)),
                        call(set, "theSizeIsExactAtRest")))
                .sequentialSpecification(HarrisListLincheckTest.Sequential.class)
                .check(set);
    }

    @Test
    void theWrappedTableIsLinearizable() {
        Class<?> map = RingedTable.class;
        Scenarios.waiting(Scenarios.of(SCALE - 1, 400))
                .loopIterationsBeforeThreadSwitch(30) // or a walk along the list is taken for a spin lock
                .addCustomScenario(race(
                        List.of(call(map, "put", 0, 1)),
                        List.of(call(map, "put", 2, 1)),
                        call(map, "theSizeIterationAndLookupsAgreeAtRest")))
                .sequentialSpecification(SequentialTable.class)
                .check(map);
    }

    private static Object[] keys() {
        HarrisHashMap<Integer, Integer> table = new HarrisHashMap<>();
        Stream.iterate(0, key -> key + 1)
                .filter(key -> table.stripeOf(key) == 0)
                .limit(4)
                .forEach(key -> table.put(key, key));
        Object[] sorted = table.keySet().toArray();
        return new Object[] {sorted[1], sorted[0], sorted[2], sorted[3]};
    }

    static ExecutionScenario race(List<Actor> first, List<Actor> second, Actor validation) {
        return new ExecutionScenario(List.of(), List.of(first, second), List.of(), validation);
    }

    static Actor call(Class<?> subject, String name, Integer... arguments) {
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
            super(new HashMap<>(), KEYS);
        }
    }

    public static final class RingedTable extends MapLincheckTest.Operations {
        public RingedTable() {
            super(FairMap.wrap(new HarrisHashMap<>()), KEYS);
        }
    }
}
