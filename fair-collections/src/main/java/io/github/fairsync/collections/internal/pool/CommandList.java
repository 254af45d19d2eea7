package io.github.fairsync.collections.internal.pool;

import io.github.fairsync.collections.internal.lanes.Job;
import io.github.fairsync.collections.internal.lanes.LaneList;
import io.github.fairsync.collections.internal.lanes.Outcome;
import io.github.fairsync.collections.internal.pool.Rejections.Rejection;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** A pool's queue as its users see it, which holds the commands as they were given. Any thread may call any method. */
final class CommandList extends LaneList<Runnable> {
    private final Dispatcher dispatcher;

    CommandList(Dispatcher dispatcher) {
        super(dispatcher.lanes);
        this.dispatcher = dispatcher;
    }

    @Override
    public boolean offer(Runnable command) {
        return insert(command, 0);
    }

    @Override
    public boolean offer(Runnable command, long nanos) throws InterruptedException {
        Waiter.checkInterrupt();
        if (insert(command, nanos)) {
            return true;
        }
        Waiter.checkInterrupt();
        return false;
    }

    private boolean insert(Runnable command, long nanos) {
        return dispatcher.insert(dispatcher.newTask(null, dispatcher.lanes.all, command), nanos, null) == Outcome.ADDED;
    }

    /** A rejection handler gets the tasks of the rejected key first. Its first poll costs another key a task only if it must. */
    @Override
    public @Nullable Runnable poll() {
        Rejection rejection = dispatcher.rejections.current();
        if (rejection == null) {
            return super.poll();
        }
        boolean first = !rejection.hasPolled;
        rejection.hasPolled = true;
        while (true) {
            Job victim = dispatcher.lanes.inTheWayOf(rejection.task.key);
            if (victim == null) {
                return first ? null : super.poll();
            }
            if (dispatcher.lanes.cancel(victim)) {
                return (Runnable) victim.element;
            }
        }
    }

    @Override
    public int drainTo(Collection<? super Runnable> target, int most) {
        try {
            return super.drainTo(target, most);
        } finally {
            dispatcher.afterRemoval();
        }
    }
}
