package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import com.google.common.collect.testing.ConcurrentMapTestSuiteBuilder;
import com.google.common.collect.testing.TestStringMapGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.Feature;
import com.google.common.collect.testing.features.MapFeature;
import com.google.common.collect.testing.testers.CollectionAddAllTester;
import com.google.common.collect.testing.testers.CollectionAddTester;
import io.github.fairsync.testing.Actor;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Spliterator;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** The contract that every map here meets. A subclass says how to make an empty one. */
abstract class MapContract {
    abstract <K, V> ConcurrentMap<K, V> newMap();

    /** Features for guava-testlib beyond those that every map has. */
    List<Feature<?>> extraFeatures() {
        return List.of();
    }

    /** Whether the entry set has an {@code add}, as that of {@code ConcurrentHashMap} does and guava-testlib forbids. */
    boolean addsEntries() {
        return false;
    }

    private List<Method> testsToSkip() {
        return Stream.of(CollectionAddTester.class, CollectionAddAllTester.class)
                .flatMap(tester -> Stream.of(tester.getMethods()))
                .filter(test -> addsEntries() && test.getName().contains("_unsupported"))
                .toList();
    }

    @TestFactory
    DynamicNode guavaSuite() {
        return GuavaSuites.dynamic(ConcurrentMapTestSuiteBuilder.using(new TestStringMapGenerator() {
                    @Override
                    protected Map<String, String> create(Map.Entry<String, String>[] entries) {
                        Map<String, String> map = newMap();
                        for (Map.Entry<String, String> entry : entries) {
                            map.put(entry.getKey(), entry.getValue());
                        }
                        return map;
                    }
                })
                .named(getClass().getSimpleName())
                .withFeatures(
                        CollectionSize.ANY, MapFeature.GENERAL_PURPOSE, CollectionFeature.SUPPORTS_ITERATOR_REMOVE)
                .withFeatures(extraFeatures())
                .suppressing(testsToSkip())
                .createTestSuite());
    }

    @Test
    void refusesNullsAsConcurrentHashMapDoes() {
        ConcurrentMap<String, String> map = newMap();
        List<ThrowingCallable> calls = List.of(
                () -> map.get(null),
                () -> map.getOrDefault(null, "b"),
                () -> map.containsKey(null),
                () -> map.containsValue(null),
                () -> map.put(null, "b"),
                () -> map.put("a", null),
                () -> map.putIfAbsent("a", null),
                () -> map.remove(null),
                () -> map.remove(null, null),
                () -> map.replace("a", null),
                () -> map.replace("a", null, "b"),
                () -> map.replace("a", "b", null),
                () -> map.compute(null, (key, value) -> "b"),
                () -> map.compute("a", null),
                () -> map.computeIfAbsent(null, key -> "b"),
                () -> map.computeIfAbsent("a", null),
                () -> map.computeIfPresent("a", null),
                () -> map.merge("a", null, String::concat),
                () -> map.merge("a", "b", null),
                () -> map.replaceAll(null),
                () -> map.forEach(null),
                () -> map.putAll(null));
        calls.forEach(assertThatNullPointerException()::isThrownBy);
        map.put("a", "b");
        calls.forEach(assertThatNullPointerException()::isThrownBy);
        assertThatNullPointerException().isThrownBy(() -> map.replaceAll((key, value) -> null));
        assertThat(map.remove("a", null)).isFalse();
        assertThat(map).isEqualTo(Map.of("a", "b"));
    }

    @Test
    void theSpliteratorsAreConcurrentAndBindLate() {
        ConcurrentMap<Integer, Integer> map = newMap();
        for (Collection<?> view : List.of(map.keySet(), map.values(), map.entrySet())) {
            Spliterator<?> spliterator = view.spliterator();
            map.put(1, 1);
            assertThat(spliterator.characteristics() & (Spliterator.CONCURRENT | Spliterator.SIZED))
                    .isEqualTo(Spliterator.CONCURRENT);
            assertThat(spliterator.tryAdvance(element -> {})).isTrue();
            view.clear();
        }
    }

    @Test
    @SuppressWarnings("UndefinedEquals")
    void eachViewEqualsItself() {
        ConcurrentMap<Integer, Integer> map = newMap();
        map.put(1, 1);
        assertThat(map.values().equals(map.values())).isTrue();
        assertThat(map.keySet()).isSameAs(map.keySet());
        assertThat(map.entrySet()).isSameAs(map.entrySet());
    }

    @Test
    void aRemovalByValueSparesAKeyWhoseValueHasChanged() {
        ConcurrentMap<String, Integer> map = newMap();
        map.put("a", 1);
        assertThat(map.values().removeIf(value -> map.put("a", 2) != null)).isFalse();
        assertThat(map.entrySet().removeIf(entry -> map.put("a", 3) != null)).isFalse();
        assertThat(map).isEqualTo(Map.of("a", 3));
    }

    @Test
    void noMergeIsLostWhileTheMapGrows() {
        ConcurrentMap<Integer, Integer> map = newMap();
        Actor.runAll(4, thread -> {
            for (int key = 0; key < 10_000; key++) {
                map.merge(key, 1, Integer::sum);
            }
        });
        assertThat(map).hasSize(10_000);
        assertThat(map.values()).containsOnly(4);
    }

    @Test
    void keysThatStayAreSeenOnceWhileOthersComeAndGo() {
        ConcurrentMap<Integer, Integer> map = newMap();
        List<Integer> staying = IntStream.range(-100, 0).boxed().toList();
        staying.forEach(key -> map.put(key, key));
        AtomicInteger writers = new AtomicInteger(2);
        Actor.runAll(3, thread -> {
            if (thread == 2) {
                do {
                    assertThat(map.keySet().stream().filter(key -> key < 0).sorted())
                            .isEqualTo(staying);
                    assertThat(staying).allMatch(map::containsKey);
                } while (writers.get() > 0);
                return;
            }
            try {
                for (int key = thread; key < 20_000; key += 2) {
                    assertThat(map.put(key, key)).isNull();
                    if (key % 3 != 0) {
                        assertThat(map.remove(key)).isEqualTo(key);
                    }
                }
            } finally {
                writers.decrementAndGet();
            }
        });
        assertThat(new ArrayList<>(map.keySet())).hasSize(map.size()).hasSize(100 + 6_667);
    }
}
