package io.github.fairsync.collections;

import static io.github.fairsync.collections.internal.lanes.LaneList.NO_KEY;

import io.github.fairsync.collections.internal.lanes.LaneList;
import io.github.fairsync.collections.internal.pool.SubmissionQueue;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadFactory;

/**
 * A pool whose submitters wait inside the {@code offer} that {@code execute} makes. Waiting in a rejection handler
 * would cost them a second doorway, and would skip the check for a racing shutdown that follows that {@code offer}. Any
 * thread may call any method.
 */
final class BoundedPool extends SubmissionPool {
    private final BlockingQueue<Runnable> queue;

    /** The handler that was set last. The superclass has one that calls it. */
    private volatile RejectedExecutionHandler handler = (task, pool) -> submissions.refuse(NO_KEY, task, this);

    BoundedPool(int threads, LaneList<Runnable> tasks, ThreadFactory factory) {
        super(threads, new SubmissionQueue(tasks, true), factory);
        queue = new FairBlockingQueue<>(tasks);
        super.setRejectedExecutionHandler((task, pool) -> reject(task, handler));
    }

    /** With one lane, other handlers need nothing of the queue, and tasks that run inside each other need the stack. */
    private void reject(Runnable task, RejectedExecutionHandler chosen) {
        if (SubmissionQueue.keepsRoom(chosen)) {
            submissions.reject(NO_KEY, task, chosen, this);
        } else {
            chosen.rejectedExecution(task, this);
        }
    }

    @Override
    public void setRejectedExecutionHandler(RejectedExecutionHandler handler) {
        this.handler = Objects.requireNonNull(handler, "handler");
    }

    @Override
    public RejectedExecutionHandler getRejectedExecutionHandler() {
        return handler;
    }

    /** Returns the queue itself, whose {@code offer} does not wait. */
    @Override
    public BlockingQueue<Runnable> getQueue() {
        return queue;
    }
}
