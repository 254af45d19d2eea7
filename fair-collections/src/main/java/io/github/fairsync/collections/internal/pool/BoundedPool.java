package io.github.fairsync.collections.internal.pool;

import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;

import io.github.fairsync.collections.internal.blocking.GatedList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * A pool whose submitters wait inside the {@code offer} that {@code execute} makes. Waiting in a rejection handler
 * would cost them a second doorway, and would skip the check for a racing shutdown that follows that {@code offer}. Any
 * thread may call any method.
 */
public final class BoundedPool extends ThreadPoolExecutor {
    private final BlockingQueue<Runnable> queue;
    private final SubmissionQueue submissions;

    /** The handler that was set last. The superclass has one that calls it. */
    private volatile RejectedExecutionHandler handler = (task, pool) -> refused(task);

    /**
     * Makes a pool.
     *
     * @param queue the queue as users see it
     * @param tasks the list behind {@code queue}
     */
    public BoundedPool(int threads, BlockingQueue<Runnable> queue, GatedList<Runnable> tasks, ThreadFactory factory) {
        super(threads, threads, 0, TimeUnit.SECONDS, new SubmissionQueue(tasks));
        this.queue = queue;
        this.submissions = (SubmissionQueue) super.getQueue();
        setThreadFactory(factory);
        super.setRejectedExecutionHandler((task, pool) -> reject(task));
    }

    private void reject(Runnable task) {
        RejectedExecutionHandler current = handler;
        if (current instanceof DiscardOldestPolicy) {
            submissions.displace(() -> current.rejectedExecution(task, this));
        } else {
            current.rejectedExecution(task, this);
        }
    }

    private void refused(Runnable task) {
        if (isShutdown()) {
            throw new RejectedExecutionException("the pool has shut down: " + this);
        }
        if (!submissions.runIfWorker(task)) {
            throw new RejectedExecutionException("interrupted while waiting for room in " + this);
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

    @Override
    public void setThreadFactory(ThreadFactory factory) {
        Objects.requireNonNull(factory, "factory");
        super.setThreadFactory(worker -> factory.newThread(() -> submissions.runAsWorker(worker)));
    }

    /** Returns the queue itself, whose {@code offer} does not wait; but a displacing thread gets to keep its room. */
    @Override
    public BlockingQueue<Runnable> getQueue() {
        return submissions.isDisplacing() ? submissions : queue;
    }

    @Override
    protected <T> RunnableFuture<T> newTaskFor(Callable<T> callable) {
        return new Submitted<>(callable);
    }

    @Override
    protected <T> RunnableFuture<T> newTaskFor(Runnable runnable, T value) {
        return new Submitted<>(Executors.callable(runnable, value));
    }

    @Override
    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks) throws InterruptedException {
        return new Invocation<T>(this, tasks, FOREVER).all();
    }

    @Override
    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
            throws InterruptedException {
        return new Invocation<T>(this, tasks, unit.toNanos(timeout)).all();
    }

    @Override
    public <T> T invokeAny(Collection<? extends Callable<T>> tasks) throws InterruptedException, ExecutionException {
        try {
            return invokeAny(tasks, FOREVER, TimeUnit.NANOSECONDS);
        } catch (TimeoutException e) {
            throw new AssertionError("a wait with no limit timed out", e);
        }
    }

    @Override
    public <T> T invokeAny(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
            throws InterruptedException, ExecutionException, TimeoutException {
        return new Invocation<T>(this, tasks, unit.toNanos(timeout)).any();
    }

    @Override
    public void shutdown() {
        submissions.close();
        super.shutdown();
    }

    @Override
    public List<Runnable> shutdownNow() {
        submissions.close();
        return super.shutdownNow();
    }

    /** True before waiting submitters are refused, so that their rejection handlers see the pool as shut down. */
    @Override
    public boolean isShutdown() {
        return submissions.isClosed();
    }

    /** A task that a worker runs rather than wait for, if it has been put off. No other worker may be free to. */
    private final class Submitted<T> extends FutureTask<T> {
        Submitted(Callable<T> callable) {
            super(callable);
        }

        @Override
        public T get() throws InterruptedException, ExecutionException {
            submissions.runIfPutOff(this);
            return super.get();
        }

        @Override
        public T get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
            submissions.runIfPutOff(this);
            return super.get(timeout, unit);
        }
    }
}
