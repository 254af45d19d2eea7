package io.github.fairsync.collections;

import io.github.fairsync.collections.internal.pool.PoolDispatcher;
import io.github.fairsync.collections.internal.pool.Settings;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ThreadFactory;

/** A pool whose tasks all share the lane that has no key, and whose submitters wait. Any thread may call any method. */
final class BoundedPool extends SubmissionPool {
    private final BlockingQueue<Runnable> queue = new FairBlockingQueue<>(dispatcher.commands());

    BoundedPool(int threads, Settings settings, ThreadFactory factory) {
        super(threads, new PoolDispatcher(settings, threads), factory);
    }

    @Override
    public BlockingQueue<Runnable> getQueue() {
        return queue;
    }
}
