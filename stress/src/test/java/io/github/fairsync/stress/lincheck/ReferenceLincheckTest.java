package io.github.fairsync.stress.lincheck;

import io.github.fairsync.core.FairReference;
import io.github.fairsync.core.Fairness;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReferenceLincheckTest {
    private static final int SCALE = Boolean.getBoolean("fairsync.thorough") ? 4 : 1;

    @ParameterizedTest
    @ValueSource(classes = {Strict.class, OnContention.class})
    void isLinearizable(Class<?> policy) {
        Scenarios.of(3 * SCALE, 60 * SCALE).actorsAfter(1).check(policy);
    }

    /** The values stay small, so that equal ones are the same object. */
    @Param(name = "value", gen = IntGen.class, conf = "0:2")
    public abstract static class Operations {
        private final FairReference<Integer> reference;

        Operations(Fairness fairness) {
            reference = new FairReference<>(0, fairness);
        }

        @Operation
        public int get() {
            return reference.get();
        }

        @Operation
        public int getAndSet(@Param(name = "value") int value) {
            return reference.getAndSet(value);
        }

        @Operation
        public int compareAndExchange(@Param(name = "value") int expected, @Param(name = "value") int value) {
            return reference.compareAndExchange(expected, value);
        }

        @Operation
        public int increment() {
            return reference.updateAndGet(value -> value + 1);
        }
    }

    public static final class Strict extends Operations {
        public Strict() {
            super(Fairness.strict());
        }
    }

    public static final class OnContention extends Operations {
        public OnContention() {
            super(Fairness.onContention());
        }
    }
}
