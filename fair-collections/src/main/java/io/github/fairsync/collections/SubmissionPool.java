package io.github.fairsync.collections;

import io.github.fairsync.collections.internal.pool.KeyView;
import io.github.fairsync.collections.internal.pool.SubmissionQueue;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * What the bounded and the keyed pool share: a {@link SubmissionQueue} that knows their workers, limits their
 * invocations, and closes when they shut down. Any thread may call any method.
 */
abstract class SubmissionPool extends ThreadPoolExecutor {
    final SubmissionQueue submissions;
    private final ExecutorService unkeyed;

    SubmissionPool(int threads, SubmissionQueue submissions, ThreadFactory factory) {
        super(threads, threads, 0, TimeUnit.SECONDS, submissions, submissions.enrolling(factory));
        this.submissions = submissions;
        this.unkeyed = new KeyView(this, submissions, this);
    }

    @Override
    public void setThreadFactory(ThreadFactory factory) {
        super.setThreadFactory(submissions.enrolling(factory));
    }

    @Override
    protected void beforeExecute(Thread worker, Runnable task) {
        submissions.beforeTask();
    }

    @Override
    protected <T> RunnableFuture<T> newTaskFor(Callable<T> callable) {
        return submissions.newTask(callable);
    }

    @Override
    protected <T> RunnableFuture<T> newTaskFor(Runnable runnable, T value) {
        return submissions.newTask(Executors.callable(runnable, value));
    }

    @Override
    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks) throws InterruptedException {
        return unkeyed.invokeAll(tasks);
    }

    @Override
    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
            throws InterruptedException {
        return unkeyed.invokeAll(tasks, timeout, unit);
    }

    @Override
    public <T> T invokeAny(Collection<? extends Callable<T>> tasks) throws InterruptedException, ExecutionException {
        return unkeyed.invokeAny(tasks);
    }

    @Override
    public <T> T invokeAny(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
            throws InterruptedException, ExecutionException, TimeoutException {
        return unkeyed.invokeAny(tasks, timeout, unit);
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

    @Override
    public boolean isShutdown() {
        return submissions.isClosed();
    }
}
