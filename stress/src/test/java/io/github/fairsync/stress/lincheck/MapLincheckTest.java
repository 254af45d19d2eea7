package io.github.fairsync.stress.lincheck;

import io.github.fairsync.collections.FairMap;
import io.github.fairsync.collections.nonblocking.HarrisHashMap;
import io.github.fairsync.core.Fairness;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.IntStream;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.jetbrains.lincheck.datastructures.Validate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MapLincheckTest {
    private static final int SCALE = Boolean.getBoolean("fairsync.thorough") ? 4 : 1;

    /** Four keys with one hash code. With the first two in the map, adding both others makes its index grow. */
    private static final Object[] COLLIDING = {"AaAa", "AaBB", "BBAa", "BBBB"};

    /** Five keys with different hash codes. With three in a fair map, adding both others makes its array grow. */
    private static final Object[] SPREAD = {0, 1, 2, 3, 4};

    /** Fourteen keys of one stripe, in the order of its list. The thirteenth to arrive splits it with an anchor. */
    private static final Object[] NEIGHBOURS = neighbours();

    @Test
    void theBareTableIsLinearizableAndObstructionFreeWithCollidingKeys() {
        options(CollidingModel.class, 8, 100).checkObstructionFreedom(true).check(BareColliding.class);
    }

    @Test
    void theBareTableIsLinearizableAndObstructionFreeAcrossAResize() {
        options(GrowingModel.class, 8, 100).checkObstructionFreedom(true).check(BareGrowing.class);
    }

    @Test
    void theFairMapIsLinearizableAcrossAResize() {
        waiting(SpreadModel.class).check(Strict.class);
    }

    @ParameterizedTest
    @ValueSource(classes = {OwnEffects.class, WrappedEffects.class})
    void functionsThatHaveEffectsRunOnceAndAlone(Class<?> subject) {
        waiting(EffectsModel.class).check(subject);
    }

    @ParameterizedTest
    @ValueSource(classes = {Bypass.class, Wrapped.class})
    void theFairMapIsLinearizableWithCollidingKeys(Class<?> policy) {
        waiting(CollidingModel.class).check(policy);
    }

    /** Cuts spinning short, and allows for a walk over all the stripes, which is a long loop but no hang. */
    private static ModelCheckingOptions waiting(Class<?> model) {
        return options(model, 3, 20).loopIterationsBeforeThreadSwitch(4).loopBound(1_000);
    }

    private static ModelCheckingOptions options(Class<?> model, int scenarios, int schedules) {
        return Scenarios.of(scenarios * SCALE, schedules * SCALE)
                .sequentialSpecification(model)
                .loopIterationsBeforeThreadSwitch(30); // or the walk that fills an index is taken for a spin lock
    }

    private static Object[] neighbours() {
        HarrisHashMap<Integer, Integer> table = new HarrisHashMap<>();
        IntStream.iterate(0, key -> key + 1)
                .filter(key -> table.stripeOf(key) == 0)
                .limit(14)
                .forEach(key -> table.put(key, key));
        return table.keySet().toArray();
    }

    /** Works on the four keys in the middle of an array. All the keys but two of those start in the map. */
    @Param(name = "key", gen = IntGen.class, conf = "0:3")
    @Param(name = "value", gen = IntGen.class, conf = "1:2")
    public abstract static class Operations {
        private final Map<Object, Integer> map;
        private final Object[] keys;
        private final int bystanders;

        Operations(Map<Object, Integer> map, Object[] all) {
            this.map = map;
            int first = all.length / 2 - 2;
            keys = Arrays.copyOfRange(all, first, first + 4);
            bystanders = all.length - keys.length;
            for (Object key : all) {
                if (key != keys[0] && key != keys[2]) {
                    map.put(key, 1);
                }
            }
        }

        @Operation
        public Integer get(@Param(name = "key") int key) {
            return map.get(keys[key]);
        }

        @Operation
        public Integer put(@Param(name = "key") int key, @Param(name = "value") int value) {
            return map.put(keys[key], value);
        }

        @Operation
        public Integer remove(@Param(name = "key") int key) {
            return map.remove(keys[key]);
        }

        @Operation
        public boolean removeIfEqual(@Param(name = "key") int key, @Param(name = "value") int value) {
            return map.remove(keys[key], value);
        }

        @Operation
        public Integer replace(@Param(name = "key") int key, @Param(name = "value") int value) {
            return map.replace(keys[key], value);
        }

        @Operation
        public Integer merge(@Param(name = "key") int key, @Param(name = "value") int value) {
            return map.merge(keys[key], value, (old, given) -> old.equals(given) ? null : (Integer) (old + given));
        }

        @Operation
        public Integer computeIfAbsent(@Param(name = "key") int key, @Param(name = "value") int value) {
            return map.computeIfAbsent(keys[key], same -> value);
        }

        @Validate
        public void theSizeIterationAndLookupsAgreeAtRest() {
            int found = bystanders;
            for (Object key : keys) {
                found += map.containsKey(key) ? 1 : 0;
            }
            int listed = 0;
            for (Object key : map.keySet()) {
                listed += map.containsKey(key) ? 1 : 0;
            }
            if (map.size() != found || listed != found) {
                throw new IllegalStateException("size " + map.size() + ", listed " + listed + ", found " + found);
            }
        }
    }

    public static final class CollidingModel extends Operations {
        public CollidingModel() {
            super(new HashMap<>(), COLLIDING);
        }
    }

    public static final class GrowingModel extends Operations {
        public GrowingModel() {
            super(new HashMap<>(), NEIGHBOURS);
        }
    }

    public static final class BareColliding extends Operations {
        public BareColliding() {
            super(new HarrisHashMap<>(), COLLIDING);
        }
    }

    public static final class BareGrowing extends Operations {
        public BareGrowing() {
            super(new HarrisHashMap<>(), NEIGHBOURS);
        }
    }

    public static final class Strict extends Operations {
        public Strict() {
            super(new FairMap<>(), SPREAD);
        }
    }

    public static final class SpreadModel extends Operations {
        public SpreadModel() {
            super(new HashMap<>(), SPREAD);
        }
    }

    public static final class Bypass extends Operations {
        public Bypass() {
            super(new FairMap<>(Fairness.bypass(2)), COLLIDING);
        }
    }

    public static final class Wrapped extends Operations {
        public Wrapped() {
            super(FairMap.wrap(new ConcurrentSkipListMap<>()), COLLIDING);
        }
    }

    /** Each function counts its run in a plain field of its key, so a second run or an overlap changes a result. */
    @Param(name = "key", gen = IntGen.class, conf = "0:1")
    public abstract static class Effects {
        private final Map<Object, Integer> map;
        private final int[] runs = new int[2];

        Effects(Map<Object, Integer> map) {
            this.map = map;
        }

        private Integer run(int key, Integer value) {
            return ++runs[key] + (value == null ? 0 : 10 * value);
        }

        @Operation
        public Integer compute(@Param(name = "key") int key) {
            return map.compute(COLLIDING[key], (same, value) -> run(key, value));
        }

        @Operation
        public Integer computeIfAbsent(@Param(name = "key") int key) {
            return map.computeIfAbsent(COLLIDING[key], same -> run(key, null));
        }

        @Operation
        public Integer computeIfPresent(@Param(name = "key") int key) {
            return map.computeIfPresent(COLLIDING[key], (same, value) -> run(key, value) % 2 == 0 ? null : value);
        }

        @Operation
        public Integer merge(@Param(name = "key") int key) {
            return map.merge(COLLIDING[key], 7, (value, given) -> run(key, value));
        }

        @Operation
        public Integer remove(@Param(name = "key") int key) {
            return map.remove(COLLIDING[key]);
        }
    }

    public static final class EffectsModel extends Effects {
        public EffectsModel() {
            super(new HashMap<>());
        }
    }

    public static final class OwnEffects extends Effects {
        public OwnEffects() {
            super(new FairMap<>());
        }
    }

    public static final class WrappedEffects extends Effects {
        public WrappedEffects() {
            super(FairMap.wrap(new ConcurrentSkipListMap<>()));
        }
    }
}
