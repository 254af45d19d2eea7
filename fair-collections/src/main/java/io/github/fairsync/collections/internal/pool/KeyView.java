package io.github.fairsync.collections.internal.pool;

import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;

import java.util.Collection;
import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** A pool as one key sees it. It has no state of its own, and any thread may call any method. */
public final class KeyView extends AbstractExecutorService {
    private final ExecutorService pool;
    private final SubmissionQueue submissions;
    private final Executor withKey;

    /** Makes a view whose every task goes to {@code withKey}. */
    public KeyView(ExecutorService pool, SubmissionQueue submissions, Executor withKey) {
        this.pool = pool;
        this.submissions = submissions;
        this.withKey = withKey;
    }

    @Override
    public void execute(Runnable task) {
        withKey.execute(task);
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
        throw notItsToEnd();
    }

    @Override
    public List<Runnable> shutdownNow() {
        throw notItsToEnd();
    }

    private static UnsupportedOperationException notItsToEnd() {
        return new UnsupportedOperationException("a key's view cannot shut down the pool, which other keys share");
    }

    @Override
    public boolean isShutdown() {
        return pool.isShutdown();
    }

    @Override
    public boolean isTerminated() {
        return pool.isTerminated();
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        return pool.awaitTermination(timeout, unit);
    }
}
