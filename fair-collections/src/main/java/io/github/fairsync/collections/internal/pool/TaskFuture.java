package io.github.fairsync.collections.internal.pool;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A future that knows its task. So cancelling it frees the task's room, expiry can fail it, and a worker that waits for it
 * can have a {@link StandIn}.
 */
class TaskFuture<T extends @Nullable Object> extends FutureTask<T> {
    /** Its latest submission, until it is done. */
    volatile @Nullable Task task;

    TaskFuture(Callable<T> callable) {
        super(callable);
    }

    final void fail(Throwable failure) {
        setException(failure);
    }

    @Override
    protected void done() {
        Task last = task;
        task = null;
        if (last != null && isCancelled() && last.dispatcher.lanes.cancel(last)) {
            last.dispatcher.afterRemoval();
        }
    }

    @Override
    public final T get() throws InterruptedException, ExecutionException {
        StandIn standIn = isDone() ? null : StandIn.beginWait(List.of(this));
        try {
            return super.get();
        } finally {
            StandIn.endWait(standIn);
        }
    }

    @Override
    public final T get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        StandIn standIn = isDone() ? null : StandIn.beginWait(List.of(this));
        try {
            return super.get(timeout, unit);
        } finally {
            StandIn.endWait(standIn);
        }
    }
}
