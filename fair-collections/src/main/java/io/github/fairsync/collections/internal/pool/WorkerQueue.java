package io.github.fairsync.collections.internal.pool;

import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The queue that a pool's superclass is made with, and that no user sees. Workers take their tasks from it, and its size
 * says whether a pool that has shut down still needs them. Tasks come and go in all other ways through the dispatcher, so to
 * every other method it is both full and empty, as a synchronous queue is at which nobody waits.
 */
@SuppressWarnings("serial")
final class WorkerQueue extends SynchronousQueue<Runnable> {
    private final PoolDispatcher dispatcher;

    WorkerQueue(PoolDispatcher dispatcher) {
        this.dispatcher = dispatcher;
    }

    @Override
    @SuppressWarnings("NullAway") // a wait with no limit gets a task or throws
    public Runnable take() throws InterruptedException {
        return dispatcher.next(Waiter.FOREVER);
    }

    @Override
    public @Nullable Runnable poll(long timeout, TimeUnit unit) throws InterruptedException {
        return dispatcher.next(unit.toNanos(timeout));
    }

    @Override
    public int size() {
        return dispatcher.lanes.unstarted();
    }

    @Override
    public boolean isEmpty() {
        return size() == 0;
    }
}
