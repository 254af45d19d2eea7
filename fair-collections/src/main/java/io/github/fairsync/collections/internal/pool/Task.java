package io.github.fairsync.collections.internal.pool;

import io.github.fairsync.collections.internal.lanes.Group;
import io.github.fairsync.collections.internal.lanes.Job;
import io.github.fairsync.collections.internal.lanes.Key;
import io.github.fairsync.collections.internal.lanes.Outcome;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/** One submission of a user's command, and what its thread needs while it runs. */
final class Task extends Job implements Runnable {
    private static final long FIRST_PATIENCE = TimeUnit.MILLISECONDS.toNanos(100);
    private static final int BURST_GROWTH = 4;

    @SuppressWarnings("NullAway") // a class literal cannot say that the field may be null
    private static final AtomicReferenceFieldUpdater<Task, @Nullable StandIn> STAND_IN =
            AtomicReferenceFieldUpdater.newUpdater(Task.class, StandIn.class, "standIn");

    final Dispatcher dispatcher;

    /** The command inside the user's decorator. */
    private final Runnable body;

    /** For whom it runs, if it was started out of turn. It is set before its thread starts. */
    @Nullable
    StandIn standsInFor;

    /** Whether it has run. This is set before the stand-in is read, so one that is made too late sees it. */
    volatile boolean hasEnded;

    private volatile @Nullable StandIn standIn;

    // The rest belongs to the thread that runs it.
    private boolean hasSuccessor;
    private long patience = FIRST_PATIENCE;
    private long burst = 1;
    private long burstLeft;

    Task(Dispatcher dispatcher, Runnable command, Runnable body, Key key, Group group) {
        super(command, key, group);
        this.dispatcher = dispatcher;
        this.body = body;
        // Nothing but running it can complete the future behind a step, or behind a completion service's wrapper.
        mayExpire = dispatcher.expires()
                && !isStep()
                && command.getClass().getNestHost() != ExecutorCompletionService.class;
    }

    Runnable command() {
        return (Runnable) element;
    }

    private boolean isStep() {
        return element instanceof CompletableFuture.AsynchronousCompletionTask;
    }

    /** Whether its command is a future that was not made here. A step is one only in name, and cannot be cancelled. */
    boolean isForeignFuture() {
        return element instanceof Future && !(element instanceof TaskFuture) && !isStep();
    }

    @Nullable
    Thread thread() {
        return thread;
    }

    void runOn(Thread own) {
        thread = own;
    }

    void bringWorker() {
        bringsWorker = true;
    }

    void stayInLine() {
        deferrable = true;
    }

    boolean wasDeferred() {
        return deferred;
    }

    @Override
    public void run() {
        recordWait(dispatcher.lanes);
        dispatcher.observers.started(this);
        try {
            if (stopped) {
                Thread.currentThread().interrupt(); // a pool clears the interrupt before each task
            }
            body.run();
        } catch (Throwable e) {
            if (element instanceof TaskFuture<?> future) {
                future.fail(e); // the decorator has thrown, perhaps before it ran the future
            } else if (isForeignFuture()) {
                ((Future<?>) element).cancel(false);
            }
            throw e;
        } finally {
            dispatcher.observers.ended(this);
            hasEnded = true;
            if (standIn != null) {
                standIn().finish();
            }
        }
    }

    StandIn standIn() {
        if (standIn == null) {
            STAND_IN.compareAndSet(this, null, new StandIn(this));
        }
        return Objects.requireNonNull(standIn);
    }

    /**
     * Submits another task from inside this one, to an executor whose submitters wait. If this one does not wait for room,
     * or stops waiting, the other is <em>deferred</em>: it keeps its place in the line, and this one goes on.
     *
     * <p>The first submission to its own key never waits, since it only takes the place of this task. The others do, but
     * with a limit, because the workers that could make room may be waiting for this task in ways that nobody can see. Each wait that
     * runs out doubles the next. If it saw no room made, a burst of submissions that grows faster then does not wait at all.
     * So a task whose lane is stuck gets on, and one whose lane is only slow soon waits long enough.
     */
    Outcome submit(Task other, long mostNanos) {
        boolean succeeds = !hasSuccessor && other.key.equals(key);
        boolean waits = !succeeds && burstLeft == 0;
        hasSuccessor |= succeeds;
        burstLeft = Math.max(0, burstLeft - 1);
        other.deferrable = true;
        other.submitter = this;
        long start = waits ? System.nanoTime() : 0;
        Outcome outcome = dispatcher.lanes.insert(other.key, other, waits ? Math.min(patience, mostNanos) : 0);
        other.submitter = null;
        if (other.deferred && waits && System.nanoTime() - start >= patience) {
            patience *= 2;
            if (other.sawNoProgress) {
                burst *= BURST_GROWTH;
                burstLeft = burst;
            }
        }
        if ((other.deferred || standsInFor != null) && (other.isStep() || other.isForeignFuture())) {
            standIn().addSteps(List.of(other));
        }
        return outcome;
    }
}
