package io.github.fairsync.collections.internal.pool;

import io.github.fairsync.collections.internal.lanes.Job;
import io.github.fairsync.collections.internal.lanes.OutOfTurn;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Looks whether every running task waits for a future, while futures that were not made here may be queued. Nobody can see
 * which one such a wait is for. But a first-in-first-out pool would already have started all the tasks that are older than
 * the youngest waiter, so that waiter's {@link StandIn} gets them, oldest first. Only one waiter has them at a time, so
 * waits for something outside the executor cost it one more thread.
 */
final class StarvationDetector {
    private static final long PERIOD = TimeUnit.MILLISECONDS.toNanos(20);

    final Alarm alarm = new Alarm(PERIOD, this::check);

    private final OutOfTurn jobs;

    /** The waiter that was last given the older tasks. It belongs to the timer. */
    private @Nullable Task chosen;

    StarvationDetector(OutOfTurn jobs) {
        this.jobs = jobs;
    }

    private long check() {
        if (chosen == null || !chosen.standIn().hasWork()) {
            chosen = null;
            choose();
        }
        return jobs.hasUnstarted() ? PERIOD : Waiter.FOREVER;
    }

    private void choose() {
        Task waiter = (Task) jobs.youngestIfAllWait(
                job -> StandIn.waitsForForeignFuture((Task) job),
                job -> StandIn.blockerOf((Task) job) instanceof TaskFuture);
        List<Job> older = waiter == null ? List.of() : jobs.olderThan(waiter);
        if (waiter != null && !older.isEmpty()) {
            waiter.standIn().addSteps(older.stream().map(Task.class::cast).toList());
            chosen = waiter;
        }
    }
}
