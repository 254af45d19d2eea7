package io.github.fairsync.collections.nonblocking;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.testing.Actor;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HarrisHashMapTest {
    @Test
    void aSingleAttemptComparesByIdentity() {
        HarrisHashMap<String, List<Integer>> map = new HarrisHashMap<>();
        List<Integer> value = new ArrayList<>();
        assertThat(map.tryUpdate("a", value, List.of(1))).isFalse();
        assertThat(map.tryUpdate("a", null, null)).isTrue();
        assertThat(map.tryUpdate("a", null, value)).isTrue();
        assertThat(map.tryUpdate("a", null, List.of(1))).isFalse();
        assertThat(map.tryUpdate("a", new ArrayList<>(), null)).isFalse();
        assertThat(map).isEqualTo(Map.of("a", value));
        assertThat(map.tryUpdate("a", value, null)).isTrue();
        assertThat(map).isEmpty();
    }

    @Test
    void aMapThatIsNeverEmptyNeverSeemsSo() {
        Map<Integer, Integer> map = new HarrisHashMap<>();
        map.put(0, 0);
        Actor<Void> writer = Actor.run(() -> {
            for (int key = 1; key <= 500_000; key++) {
                map.put(key, key);
                map.remove(key - 1);
            }
        });
        int timesEmpty = 0;
        while (!writer.isDone()) {
            timesEmpty += map.isEmpty() ? 1 : 0;
        }
        writer.join();
        assertThat(timesEmpty).isZero();
    }

    @Test
    void updatesInOtherStripesNeverSpoilAnAttempt() {
        HarrisHashMap<Integer, Integer> map = new HarrisHashMap<>();
        Actor.runAll(
                map.stripes(),
                stripe -> IntStream.range(0, 200_000)
                        .filter(key -> map.stripeOf(key) == stripe)
                        .boxed()
                        .forEach(key -> assertThat(map.tryUpdate(key, null, key)
                                        && (key % 2 == 0 || map.tryUpdate(key, key, null)))
                                .isTrue()));
        assertThat(map).hasSize(100_000);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 31, 1_000, 1 << 10, 1 << 16})
    void evenlySpacedKeysSpreadOverTheStripes(int stride) {
        HarrisHashMap<Integer, Integer> map = new HarrisHashMap<>();
        int[] counts = new int[map.stripes()];
        IntStream.range(0, 1_000 * counts.length).forEach(index -> counts[map.stripeOf(index * stride)]++);
        assertThat(IntStream.of(counts)).allMatch(count -> count > 850 && count < 1_150);
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 10_000, 300_000})
    void aSearchStartsAFewNodesFromItsKeyAtAnySize(int size) {
        IndexedChain chain = new IndexedChain(0);
        int[] orders = new SplittableRandom(size)
                .ints(size, 0, 1 << IndexedChain.ORDER_BITS)
                .toArray();
        IntUnaryOperator steps = order -> {
            int passed = 0;
            for (HarrisNode node = chain.start(order); node != null && node.order < order; node = node.next) {
                passed++;
            }
            return passed;
        };
        IntStream.of(orders).forEach(order -> chain.exchange(order, order, null, order));
        assertThat(IntStream.of(orders).map(steps).average().orElseThrow()).isLessThan(2);
        assertThat(IntStream.of(orders)
                        .filter(order -> chain.shortcut(order, order) != null)
                        .count())
                .isGreaterThan(size * 6L / 10);

        IntStream.of(orders).skip(size / 10).forEach(order -> chain.exchange(order, order, HarrisChain.ANY, null));
        assertThat(IntStream.of(orders).map(steps).average().orElseThrow()).isLessThan(2);
    }

    @Test
    void aRemovalThatStallsAcrossTheFirstGrowthCostsNoAnchors() {
        IndexedChain chain = new IndexedChain(4_096);
        HarrisNode marker = new HarrisNode(5, null, null, null);
        HarrisNode dead = new HarrisNode(5, "removed", null, marker);
        HarrisNode inserted = new HarrisNode(1, "inserted", 1, dead);
        chain.head.next = inserted;
        chain.exchange(0, "grows", null, 1);
        int groups = 4_096 / 16;
        assertThat(IntStream.range(1, groups).map(group -> (1 << IndexedChain.ORDER_BITS) / groups * group))
                .allMatch(boundary -> chain.start(boundary).order == boundary);
    }

    @Test
    void keepsNoRemovedKeyOrReplacedValueAlive() {
        HarrisHashMap<Object, Object> map = new HarrisHashMap<>();
        List<WeakReference<Object>> dropped = new ArrayList<>();
        for (int i = 0; i < 5_000; i++) {
            Object key = new Object();
            Object value = new Object();
            map.put(key, value);
            map.put(key, i);
            dropped.add(new WeakReference<>(value));
            if (i % 2 == 1) {
                dropped.add(new WeakReference<>(key));
            }
        }
        map.values().removeIf(value -> (Integer) value % 2 == 1);
        Actor.awaitTrue("all are collected", () -> {
            System.gc();
            return dropped.stream().allMatch(reference -> reference.refersTo(null));
        });
        assertThat(map).hasSize(2_500);
    }
}
