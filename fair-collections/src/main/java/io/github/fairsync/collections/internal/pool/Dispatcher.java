package io.github.fairsync.collections.internal.pool;

import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;

import io.github.fairsync.collections.KeyedObservable;
import io.github.fairsync.collections.KeyedRejectionException;
import io.github.fairsync.collections.KeyedRejectionException.Reason;
import io.github.fairsync.collections.internal.lanes.Group;
import io.github.fairsync.collections.internal.lanes.Job;
import io.github.fairsync.collections.internal.lanes.Key;
import io.github.fairsync.collections.internal.lanes.Observers;
import io.github.fairsync.collections.internal.lanes.OutOfTurn;
import io.github.fairsync.collections.internal.lanes.Outcome;
import io.github.fairsync.collections.internal.lanes.TaskLanes;
import io.github.fairsync.collections.internal.pool.Rejections.Rejection;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Takes an executor's commands into its lanes, or to its rejection handler. A subclass supplies the threads that take them
 * out. Any thread may call any method, and no task ever runs inside a submission.
 */
public abstract class Dispatcher {
    final TaskLanes lanes;
    final OutOfTurn outOfTurn;
    final Observers observers;
    final Rejections rejections = new Rejections(this);
    final boolean firstInFirstOut;

    /** The threads that may be running a task. */
    final Map<Thread, Runner> runners = new ConcurrentHashMap<>();

    private final boolean waitsWhenFull;
    private final @Nullable Supplier<?> keyFrom;
    private final @Nullable UnaryOperator<Runnable> decorator;
    private final @Nullable BiConsumer<Runnable, KeyedRejectionException> onRejection;
    private final @Nullable Expiry expiry;
    private final StarvationDetector starvation;

    /** Whether a future has been submitted whose cancellation we would not hear of. A stale read only leaves it queued. */
    private boolean hasForeignFutures;

    Dispatcher(Settings settings, int threads, boolean pooled) {
        lanes = new TaskLanes(settings.rules, threads, pooled);
        outOfTurn = new OutOfTurn(lanes);
        starvation = new StarvationDetector(outOfTurn);
        observers = new Observers(lanes, settings.listeners);
        firstInFirstOut = settings.firstInFirstOut;
        waitsWhenFull = settings.waitsWhenFull;
        keyFrom = settings.keyFrom;
        decorator = settings.decorator;
        onRejection = settings.onRejection;
        expiry = settings.rules.maxQueueTime == FOREVER ? null : new Expiry(this, settings.rules.maxQueueTime);
    }

    /** Gives a task to {@link #insert}, and sees to it that a thread will come for it. */
    abstract Outcome dispatch(Task task, long nanos);

    /** Follows the removal of a task that had not started. */
    abstract void afterRemoval();

    /** Returns a thread that has not started, and that would {@link #runAlone} a task, or null if there is none. */
    abstract @Nullable Thread threadFor(Task task);

    /** The statistics and the listeners. */
    public final KeyedObservable observable() {
        return observers;
    }

    /** Returns a view of all the tasks, which takes their keys from their submitters. */
    public final ExecutorService whole() {
        return new KeyView(this, null, lanes.all);
    }

    /** Returns a new view of some tasks of one key. */
    public final ExecutorService forKey(Object key) {
        return new KeyView(this, Objects.requireNonNull(key, "the key must not be null"), new Group());
    }

    final boolean expires() {
        return expiry != null;
    }

    /** The task that the current thread runs, if it is one of this executor's. */
    final @Nullable Task currentTask() {
        Runner runner = runners.get(Thread.currentThread());
        return runner == null ? null : runner.task;
    }

    /** Submits a command. Without a key, it gets that of the submitter's context. */
    final void execute(@Nullable Object key, Group group, Runnable command) {
        Task task = newTask(key, group, command);
        Invocation<?>.Part part = command instanceof Invocation<?>.Part own && own.isOwnedByCaller() ? own : null;
        Outcome outcome = dispatch(task, !waitsWhenFull ? 0 : part == null ? FOREVER : Math.max(0, part.nanosLeft()));
        if (outcome == Outcome.ADDED) {
            return;
        }
        if (outcome != Outcome.CLOSED && waitsWhenFull && part != null) {
            throw new Invocation.GaveUp();
        }
        Reason reason = reasonFor(outcome);
        observers.rejected(task.key.value(), reason);
        rejections.reject(task, reason);
    }

    private static Reason reasonFor(Outcome outcome) {
        return switch (outcome) {
            case LANE_FULL -> Reason.LANE_FULL;
            case FULL -> Reason.POOL_FULL;
            case IN_LINE -> Reason.INTERRUPTED;
            case CLOSED, ADDED -> Reason.SHUT_DOWN;
        };
    }

    /** Runs the user's functions for a submission. What they throw has changed nothing. */
    final Task newTask(@Nullable Object key, Group group, Runnable command) {
        Objects.requireNonNull(command, "task");
        Rejection retried = key == null ? rejections.of(command) : null;
        Key described = retried != null
                ? retried.task.key
                : lanes.rules.describe(key == null && keyFrom != null ? keyFrom.get() : key);
        Runnable body = decorator == null
                ? command
                : Objects.requireNonNull(decorator.apply(command), "the decorator returned null");
        Task task = new Task(this, command, body, described, retried == null ? group : retried.task.group);
        if (retried != null && retried.hasPolled) {
            task.stayInLine(); // the room that the handler made may have gone to another
        }
        if (command instanceof TaskFuture<?> future) {
            future.task = task;
        } else if (!hasForeignFutures && task.isForeignFuture()) {
            hasForeignFutures = true;
        }
        return task;
    }

    /** Puts a task that was given to {@code execute} in the lanes. */
    final Outcome insert(Task task, long nanos) {
        return insert(task, nanos, nanos > 0 ? currentTask() : null);
    }

    /** Puts a task in the lanes, and waits for room for at most {@code nanos}, or as its submitting task decides. */
    final Outcome insert(Task task, long nanos, @Nullable Task submitter) {
        setAlarms(task);
        if (hasForeignFutures && nanos > 0 && submitter == null) {
            Outcome outcome = insert(task, 0, null); // so that it does not wait behind a task that is cancelled
            if (outcome == Outcome.ADDED) {
                return outcome;
            }
        }
        Outcome outcome;
        if (submitter != null) {
            outcome = submitter.submit(task, nanos);
        } else {
            outcome = nanos > 0 ? lanes.insert(task.key, task, nanos) : lanes.insert(task.key, task);
        }
        while ((outcome == Outcome.LANE_FULL || outcome == Outcome.FULL)
                && hasForeignFutures
                && dropCancelled(task.key)) {
            outcome = lanes.insert(task.key, task, 0);
        }
        setAlarms(task);
        return outcome;
    }

    private void setAlarms(Task task) {
        try {
            if (!firstInFirstOut && !(task.element instanceof TaskFuture) && task.element instanceof Future) {
                starvation.alarm.set();
            }
            if (expiry != null) {
                expiry.alarm.set();
            }
        } catch (RuntimeException | Error e) {
            // The task may have been accepted. The next submission tries again.
        }
    }

    private boolean dropCancelled(Key key) {
        Job oldest = lanes.inTheWayOf(key);
        return oldest != null
                && oldest.element instanceof Future<?> future
                && future.isCancelled()
                && lanes.cancel(oldest);
    }

    /** Does what the executor's handler does. */
    void handle(Rejection rejection) {
        handleByDefault(rejection.task.command(), rejection.exception());
    }

    final void handleByDefault(Runnable command, KeyedRejectionException exception) {
        if (onRejection == null) {
            throw exception;
        }
        onRejection.accept(command, exception);
    }

    /** Starts a queued task on a thread of its own, and returns whether it did. */
    final boolean startOutOfTurn(Task task, StandIn standIn) {
        Thread thread = threadFor(task);
        if (thread == null || !outOfTurn.start(task, thread)) {
            return false;
        }
        task.standsInFor = standIn;
        return start(task, thread);
    }

    /** Starts the thread of a task that has its slot. If that fails, the task is rejected after all. */
    final boolean start(Task task, Thread thread) {
        try {
            thread.start();
            return true;
        } catch (RuntimeException | Error e) {
            observers.rejected(task.key.value(), Reason.POOL_FULL);
            if (task.element instanceof TaskFuture<?> future) {
                future.fail(new KeyedRejectionException(task.key.value(), Reason.POOL_FULL).initCause(e));
            } else {
                rejections.rejectLate(task, Reason.POOL_FULL);
            }
            lanes.finish(task, false);
            return false;
        }
    }

    /** Returns the body of a thread that would {@link #runAlone} a task. Unlike a lambda, it cannot fail to link for good. */
    final Runnable alone(Task task) {
        return new Runnable() {
            @Override
            public void run() {
                runAlone(task);
            }
        };
    }

    /** Runs a task as all the work of the current thread. */
    final void runAlone(Task task) {
        try {
            Runner runner = new Runner();
            runner.task = task;
            runners.put(Thread.currentThread(), runner);
            task.run();
        } finally {
            runners.remove(Thread.currentThread());
            afterLastTask(task);
            if (task.standsInFor != null) {
                task.standsInFor.taskEnded();
            }
        }
    }

    /** Ends the task of a thread that is about to end, and sees to it that other threads come for the rest. */
    abstract void afterLastTask(@Nullable Task task);

    /** Refuses a group's new tasks, and returns those that it removes. */
    final List<Job> stop(Group group, @Nullable Object key) {
        close(group, key);
        List<Job> removed = lanes.shutdown.stop(group, key == null ? null : Key.of(key));
        afterRemoval();
        return removed;
    }

    final void close(Group group, @Nullable Object key) {
        lanes.shutdown.close(group, key == null ? null : Key.of(key));
    }

    /** Refuses new tasks, interrupts those that run, and returns the others of each key. */
    public final Map<@Nullable Object, List<Runnable>> stopByKey() {
        Map<@Nullable Object, List<Runnable>> commands = new LinkedHashMap<>();
        for (Job job : stop(lanes.all, null)) {
            List<Runnable> ofKey = commands.get(job.key.value());
            if (ofKey == null) {
                ofKey = new ArrayList<>();
                commands.put(job.key.value(), ofKey);
            }
            ofKey.add((Runnable) job.element);
        }
        return commands;
    }

    /** What one thread is running. No other thread touches it. */
    static final class Runner {
        @Nullable
        Task task;

        @Nullable
        Task takeTask() {
            Task last = task;
            task = null;
            return last;
        }
    }
}
