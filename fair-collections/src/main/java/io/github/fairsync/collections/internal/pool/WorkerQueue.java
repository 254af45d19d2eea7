package io.github.fairsync.collections.internal.pool;

import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The queue that a pool's superclass is made with, and that no user sees. Workers take their tasks from it, and its size
 * says whether a pool that has shut down still needs them. Tasks come and go in all other ways through the dispatcher, so to
 * every other method it is both full and empty.
 */
final class WorkerQueue extends AbstractQueue<Runnable> implements BlockingQueue<Runnable> {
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
    public @Nullable Runnable poll() {
        return null;
    }

    @Override
    public @Nullable Runnable peek() {
        return null;
    }

    @Override
    public Iterator<Runnable> iterator() {
        return Collections.emptyIterator();
    }

    @Override
    public int drainTo(Collection<? super Runnable> target) {
        return 0;
    }

    @Override
    public int drainTo(Collection<? super Runnable> target, int most) {
        return 0;
    }

    @Override
    public int remainingCapacity() {
        return 0;
    }

    @Override
    public boolean offer(Runnable task) {
        return false;
    }

    @Override
    public boolean offer(Runnable task, long timeout, TimeUnit unit) {
        return false;
    }

    @Override
    public void put(Runnable task) {
        throw new UnsupportedOperationException("tasks enter through the dispatcher");
    }
}
