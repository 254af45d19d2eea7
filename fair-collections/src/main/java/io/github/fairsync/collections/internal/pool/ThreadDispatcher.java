package io.github.fairsync.collections.internal.pool;

import io.github.fairsync.collections.internal.lanes.Outcome;
import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * Runs each task on a new thread. The submitter makes it, so that it inherits nothing from another key's task. Whoever
 * frees a slot or adds a task starts the threads of those whose turn has come.
 */
public final class ThreadDispatcher extends Dispatcher {
    private final ThreadFactory factory;

    /** Makes a dispatcher that runs at most {@code limit} tasks at once. */
    public ThreadDispatcher(Settings settings, int limit, ThreadFactory factory) {
        super(settings, limit, false);
        this.factory = Objects.requireNonNull(factory, "factory");
    }

    @Override
    Outcome dispatch(Task task, long nanos) {
        if (lanes.isClosed(task.group)) {
            return Outcome.CLOSED;
        }
        Thread thread = factory.newThread(alone(task));
        if (thread == null) {
            throw new RejectedExecutionException("the thread factory made no thread");
        }
        task.runOn(thread);
        Outcome outcome = insert(task, nanos);
        afterLastTask(null);
        return outcome;
    }

    @Override
    void afterLastTask(@Nullable Task done) {
        for (Task task = (Task) lanes.next(done, 0); task != null; task = (Task) lanes.next(null, 0)) {
            start(task, threadFor(task));
        }
    }

    @Override
    void afterRemoval() {
        afterLastTask(null);
    }

    @Override
    Thread threadFor(Task task) {
        return Objects.requireNonNull(task.thread());
    }
}
