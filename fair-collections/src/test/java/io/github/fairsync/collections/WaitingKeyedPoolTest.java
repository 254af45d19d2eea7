package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.ThreadPoolExecutor;
import org.junit.jupiter.api.Test;

/** A keyed pool that waits when a lane is full behaves, for one key, as a bounded pool does. */
class WaitingKeyedPoolTest extends FairExecutorsTest {
    @Override
    ThreadPoolExecutor newBoundedPool(int threads, int capacity) {
        return FairExecutors.newKeyedThreadPool(
                threads,
                KeyedThreadPool.options()
                        .capacity(capacity)
                        .capacityPerKey(capacity)
                        .workersPerKey(threads)
                        .waitWhenFull());
    }

    /** Every task passes the queue, so here the maximum is not used at all. */
    @Test
    @Override
    void aRaisedMaximumIsUsedOnlyForASubmitterThatDoesNotWait() {
        pool.setMaximumPoolSize(2);
        pool.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
        fillThePool();
        Thread.currentThread().interrupt();
        pool.execute(() -> {});
        assertThat(Thread.interrupted()).isTrue();
        assertThat(pool.getLargestPoolSize()).isOne();
    }
}
