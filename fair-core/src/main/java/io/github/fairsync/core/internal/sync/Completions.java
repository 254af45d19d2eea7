package io.github.fairsync.core.internal.sync;

import io.github.fairsync.core.internal.platform.Headroom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Decides which thread completes a granted future, and so runs its callbacks.
 *
 * <p>Only a release does so itself. Any other call is waiting, giving up or asking, and hands its futures to the default
 * executor of {@link CompletableFuture}. So does a release whose thread has been interrupted or is short of stack.
 *
 * <p>Callbacks run one after another, and never inside each other. A callback that releases only adds to the list of its
 * thread, so a chain of any length is a loop. If a callback is about to wait, the futures in that list may hold what it
 * waits for, so they go to the executor. A list is a ring, known by its last, so that joining two takes no memory.
 */
public final class Completions {
    private static final Executor EXECUTOR = new CompletableFuture<>().defaultExecutor();

    /** Null outside callbacks, so that a thread keeps nothing of this library. */
    private static final ThreadLocal<@Nullable Completions> CURRENT = new ThreadLocal<>();

    /** Never set. It is not a constant, so that the switch on it survives compilation. */
    @SuppressWarnings("NonFinalStaticField")
    private static int never;

    /** A stale read costs only one more empty task. */
    @SuppressWarnings("NonFinalStaticField")
    private static boolean executorIsReady;

    private @Nullable FutureRequest<?> due;

    private Completions() {}

    /** Loads the classes of a delivery. The thread may be in a callback, or have been interrupted. */
    static void rehearse(FutureRequest<?> request) {
        new Task(request::deliver).run();
        new Task(new Batch(request)).set(null);
        probeStack();
    }

    /**
     * Comes when a future or a step is left waiting. The executor's first task makes the JDK load classes, for which a release
     * may not have the stack. That task is not given to it sooner, since it starts a thread.
     */
    static void prepareExecutor() {
        if (!executorIsReady) {
            try {
                EXECUTOR.execute(new Task(null));
                executorIsReady = true;
            } catch (RuntimeException | Error e) {
                // The request can do without, and the next one tries again.
            }
        }
    }

    /** Whether the current thread is in a callback. It must not pause then, since the futures in its list hold permits. */
    public static boolean areUnderWay() {
        return current() != null;
    }

    /** Returns the list of the futures of {@code earlier} and then those of {@code later}. */
    static FutureRequest<?> join(@Nullable FutureRequest<?> earlier, FutureRequest<?> later) {
        if (earlier != null) {
            FutureRequest<?> first = earlier.nextDue;
            earlier.nextDue = later.nextDue;
            later.nextDue = first;
        }
        return later;
    }

    /** Sees to it that a list of futures is completed in order. It never throws. */
    static void deliver(@Nullable FutureRequest<?> granted, boolean releases) {
        if (granted == null) {
            return;
        }
        Completions outer = releases ? current() : null;
        if (outer != null) {
            outer.due = join(outer.due, granted);
        } else if (releases && hasStackForCallbacks()) {
            completeHere(granted);
        } else {
            completeElsewhere(granted);
        }
    }

    /** Comes before anything that may wait, and hands the list of a thread that is in a callback to the executor. */
    static void handOver() {
        Completions current = current();
        if (current != null && current.due != null) {
            FutureRequest<?> due = current.due;
            current.due = null;
            completeElsewhere(due);
        }
    }

    /** Holds back what this thread's releases grant, as a callback does. The caller owes a {@link #resume}. */
    static @Nullable Completions hold() {
        if (areUnderWay()) {
            return null;
        }
        try {
            Completions completions = new Completions();
            CURRENT.set(completions);
            return completions;
        } catch (OutOfMemoryError e) {
            return current(); // the entry is in place if only the growth of the thread's table failed
        }
    }

    /** Completes what was held back, unless that is left to a call further out. */
    static void resume(@Nullable Completions held) {
        if (held == null) {
            return;
        }
        try {
            while (held.due != null && !Thread.currentThread().isInterrupted()) {
                FutureRequest<?> first = removeFirst(held.due);
                if (first == held.due) {
                    held.due = null;
                }
                first.deliver();
            }
        } finally {
            CURRENT.set(null);
        }
        deliver(held.due, false);
    }

    private static void completeHere(FutureRequest<?> last) {
        Completions held = hold();
        if (held != null) {
            held.due = last;
            resume(held);
            return;
        }
        FutureRequest<?> first;
        do {
            first = removeFirst(last);
            first.deliver();
        } while (first != last);
    }

    private static void completeElsewhere(FutureRequest<?> last) {
        Batch batch;
        try {
            batch = new Batch(last);
        } catch (OutOfMemoryError e) {
            completeWithoutInterrupt(last);
            return;
        }
        execute(batch);
    }

    private static void completeWithoutInterrupt(FutureRequest<?> last) {
        boolean interrupted = Thread.interrupted();
        completeHere(last);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Runs an action once: on the executor, or if that has no heap or thread for it, here rather than never. */
    static void execute(Runnable action) {
        Runnable once = action;
        try {
            once = new Task(action);
            EXECUTOR.execute(once);
        } catch (RuntimeException | Error e) {
            once.run();
        }
    }

    /** Whether a callback that ran here would have the stack to release. */
    static boolean hasStackForCallbacks() {
        try {
            return probeStack();
        } catch (StackOverflowError e) {
            return false;
        }
    }

    /** The switch makes this too long to be inlined, which would move the check out of the caller's {@code try}. */
    private static boolean probeStack() {
        Headroom.require();
        return switch (never) {
            case 1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31, 33, 35, 37, 39, 41, 43, 45, 47, 99 -> false;
            default -> true;
        };
    }

    private static @Nullable Completions current() {
        try {
            return CURRENT.get();
        } catch (OutOfMemoryError e) {
            return null; // a thread that is in a callback has its entry, and needs no heap to read it
        }
    }

    private static FutureRequest<?> removeFirst(FutureRequest<?> last) {
        FutureRequest<?> first = last.nextDue;
        last.nextDue = first.nextDue;
        first.nextDue = first;
        return first;
    }

    private record Batch(FutureRequest<?> last) implements Runnable {
        @Override
        public void run() {
            completeWithoutInterrupt(last);
        }
    }

    /** A pool that throws may have queued the task all the same, so only its first run counts. */
    @SuppressWarnings("serial")
    private static final class Task extends AtomicReference<@Nullable Runnable> implements Runnable {
        Task(@Nullable Runnable action) {
            super(action);
        }

        @Override
        public void run() {
            Runnable action = getAndSet(null);
            if (action != null) {
                action.run();
            }
        }
    }

    /** One of our futures, or a stage that depends on one. A callback that waits for it hands its thread's list over. */
    static class Stage<T extends @Nullable Object> extends CompletableFuture<T> {
        @Override
        public final <U extends @Nullable Object> CompletableFuture<U> newIncompleteFuture() {
            return new Stage<>();
        }

        @Override
        public final T join() {
            beforeWaiting();
            return super.join();
        }

        @Override
        public final T get() throws InterruptedException, ExecutionException {
            beforeWaiting();
            return super.get();
        }

        @Override
        public final T get(long timeout, TimeUnit unit)
                throws InterruptedException, ExecutionException, TimeoutException {
            beforeWaiting();
            return super.get(timeout, unit);
        }

        private void beforeWaiting() {
            if (!isDone()) {
                Headroom.require();
                handOver();
            }
        }
    }
}
