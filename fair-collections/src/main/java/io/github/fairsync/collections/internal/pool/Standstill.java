package io.github.fairsync.collections.internal.pool;

import io.github.fairsync.collections.internal.lanes.Job;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Looks whether every running task waits for a future, while futures that were not made here may be queued. Nobody can see
 * which one such a wait is for. But a first-in-first-out pool would already have started all the tasks that are older than
 * the youngest waiter, so that waiter's {@link StandIn} gets them, oldest first. Only one waiter has them at a time, so
 * waits for something outside the executor cost it one more thread.
 */
final class Standstill {
    private static final long PERIOD = TimeUnit.MILLISECONDS.toNanos(20);

    private final Dispatcher dispatcher;
    private final AtomicBoolean isWatching = new AtomicBoolean();

    /** The waiter that was last given the older tasks. It belongs to the timer. */
    private @Nullable Task chosen;

    Standstill(Dispatcher dispatcher) {
        this.dispatcher = dispatcher;
    }

    /** Keeps looking until no task is queued. */
    void watch() {
        if (!isWatching.get() && isWatching.compareAndSet(false, true)) {
            try {
                Timer.after(PERIOD, this::look);
            } catch (RuntimeException | Error e) {
                isWatching.set(false); // the next submission tries again
            }
        }
    }

    private void look() {
        try {
            if (chosen == null || !chosen.standIn().hasWork()) {
                chosen = null;
                choose();
            }
        } finally {
            isWatching.set(false);
            if (dispatcher.lanes.hasUnstarted()) {
                watch();
            }
        }
    }

    private void choose() {
        Task waiter = (Task) dispatcher.lanes.youngestIfAllWait(
                job -> StandIn.waitsForForeignFuture((Task) job),
                job -> StandIn.blockerOf((Task) job) instanceof TaskFuture);
        List<Job> older = waiter == null ? List.of() : dispatcher.lanes.olderThan(waiter);
        if (waiter != null && !older.isEmpty()) {
            waiter.standIn().addSteps(older.stream().map(Task.class::cast).toList());
            chosen = waiter;
        }
    }
}
