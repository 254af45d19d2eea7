package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import io.github.fairsync.collections.nonblocking.HarrisHashMap;
import io.github.fairsync.collections.nonblocking.HarrisList;
import io.github.fairsync.core.Fairness;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

/** Random sequences of calls, each checked against the JDK's sequential collection. */
class MapPropertiesTest {
    private static final Duration LIMIT = Duration.ofMinutes(1);

    /** A key that shares its hash code with {@code crowding - 1} others. */
    record Key(int id, int crowding) {
        @Override
        public int hashCode() {
            return id / crowding;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Key key && key.id == id && key.crowding == crowding;
        }
    }

    record Step(int kind, int id, int value) {
        Object applyTo(Map<Key, Integer> map, int crowding) {
            Key key = new Key(id, crowding);
            return switch (kind) {
                case 0 -> map.put(key, value);
                case 1 -> map.putIfAbsent(key, value);
                case 2 -> map.replace(key, value);
                case 3 -> map.replace(key, value, value + 1);
                case 4 -> map.remove(key);
                case 5 -> map.remove(key, value);
                case 6 -> map.merge(key, value, (old, given) -> old.equals(given) ? null : old + given);
                case 7 -> map.compute(key, (same, old) -> old == null ? (Integer) value : null);
                case 8 -> map.computeIfAbsent(key, same -> value == 0 ? null : value);
                case 9 -> map.computeIfPresent(key, (same, old) -> old + 1);
                case 10 -> map.keySet().removeIf(other -> other.id() % 16 == id % 16);
                case 11 -> fill(map, crowding);
                default -> map.get(key);
            };
        }

        /** Enough keys at once to make the table grow. */
        private Object fill(Map<Key, Integer> map, int crowding) {
            for (int other = id; other < id + 60; other++) {
                map.put(new Key(other, crowding), value);
            }
            return map.size();
        }
    }

    @Provide
    Arbitrary<List<Step>> steps() {
        return Combinators.combine(
                        Arbitraries.integers().between(0, 13),
                        Arbitraries.integers().between(0, 400),
                        Arbitraries.integers().between(0, 2))
                .as(Step::new)
                .list()
                .ofMinSize(50)
                .ofMaxSize(300);
    }

    @Property(seed = "4", tries = 60)
    void everyMapAgreesWithHashMap(
            @ForAll("steps") List<Step> steps,
            @ForAll @IntRange(min = 1, max = 20) int crowding,
            @ForAll @IntRange(max = 2_000) int expectedSize) {
        List<Map<Key, Integer>> maps = List.of(
                new HarrisHashMap<>(),
                new FairMap<>(expectedSize),
                new FairMap<>(Fairness.bypass(3)),
                new FairMap<>(Fairness.onContention()),
                FairMap.wrap(new ConcurrentHashMap<>()));
        assertTimeoutPreemptively(LIMIT, () -> {
            for (Map<Key, Integer> map : maps) {
                Map<Key, Integer> model = new HashMap<>();
                for (Step step : steps) {
                    assertThat(step.applyTo(map, crowding)).as("%s", step).isEqualTo(step.applyTo(model, crowding));
                }
                assertThat(model).isEqualTo(map);
                assertThat(map).isEqualTo(model);
                assertThat(new ArrayList<>(map.keySet())).hasSameSizeAs(model.keySet());
            }
        });
    }

    @Property(seed = "4", tries = 60)
    void harrisListAgreesWithTreeSet(@ForAll("steps") List<Step> steps) {
        Comparator<Integer> order = Comparator.comparing(number -> -(number % 40));
        Set<Integer> list = new HarrisList<>(order);
        Set<Integer> model = new TreeSet<>(order);
        assertTimeoutPreemptively(LIMIT, () -> {
            for (Step step : steps) {
                assertThat(applyTo(list, step)).as("%s", step).isEqualTo(applyTo(model, step));
            }
            assertThat(list).containsExactlyElementsOf(model).hasSameSizeAs(model);
        });
    }

    private static boolean applyTo(Set<Integer> set, Step step) {
        return switch (step.value()) {
            case 0 -> set.add(step.id());
            case 1 -> set.remove(step.id());
            default -> set.contains(step.id());
        };
    }
}
