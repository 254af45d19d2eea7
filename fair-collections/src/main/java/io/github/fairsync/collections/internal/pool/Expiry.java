package io.github.fairsync.collections.internal.pool;

import io.github.fairsync.collections.KeyedRejectionException;
import io.github.fairsync.collections.KeyedRejectionException.Reason;
import io.github.fairsync.collections.internal.lanes.Job;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Tells the owners of tasks that have waited too long, with no help from the workers. The lanes see to it that such a task
 * never starts. An {@link Alarm} is set while any task may expire. It fails our own futures itself, which
 * runs none of the user's code, and leaves listeners and handlers to the default executor of {@link CompletableFuture}.
 */
final class Expiry {
    private static final long SHORTEST_DELAY = TimeUnit.MILLISECONDS.toNanos(1);

    /** So that an alarm does not keep an executor that has ended for long. */
    private static final long LONGEST_DELAY = TimeUnit.SECONDS.toNanos(1);

    private final Dispatcher dispatcher;

    final Alarm alarm;

    Expiry(Dispatcher dispatcher, long maxQueueTime) {
        this.dispatcher = dispatcher;
        alarm = new Alarm(Math.max(SHORTEST_DELAY, Math.min(maxQueueTime, LONGEST_DELAY)), this::check);
    }

    private long check() {
        List<Job> expired = new ArrayList<>();
        try {
            return Math.max(SHORTEST_DELAY, dispatcher.lanes.collectExpired(expired));
        } finally {
            if (!expired.isEmpty()) {
                fail(expired);
            }
        }
    }

    private void fail(List<Job> expired) {
        for (Job job : expired) {
            if (job.element instanceof TaskFuture<?> future) {
                future.fail(new KeyedRejectionException(job.key.value(), Reason.EXPIRED));
            }
        }
        Runnable report = () -> report(expired);
        try {
            new CompletableFuture<>().defaultExecutor().execute(report);
        } catch (RuntimeException | Error e) {
            report.run(); // here rather than never
        }
    }

    private void report(List<Job> expired) {
        try {
            for (Job job : expired) {
                job.recordWait(dispatcher.lanes);
                dispatcher.observers.expired(job.key.value(), job.waited());
                if (!(job.element instanceof TaskFuture)) {
                    dispatcher.rejections.rejectLate((Task) job, Reason.EXPIRED);
                }
            }
        } finally {
            dispatcher.lanes.settle(expired);
            dispatcher.afterRemoval();
        }
    }
}
