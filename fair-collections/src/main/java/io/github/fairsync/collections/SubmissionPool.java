package io.github.fairsync.collections;

import io.github.fairsync.collections.internal.lanes.Rules;
import io.github.fairsync.collections.internal.pool.PoolDispatcher;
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
import java.util.function.Predicate;

/**
 * What the bounded and the keyed pool share: a {@link PoolDispatcher} takes their tasks, and the superclass only looks after
 * the workers. Any thread may call any method.
 */
abstract class SubmissionPool extends ThreadPoolExecutor {
    @SuppressWarnings("UnnecessaryLambda") // a constant is linked before its first use
    private static final Predicate<Runnable> IS_CANCELLED =
            task -> task instanceof Future<?> future && future.isCancelled();

    final PoolDispatcher dispatcher;
    private final ExecutorService whole;

    SubmissionPool(int threads, PoolDispatcher dispatcher, ThreadFactory factory) {
        super(threads, threads, 0, TimeUnit.SECONDS, dispatcher.workerQueue(), dispatcher.enrolling(factory));
        this.dispatcher = dispatcher;
        whole = dispatcher.whole();
        dispatcher.attach(this);
    }

    @Override
    public void execute(Runnable task) {
        whole.execute(task);
    }

    @Override
    public void setThreadFactory(ThreadFactory factory) {
        super.setThreadFactory(dispatcher.enrolling(factory));
    }

    @Override
    public void setCorePoolSize(int threads) {
        super.setCorePoolSize(Rules.checked("number of threads", threads));
        dispatcher.setThreads(threads);
    }

    @Override
    protected <T> RunnableFuture<T> newTaskFor(Callable<T> callable) {
        return dispatcher.newFuture(callable);
    }

    @Override
    protected <T> RunnableFuture<T> newTaskFor(Runnable runnable, T value) {
        return dispatcher.newFuture(Executors.callable(runnable, value));
    }

    @Override
    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks) throws InterruptedException {
        return whole.invokeAll(tasks);
    }

    @Override
    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
            throws InterruptedException {
        return whole.invokeAll(tasks, timeout, unit);
    }

    @Override
    public <T> T invokeAny(Collection<? extends Callable<T>> tasks) throws InterruptedException, ExecutionException {
        return whole.invokeAny(tasks);
    }

    @Override
    public <T> T invokeAny(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
            throws InterruptedException, ExecutionException, TimeoutException {
        return whole.invokeAny(tasks, timeout, unit);
    }

    @Override
    public void shutdown() {
        whole.shutdown();
        super.shutdown();
    }

    @Override
    public List<Runnable> shutdownNow() {
        List<Runnable> tasks = whole.shutdownNow();
        super.shutdownNow();
        return tasks;
    }

    /** True before waiting submitters are refused, so that their rejection handlers see the pool as shut down. */
    @Override
    public boolean isShutdown() {
        return whole.isShutdown();
    }

    @Override
    public boolean remove(Runnable task) {
        boolean removed = getQueue().remove(task);
        super.remove(task); // the pool may be able to terminate now
        return removed;
    }

    @Override
    public void purge() {
        getQueue().removeIf(IS_CANCELLED);
        super.purge();
    }

    @Override
    protected void terminated() {
        dispatcher.terminated();
    }
}
