package io.github.fairsync.collections.internal.pool;

import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;

import io.github.fairsync.collections.KeyedRejectionException;
import io.github.fairsync.collections.KeyedRejectionException.Reason;
import io.github.fairsync.collections.internal.lanes.Job;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Tells the owners of tasks that have waited too long, with no help from the workers. The lanes see to it that such a task
 * never starts. One alarm on the JDK's {@link Timer} is set while any task may expire. It fails our own futures itself, which
 * runs none of the user's code, and leaves listeners and handlers to the default executor of {@link CompletableFuture}.
 */
final class Expiry {
    private static final long SHORTEST_DELAY = TimeUnit.MILLISECONDS.toNanos(1);

    /** So that an alarm does not keep an executor that has ended for long. */
    private static final long LONGEST_DELAY = TimeUnit.SECONDS.toNanos(1);

    private final Dispatcher dispatcher;
    private final AtomicBoolean isSet = new AtomicBoolean();

    Expiry(Dispatcher dispatcher) {
        this.dispatcher = dispatcher;
    }

    /** Sets the alarm unless it is set, in which case that is for an earlier time. */
    void set(long nanos) {
        if (!isSet.get() && isSet.compareAndSet(false, true)) {
            schedule(nanos);
        }
    }

    private void schedule(long nanos) {
        try {
            Timer.after(Math.max(SHORTEST_DELAY, Math.min(nanos, LONGEST_DELAY)), this::ring);
        } catch (RuntimeException | Error e) {
            isSet.set(false); // the next submission tries again
        }
    }

    private void ring() {
        List<Job> expired = new ArrayList<>();
        long next = 0;
        try {
            next = dispatcher.lanes.collectExpired(expired);
            if (next == FOREVER) {
                isSet.set(false);
                long missed = dispatcher.lanes.collectExpired(expired); // its submitter may have seen the alarm as set
                if (missed != FOREVER) {
                    set(missed);
                }
            }
        } finally {
            if (next != FOREVER) {
                schedule(next);
            }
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
