package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.github.fairsync.core.FairSemaphore;
import java.lang.management.ManagementFactory;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

/** Neither side makes garbage here, so what a small used object allocates is what it keeps. */
class BlockingFootprintTest {
    @Test
    void aSmallUsedSemaphoreTakesAtMostTwiceTheJdksHeap() throws Exception {
        long jdk = bytesOf(() -> {
            Semaphore semaphore = new Semaphore(3, true);
            semaphore.acquire();
            semaphore.release();
            return semaphore;
        });
        long ours = bytesOf(() -> {
            FairSemaphore semaphore = new FairSemaphore(3);
            semaphore.acquire();
            semaphore.release();
            return semaphore;
        });
        assertThat(ours).isBetween(1L, 2 * jdk);
    }

    @Test
    void aSmallUsedBlockingQueueTakesAtMostFourTimesTheJdksHeap() throws Exception {
        long jdk = bytesOf(() -> used(new LinkedBlockingQueue<>()));
        assertThat(bytesOf(() -> used(new FairBlockingQueue<>()))).isBetween(1L, 4 * jdk);
    }

    private static Object used(BlockingQueue<String> queue) throws InterruptedException {
        for (int i = 0; i < 3; i++) {
            queue.put("element");
        }
        queue.take();
        return queue;
    }

    private static long bytesOf(Callable<Object> maker) throws Exception {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Object[] kept = new Object[1_000];
        maker.call();
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int i = 0; i < kept.length; i++) {
            kept[i] = maker.call();
        }
        long bytes = (threads.getCurrentThreadAllocatedBytes() - before) / kept.length;
        System.out.println(kept[0].getClass().getSimpleName() + " takes " + bytes + " bytes");
        return bytes;
    }
}
