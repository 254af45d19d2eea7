package io.github.fairsync.stress.lincheck;

import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.nonblocking.MichaelScottQueue;
import io.github.fairsync.core.Fairness;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.jetbrains.lincheck.datastructures.Validate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each queue starts with one element, so that polls and removals have something to fight over. */
class QueueLincheckTest {
    private static final int SCALE = Boolean.getBoolean("fairsync.thorough") ? 3 : 1;

    @Test
    void theBareQueueIsLinearizableAndObstructionFree() {
        options(15, 60).checkObstructionFreedom(true).check(Bare.class);
    }

    @ParameterizedTest
    @ValueSource(classes = {Strict.class, Bypass.class, OnContention.class})
    void theFairQueueIsLinearizable(Class<?> policy) {
        options(8, 50).check(policy);
    }

    private static ModelCheckingOptions options(int scenarios, int schedules) {
        return new ModelCheckingOptions()
                .sequentialSpecification(Sequential.class)
                .threads(3)
                .actorsBefore(1)
                .actorsPerThread(2)
                .actorsAfter(2)
                .iterations(scenarios * SCALE)
                .invocationsPerIteration(schedules * SCALE);
    }

    @Param(name = "element", gen = IntGen.class, conf = "1:2")
    public abstract static class Operations {
        private final Queue<Integer> queue;

        Operations(Queue<Integer> queue) {
            this.queue = queue;
            queue.add(1);
        }

        @Operation
        public boolean offer(@Param(name = "element") int element) {
            return queue.offer(element);
        }

        @Operation
        public boolean addAll() {
            return queue.addAll(List.of(2, 3));
        }

        @Operation
        public Integer poll() {
            return queue.poll();
        }

        @Operation
        public Integer peek() {
            return queue.peek();
        }

        @Operation
        public boolean isEmpty() {
            return queue.isEmpty();
        }

        @Operation
        public boolean remove(@Param(name = "element") int element) {
            return queue.remove(element);
        }

        /** The size is an estimate while the queue changes, but must be exact afterwards. */
        @Validate
        public void sizeIsExactAtRest() {
            int size = queue.size();
            int elements = queue.toArray().length;
            if (size != elements) {
                throw new IllegalStateException("size " + size + " with " + elements + " elements");
            }
        }
    }

    public static final class Sequential extends Operations {
        public Sequential() {
            super(new ArrayDeque<>());
        }
    }

    public static final class Bare extends Operations {
        public Bare() {
            super(new MichaelScottQueue<>());
        }
    }

    public static final class Strict extends Operations {
        public Strict() {
            super(new FairQueue<>());
        }
    }

    public static final class Bypass extends Operations {
        public Bypass() {
            super(new FairQueue<>(Fairness.bypass(2)));
        }
    }

    public static final class OnContention extends Operations {
        public OnContention() {
            super(new FairQueue<>(Fairness.onContention()));
        }
    }
}
