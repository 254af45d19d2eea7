package io.github.fairsync.collections;

import java.util.concurrent.ThreadPoolExecutor;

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
}
