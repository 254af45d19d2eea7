package io.github.fairsync.stress.soak;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * All lanes add to a few shared counters, whose sum is known. Each lane also has keys of its own, on which the map must
 * answer as a HashMap does. Those keys change every round, so that a removed entry that stays reachable adds up.
 */
final class MapDrill implements Drill {
    private static final int COUNTERS = 4;
    private static final int OWN_KEYS = 64;

    private final ConcurrentMap<Long, Long> map;
    private final LongAdder increments = new LongAdder();
    private final List<Map<Long, Long>> models = new ArrayList<>();
    private long firstOwnKey = COUNTERS;

    MapDrill(ConcurrentMap<Long, Long> map) {
        this.map = map;
        for (int lane = 0; lane < Lane.MOST; lane++) {
            models.add(new HashMap<>());
        }
        for (long counter = 0; counter < COUNTERS; counter++) {
            map.put(counter, 0L);
        }
    }

    @Override
    public void step(Lane lane) {
        increment(lane, (long) lane.pick(COUNTERS));
        Long key = firstOwnKey + (long) lane.pick(OWN_KEYS) * Lane.MOST + lane.number();
        Function<Map<Long, Long>, @Nullable Object> operation = operation(lane, key, (long) lane.pick(3));
        Object actual = lane.<@Nullable Object>call(() -> operation.apply(map));
        Drill.check(
                Objects.equals(actual, operation.apply(models.get(lane.number()))),
                "lost or duplicated an entry: the map and its model differ");
        if (lane.oneIn(4_096)) {
            long counters = map.keySet().stream().filter(any -> any < COUNTERS).count();
            Drill.checkCount(counters, COUNTERS, "keys in an iteration");
        }
    }

    @Override
    public void audit() {
        for (Map<Long, Long> model : models) {
            model.forEach((key, value) -> Drill.check(map.remove(key, value), "lost an entry"));
            model.clear();
        }
        Drill.checkCount(map.size(), COUNTERS, "entries");
        Drill.checkCount(map.values().stream().mapToLong(count -> count).sum(), increments.sum(), "increments");
        firstOwnKey += (long) OWN_KEYS * Lane.MOST;
    }

    private void increment(Lane lane, Long counter) {
        if (lane.oneIn(3)) {
            Long seen = Objects.requireNonNull(map.get(counter), "lost a counter");
            if (!map.replace(counter, seen, seen + 1)) {
                return;
            }
        } else if (lane.oneIn(2)) {
            lane.run(() -> map.merge(counter, 1L, Long::sum));
        } else {
            map.computeIfPresent(counter, (key, count) -> {
                lane.dawdle();
                return count + 1;
            });
        }
        increments.increment();
    }

    private static Function<Map<Long, Long>, @Nullable Object> operation(Lane lane, Long key, Long value) {
        return switch (lane.pick(8)) {
            case 0 -> target -> target.put(key, value);
            case 1 -> target -> target.putIfAbsent(key, value);
            case 2 -> target -> target.computeIfAbsent(key, absent -> value);
            case 3 -> target -> target.compute(key, (same, old) -> value.equals(old) ? null : value);
            case 4 -> target -> target.replace(key, value);
            case 5 -> target -> target.remove(key);
            case 6 -> target -> target.remove(key, value);
            default -> target -> target.get(key);
        };
    }
}
