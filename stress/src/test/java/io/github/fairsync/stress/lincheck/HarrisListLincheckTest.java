package io.github.fairsync.stress.lincheck;

import static io.github.fairsync.stress.lincheck.HarrisUnderRingLincheckTest.call;
import static io.github.fairsync.stress.lincheck.HarrisUnderRingLincheckTest.race;

import io.github.fairsync.collections.nonblocking.HarrisList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.jetbrains.lincheck.datastructures.Validate;
import org.junit.jupiter.api.Test;

class HarrisListLincheckTest {
    private static final int SCALE = Boolean.getBoolean("fairsync.thorough") ? 4 : 1;

    @Test
    void isLinearizableAndObstructionFree() {
        Scenarios.of(12 * SCALE, 150 * SCALE)
                .sequentialSpecification(Sequential.class)
                .checkObstructionFreedom(true)
                .check(Bare.class);
    }

    @Test
    void isEmptyAndClearAreLinearizable() {
        Class<?> list = Bare.class;
        Actor validation = call(list, "theSizeIsExactAtRest");
        Scenarios.of(0, 300)
                .addCustomScenario(race(
                        List.of(call(list, "add", 2)),
                        List.of(call(list, "clear"), call(list, "isEmpty"), call(list, "contains", 2)),
                        validation))
                .addCustomScenario(race(
                        List.of(call(list, "clear"), call(list, "add", 2), call(list, "contains", 2)),
                        List.of(call(list, "isEmpty"), call(list, "add", 4), call(list, "contains", 4)),
                        validation))
                .addCustomScenario(race(
                        List.of(call(list, "clear"), call(list, "add", 2)),
                        List.of(
                                call(list, "isEmpty"),
                                call(list, "contains", 1),
                                call(list, "isEmpty"),
                                call(list, "contains", 2)),
                        validation))
                .sequentialSpecification(Sequential.class)
                .check(list);
    }

    @Param(name = "element", gen = IntGen.class, conf = "1:4")
    public abstract static class Operations {
        private final Set<Integer> set;

        Operations(Set<Integer> set) {
            this.set = set;
            set.addAll(List.of(1, 3));
        }

        @Operation
        public boolean add(@Param(name = "element") int element) {
            return set.add(element);
        }

        @Operation
        public boolean remove(@Param(name = "element") int element) {
            return set.remove(element);
        }

        @Operation
        public boolean contains(@Param(name = "element") int element) {
            return set.contains(element);
        }

        public boolean isEmpty() {
            return set.isEmpty();
        }

        /** Only some scenarios call it, since a {@code FairSet}'s is not atomic. */
        public void clear() {
            set.clear();
        }

        @Validate
        public void theSizeIsExactAtRest() {
            int count = set.toArray().length;
            if (set.size() != count) {
                throw new IllegalStateException("the size is " + set.size() + ", not " + count);
            }
        }
    }

    public static final class Sequential extends Operations {
        public Sequential() {
            super(new TreeSet<>());
        }
    }

    public static final class Bare extends Operations {
        public Bare() {
            super(new HarrisList<Integer>(Comparator.naturalOrder()));
        }
    }
}
