package io.github.fairsync.collections.internal.pool;

import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * One call of {@code invokeAll} or {@code invokeAny} on one of our executors. Each {@link Part} tells the
 * dispatcher what is left of the call's time limit, and that throws {@link GaveUp} if the limit or an interrupt ends the
 * wait for room. Only the calling thread uses an invocation.
 */
final class Invocation<T> {
    private final Executor pool;
    private final long start = System.nanoTime();
    private final long nanos;
    private final List<Part> tasks = new ArrayList<>();
    private final BlockingQueue<Future<T>> ended = new LinkedBlockingQueue<>();
    private @Nullable StandIn standIn;

    Invocation(Executor pool, Collection<? extends Callable<T>> callables, long nanos) {
        this.pool = pool;
        this.nanos = Math.max(nanos, 0);
        for (Callable<T> callable : Objects.requireNonNull(callables, "tasks")) {
            tasks.add(new Part(Objects.requireNonNull(callable, "task")));
        }
    }

    List<Future<T>> all() throws InterruptedException {
        try {
            int running = 0;
            while (running < tasks.size() && submit(tasks.get(running))) {
                running++;
            }
            standIn = StandIn.beginWait(tasks);
            while (running > 0 && awaitEnd() != null) {
                running--;
            }
            return new ArrayList<>(tasks);
        } finally {
            cancelTheRest();
        }
    }

    T any() throws InterruptedException, ExecutionException, TimeoutException {
        if (tasks.isEmpty()) {
            throw new IllegalArgumentException("there must be at least one task");
        }
        try {
            int submitted = 0;
            for (int failed = 0; ; failed++) {
                while (ended.isEmpty() && submitted < tasks.size() && submit(tasks.get(submitted))) {
                    submitted++;
                }
                if (standIn == null) {
                    standIn = StandIn.beginWait(tasks);
                }
                Future<T> task = awaitEnd();
                if (task == null) {
                    throw new TimeoutException("no task succeeded in time");
                }
                try {
                    return task.get();
                } catch (ExecutionException | CancellationException e) {
                    if (failed == tasks.size() - 1) {
                        throw e instanceof ExecutionException last ? last : new ExecutionException(e);
                    }
                }
            }
        } finally {
            cancelTheRest();
        }
    }

    /** Returns false if the time is up. */
    private boolean submit(Part task) throws InterruptedException {
        if (nanosLeft() <= 0) {
            return false;
        }
        try {
            pool.execute(task);
            return true;
        } catch (GaveUp e) {
            Waiter.checkInterrupt();
            return false;
        }
    }

    /** Returns a task that has ended, or null if the time is up. An interrupt counts only if it has to wait. */
    private @Nullable Future<T> awaitEnd() throws InterruptedException {
        Future<T> task = ended.poll();
        if (task != null) {
            return task;
        }
        return nanos == FOREVER ? ended.take() : ended.poll(nanosLeft(), NANOSECONDS);
    }

    private long nanosLeft() {
        return nanos == FOREVER ? FOREVER : nanos - (System.nanoTime() - start);
    }

    /** Last first, so that a worker which is interrupted out of one task does not start the next. */
    private void cancelTheRest() {
        StandIn.endWait(standIn);
        for (int i = tasks.size() - 1; i >= 0; i--) {
            tasks.get(i).cancel(true);
        }
    }

    /** A task whose submitter is about to wait for its result. */
    final class Part extends TaskFuture<T> {
        private final Thread invoker = Thread.currentThread();

        private Part(Callable<T> callable) {
            super(callable);
        }

        /** Whether the caller is the invocation's own thread. A handler may have passed the task to another. */
        boolean isOwnedByCaller() {
            return invoker == Thread.currentThread();
        }

        long nanosLeft() {
            return Invocation.this.nanosLeft();
        }

        @Override
        protected void done() {
            super.done();
            ended.add(this);
        }
    }

    /** Carries the end of a wait for room through {@code execute}, past the rejection handler. */
    @SuppressWarnings("serial")
    static final class GaveUp extends RuntimeException {
        GaveUp() {
            super(null, null, false, false);
        }
    }
}
