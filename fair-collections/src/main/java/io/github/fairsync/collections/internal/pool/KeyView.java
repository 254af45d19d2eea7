package io.github.fairsync.collections.internal.pool;

import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;

import io.github.fairsync.collections.internal.lanes.Group;
import io.github.fairsync.collections.internal.lanes.Job;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** One group of an executor's tasks, as an executor: some of one key, or all. Any thread may call any method. */
public class KeyView extends AbstractExecutorService {
    private final Dispatcher dispatcher;
    private final @Nullable Object key;
    private final Group group;

    /** Makes the view of all the tasks. */
    protected KeyView(Dispatcher dispatcher) {
        this(dispatcher, null, dispatcher.lanes.all);
    }

    KeyView(Dispatcher dispatcher, @Nullable Object key, Group group) {
        this.dispatcher = dispatcher;
        this.key = key;
        this.group = group;
    }

    @Override
    public void execute(Runnable task) {
        dispatcher.execute(key, group, task);
    }

    @Override
    protected <T> RunnableFuture<T> newTaskFor(Callable<T> callable) {
        return new TaskFuture<>(callable);
    }

    @Override
    protected <T> RunnableFuture<T> newTaskFor(Runnable runnable, T value) {
        return new TaskFuture<>(Executors.callable(runnable, value));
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
        dispatcher.close(group, key);
    }

    @Override
    public List<Runnable> shutdownNow() {
        List<Runnable> commands = new ArrayList<>();
        for (Job job : dispatcher.stop(group, key)) {
            commands.add((Runnable) job.element);
        }
        return commands;
    }

    @Override
    public boolean isShutdown() {
        return dispatcher.lanes.isClosed(group);
    }

    @Override
    public boolean isTerminated() {
        return isShutdown() && dispatcher.lanes.shutdown.awaitTermination(group, 0);
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        if (dispatcher.lanes.shutdown.awaitTermination(group, unit.toNanos(timeout))) {
            return true;
        }
        Waiter.checkInterrupt();
        return false;
    }
}
