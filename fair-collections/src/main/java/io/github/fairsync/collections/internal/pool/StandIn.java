package io.github.fairsync.collections.internal.pool;

import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.Collection;
import java.util.LinkedList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs the queued tasks that a running task waits for, on a new thread, one at a time. Otherwise every worker could come to
 * wait for a task that a first-in-first-out pool would have run earlier, or would have rejected. The waiter's own thread
 * will not do: the task would see its thread-locals, locks and interrupts, and would overrun a timed wait.
 *
 * <p>A wait for one of our futures says what it is for. A wait for any other future is seen only by the waiter's blocker,
 * and is then taken to be for the <em>steps</em>: the futures that the waiter submitted and that were deferred, and those
 * that they submit in turn, and those that a {@link StarvationDetector} adds. An
 * {@link Alarm} looks for both, for as long as any of those tasks is queued.
 */
@SuppressWarnings("JdkObsolete") // tasks are removed from the middle
final class StandIn implements LongSupplier {
    /** In nanoseconds. This class has no initializer and no lambda, since a task's first wait may come on a full stack. */
    private static final long PERIOD = 2_000_000;

    private final Task waiter;
    private final Lock lock = new ReentrantLock();
    private final Condition idle = lock.newCondition();
    private final Alarm alarm = new Alarm(PERIOD, this);

    // The rest is guarded by the lock.
    private final Collection<Task> awaited = new LinkedList<>();
    private final Collection<Task> steps = new LinkedList<>();
    private boolean busy;

    /** Makes the stand-in of a task that has started. */
    StandIn(Task waiter) {
        this.waiter = waiter;
    }

    /** The alarm's check. */
    @Override
    public long getAsLong() {
        return look(false);
    }

    /** Comes before a wait for some futures of one executor, and returns what {@link #endWait} needs. */
    static @Nullable StandIn beginWait(List<? extends TaskFuture<?>> futures) {
        StandIn standIn = null;
        for (TaskFuture<?> future : futures) {
            Task task = future.task;
            Task waiter = task == null ? null : task.dispatcher.currentTask();
            if (task != null && waiter != null && (task.wasDeferred() || !task.dispatcher.firstInFirstOut)) {
                standIn = waiter.standIn();
                standIn.add(standIn.awaited, List.of(task));
            }
        }
        return standIn;
    }

    static void endWait(@Nullable StandIn standIn) {
        if (standIn != null) {
            standIn.lock.lock();
            try {
                standIn.awaited.clear();
            } finally {
                standIn.lock.unlock();
            }
        }
    }

    void addSteps(Collection<Task> tasks) {
        add(steps, tasks);
    }

    boolean hasWork() {
        lock.lock();
        try {
            return busy || !steps.isEmpty();
        } finally {
            lock.unlock();
        }
    }

    private void add(Collection<Task> wanted, Collection<Task> tasks) {
        lock.lock();
        try {
            if (busy || !waiter.hasEnded) { // or else nobody would wait for the thread
                wanted.addAll(tasks);
                watch();
            }
        } finally {
            lock.unlock();
        }
    }

    private void watch() {
        if (!busy && !(awaited.isEmpty() && steps.isEmpty())) {
            alarm.set();
        }
    }

    /** Hears that the task which it started has ended. */
    void taskEnded() {
        look(true);
    }

    private long look(boolean taskEnded) {
        lock.lock();
        try {
            busy &= !taskEnded;
            if (!busy) {
                idle.signal();
                Task task = (Task) waiter.dispatcher.outOfTurn.findStartable(awaited);
                Task step = (Task) waiter.dispatcher.outOfTurn.findStartable(steps);
                Task wanted = task == null && awaited.isEmpty() && waitsForForeignFuture(waiter) ? step : task;
                busy = wanted != null && waiter.dispatcher.startOutOfTurn(wanted, this);
            }
            return Waiter.FOREVER;
        } finally {
            try {
                watch(); // even if the thread factory has thrown
            } finally {
                lock.unlock();
            }
        }
    }

    /** What a started task's thread is parked on, if anything. */
    static @Nullable Object blockerOf(Task task) {
        Thread thread = task.thread();
        return thread == null || task.hasEnded ? null : LockSupport.getBlocker(thread);
    }

    static boolean waitsForForeignFuture(Task task) {
        Object blocker = blockerOf(task);
        return blocker instanceof CompletableFuture.AsynchronousCompletionTask
                || (blocker instanceof Future && !(blocker instanceof TaskFuture));
    }

    /** Comes at the waiter's end, and waits for a task that still runs in its place, so that the pool outlives that. */
    void finish() {
        lock.lock();
        try {
            awaited.clear();
            while (busy) {
                idle.awaitUninterruptibly();
            }
            if (waiter.standsInFor != null) {
                waiter.standsInFor.add(waiter.standsInFor.steps, steps);
            }
            steps.clear();
        } finally {
            lock.unlock();
        }
    }
}
