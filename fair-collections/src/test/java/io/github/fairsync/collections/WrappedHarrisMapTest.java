package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.fairsync.collections.nonblocking.HarrisHashMap;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.testing.Streams;
import java.io.NotSerializableException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The fair map that is lock-free underneath. */
class WrappedHarrisMapTest extends FairMapContract {
    @Override
    <K, V> ConcurrentMap<K, V> newMap() {
        return FairMap.wrap(new HarrisHashMap<>());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void updatesOfDifferentKeysKeepTheBound(int k) {
        List<BiConsumer<Map<Integer, Integer>, Integer>> updates =
                List.of((map, key) -> map.put(key, 1), (map, key) -> map.merge(key, 1, Integer::sum), Map::remove);
        for (BiConsumer<Map<Integer, Integer>, Integer> update : updates) {
            Ring ring = Ring.create(Fairness.bypass(k));
            Map<Integer, Integer> map = FairMap.wrap(new HarrisHashMap<>(), ring);
            IntStream.range(0, 20).forEach(key -> map.put(key, 0));
            AtomicInteger next = new AtomicInteger();
            assertThat(StalledMember.callsPast(ring, () -> update.accept(map, next.getAndIncrement())))
                    .isEqualTo(k);
        }
    }

    @Test
    void isNotSerializableButACopyOfItIs() throws Exception {
        Map<String, Integer> map = newMap();
        map.put("a", 1);
        assertThatThrownBy(() -> Streams.write(map)).isInstanceOf(NotSerializableException.class);
        assertThat(Streams.copy(new FairMap<>(map))).isEqualTo(map);
    }
}
