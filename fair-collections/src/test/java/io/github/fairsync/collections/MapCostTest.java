package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.collections.nonblocking.HarrisHashMap;
import io.github.fairsync.testing.Fork;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a map costs, in calls of its keys' methods and in heap. */
class MapCostTest {
    @ParameterizedTest
    @ValueSource(ints = {2_000, 20_000})
    void comparableKeysWithOneHashCodeCostLogarithmicTime(int size) {
        for (Map<CountingKey, Integer> map :
                List.<Map<CountingKey, Integer>>of(new ConcurrentHashMap<>(), new FairMap<>())) {
            AtomicLong calls = new AtomicLong();
            IntStream.range(0, size).forEach(id -> map.put(new CountingKey(id, 7, calls), id));
            assertThat(IntStream.range(0, size).allMatch(id -> map.get(new CountingKey(id, 7, calls)) == id))
                    .isTrue();
            IntStream.range(0, size).forEach(id -> map.remove(new CountingKey(id, 7, calls)));
            assertThat(map).isEmpty();
            assertThat(calls.get() / (3.0 * size)).isLessThan(5 * Math.log(size) / Math.log(2));
        }
    }

    static Stream<Named<BiConsumer<Map<CountingKey, CountingKey>, List<CountingKey>>>> bulkCalls() {
        return Stream.of(
                Named.of("keySet().removeAll", (map, keys) -> map.keySet().removeAll(keys)),
                Named.of("keySet().retainAll", (map, keys) -> map.keySet().retainAll(new HashSet<>(keys))),
                Named.of(
                        "keySet().containsAll",
                        (map, keys) ->
                                assertThat(map.keySet().containsAll(keys)).isTrue()),
                Named.of("keySet().removeIf", (map, keys) -> map.keySet().removeIf(key -> key.id() % 2 == 0)),
                Named.of("values().removeAll", (map, keys) -> map.values().removeAll(new HashSet<>(keys))),
                Named.of("values().removeIf", (map, keys) -> map.values().removeIf(key -> key.id() % 2 == 0)),
                Named.of(
                        "entrySet().removeAll",
                        (map, keys) -> map.entrySet()
                                .removeAll(keys.stream()
                                        .map(key -> Map.entry(key, key))
                                        .toList())),
                Named.of(
                        "entrySet().retainAll", (map, keys) -> map.entrySet().retainAll(new HashMap<>(map).entrySet())),
                Named.of(
                        "equals",
                        (map, keys) ->
                                assertThat(map.equals(new HashMap<>(map))).isTrue()),
                Named.of("putAll", (map, keys) -> map.putAll(new FairMap<>(map))),
                Named.of("replaceAll", (map, keys) -> map.replaceAll((key, value) -> key)),
                Named.of("clear", (map, keys) -> map.clear()));
    }

    @ParameterizedTest
    @MethodSource("bulkCalls")
    void aBulkCallIsLinear(BiConsumer<Map<CountingKey, CountingKey>, List<CountingKey>> call) {
        for (int size : new int[] {1_000, 10_000}) {
            for (Map<CountingKey, CountingKey> map : List.<Map<CountingKey, CountingKey>>of(
                    new FairMap<>(), FairMap.wrap(new ConcurrentHashMap<>()), new HarrisHashMap<>())) {
                AtomicLong calls = new AtomicLong();
                List<CountingKey> keys = new ArrayList<>();
                for (int id = 0; id < size; id++) {
                    keys.add(new CountingKey(id, id, calls));
                    map.put(new CountingKey(id, id, calls), new CountingKey(id, id, calls));
                }
                calls.set(0);
                call.accept(map, keys);
                assertThat(calls.get()).isLessThan(12L * size);
            }
        }
    }

    @Test
    void theHeapIsNearThatOfConcurrentHashMap() throws Exception {
        List<Double> ratios = Fork.run(
                        List.of("-XX:+UseSerialGC", "-XX:-UseTLAB", "-XX:MarkSweepDeadRatio=0"), Heap.class)
                .lines()
                .map(Double::valueOf)
                .toList();
        assertThat(ratios.get(0)).as("three entries").isLessThan(2);
        assertThat(ratios.get(1)).as("cleared, against a full one").isLessThan(0.02);
        assertThat(ratios.subList(2, ratios.size())).as("large").isNotEmpty().allMatch(ratio -> ratio < 1.5);
    }

    static final class Heap {
        private static final Integer[] KEYS = IntStream.range(0, 50_000).boxed().toArray(Integer[]::new);

        public static void main(String[] arguments) {
            bytes(1, () -> filled(new FairMap<>(), 1));
            System.out.println(ratio(2_000, 3));
            System.out.println(bytes(4, Heap::cleared) / bytes(4, () -> filled(new FairMap<>(), KEYS.length)));
            for (int size : new int[] {24_000, 34_000, 48_000}) {
                System.out.println(ratio(2, size));
            }
        }

        private static double ratio(int copies, int size) {
            return bytes(copies, () -> filled(new FairMap<>(), size))
                    / bytes(copies, () -> filled(new ConcurrentHashMap<>(), size));
        }

        private static Map<Integer, Integer> filled(Map<Integer, Integer> map, int size) {
            for (int i = 0; i < size; i++) {
                map.computeIfAbsent(KEYS[i], key -> key);
            }
            map.keySet().forEach(key -> map.merge(key, key, (value, given) -> given));
            return map;
        }

        private static Map<Integer, Integer> cleared() {
            Map<Integer, Integer> map = filled(new FairMap<>(), KEYS.length);
            map.clear();
            return map;
        }

        private static double bytes(int copies, Supplier<Object> factory) {
            Object[] objects = new Object[copies];
            long before = used();
            Arrays.setAll(objects, index -> factory.get());
            try {
                return (used() - before) / (double) copies;
            } finally {
                Reference.reachabilityFence(objects);
            }
        }

        private static long used() {
            System.gc();
            return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
        }
    }
}
