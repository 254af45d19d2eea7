package io.github.fairsync.stress.lincheck;

import java.util.List;
import java.util.Queue;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.jetbrains.lincheck.datastructures.Validate;

/** The operations of a queue or stack that any thread may call. A subclass gives the queue, and may add more. */
@Param(name = "element", gen = IntGen.class, conf = "1:3")
public abstract class QueueOperations {
    final Queue<Integer> queue;

    /** The queue starts with elements, so that polls and removals have something to fight over. */
    QueueOperations(Queue<Integer> queue, Integer... first) {
        this.queue = queue;
        queue.addAll(List.of(first));
    }

    /** Scenarios of three threads that make two calls each. */
    static ModelCheckingOptions options(Class<?> sequential, int scenarios, int schedules) {
        return Scenarios.of(scenarios, schedules)
                .sequentialSpecification(sequential)
                .actorsBefore(1);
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
    public boolean isEmpty() {
        return queue.isEmpty();
    }

    /** Adds what a linked queue or stack can do besides. */
    @Param(name = "element", gen = IntGen.class, conf = "1:3")
    public abstract static class Linked extends QueueOperations {
        Linked(Queue<Integer> queue, Integer... first) {
            super(queue, first);
        }

        @Operation
        public boolean addAll(@Param(name = "element") int element) {
            return queue.addAll(List.of(element, element + 1));
        }

        @Operation
        public boolean remove(@Param(name = "element") int element) {
            return queue.remove(element);
        }

        /** The size is an estimate while the queue changes, but must be exact afterwards. */
        @Validate
        public void theSizeIsExactAtRest() {
            int size = queue.size();
            int elements = queue.toArray().length;
            if (size != elements) {
                throw new IllegalStateException("the size is " + size + ", not " + elements);
            }
        }
    }
}
