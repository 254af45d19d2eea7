package io.github.fairsync.stress.lincheck;

import io.github.fairsync.collections.FairBlockingQueue;
import io.github.fairsync.collections.FairWorkQueue;
import io.github.fairsync.core.Fairness;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The queue has two slots and starts half full. Calls that wait for room or an element are the wake-up search's. */
class BlockingQueueLincheckTest {
    private static final int SCALE = Boolean.getBoolean("fairsync.thorough") ? 3 : 1;
    private static final int CAPACITY = 2;

    @ParameterizedTest
    @ValueSource(classes = {Strict.class, Bypass.class})
    void isLinearizable(Class<?> policy) {
        check(policy, Sequential.class);
    }

    /** Its specification is itself on one thread, which the tests of its order pin down. */
    @Test
    void aQueueWithLanesIsLinearizable() {
        check(Lanes.class, Lanes.class);
    }

    private static void check(Class<?> policy, Class<?> specification) {
        Scenarios.of(10 * SCALE, 40 * SCALE)
                .sequentialSpecification(specification)
                .loopBound(1_000) // or a waiter's spin is taken for a livelock
                .check(policy);
    }

    @Param(name = "element", gen = IntGen.class, conf = "1:2")
    public abstract static class Operations {
        private final BlockingQueue<Integer> queue;

        Operations(BlockingQueue<Integer> queue) {
            this.queue = queue;
            queue.add(1);
        }

        @Operation
        public boolean offer(@Param(name = "element") int element) {
            return queue.offer(element);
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
        public int size() {
            return queue.size();
        }

        @Operation
        public boolean remove(@Param(name = "element") int element) {
            return queue.remove(element);
        }

        @Operation
        public boolean contains(@Param(name = "element") int element) {
            return queue.contains(element);
        }

        @Operation
        public List<Integer> drainTo() {
            List<Integer> drained = new ArrayList<>();
            queue.drainTo(drained);
            return drained;
        }

        @Operation
        public List<Object> toArray() {
            return List.of(queue.toArray());
        }
    }

    public static final class Sequential extends Operations {
        public Sequential() {
            super(new ArrayBlockingQueue<>(CAPACITY));
        }
    }

    public static final class Strict extends Operations {
        public Strict() {
            super(new FairBlockingQueue<>(CAPACITY));
        }
    }

    public static final class Lanes extends Operations {
        public Lanes() {
            super(FairWorkQueue.<Integer>builder()
                    .key(element -> element)
                    .capacity(CAPACITY + 1)
                    .capacityPerKey(CAPACITY)
                    .build());
        }
    }

    public static final class Bypass extends Operations {
        public Bypass() {
            super(new FairBlockingQueue<>(CAPACITY, Fairness.bypass(2)));
        }
    }
}
