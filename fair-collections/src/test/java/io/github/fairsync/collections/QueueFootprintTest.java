package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class QueueFootprintTest {
    @Test
    void aSmallUsedQueueOrStackTakesAtMostFourTimesTheHeap() {
        assertThat(bytesToMakeAndUse(FairQueue::new))
                .isLessThanOrEqualTo(4 * bytesToMakeAndUse(ConcurrentLinkedQueue::new));
        assertThat(bytesToMakeAndUse(FairStack::new))
                .isLessThanOrEqualTo(4 * bytesToMakeAndUse(ConcurrentLinkedDeque::new));
    }

    /** All that is allocated, which is no less than what is kept. */
    private static long bytesToMakeAndUse(Supplier<Queue<Integer>> factory) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Object[] kept = new Object[100];
        long least = Long.MAX_VALUE;
        for (int i = 0; i < kept.length; i++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            Queue<Integer> queue = factory.get();
            for (int element = 0; element < 3; element++) {
                queue.add(element);
            }
            queue.peek();
            kept[i] = queue;
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        assertThat(kept).doesNotContainNull();
        return least;
    }
}
