package io.github.fairsync.collections.internal.pool;

import io.github.fairsync.collections.KeyedRejectionException;
import io.github.fairsync.collections.KeyedRejectionException.Reason;
import io.github.fairsync.collections.internal.lanes.LaneList;
import io.github.fairsync.collections.internal.lanes.Outcome;
import io.github.fairsync.collections.internal.pool.Rejections.Rejection;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Runs tasks on the workers of a {@link ThreadPoolExecutor}, whose own {@code execute} is never used: it would give a task
 * straight to a new worker, past the scheduler and its key's limit.
 *
 * <p>No task is left without a worker. A submitter starts one if the pool is below its size, queues its task, and then
 * looks whether a worker has ended meanwhile. A worker that ends counts itself, and then looks for a task that could start.
 * One of the two sees the other. A shutdown closes the lanes first, and still lets a worker start for what they accepted.
 */
public final class PoolDispatcher extends Dispatcher {
    /** No queue holds this, so removing it only has the pool look whether it can terminate. */
    @SuppressWarnings("UnnecessaryLambda") // a constant is linked before its first use
    private static final Runnable NOTHING = () -> {};

    private final RejectedExecutionHandler byDefault = new DefaultHandler();
    private final AtomicInteger exits = new AtomicInteger();

    @SuppressWarnings("NullAway.Init") // the pool needs the queue of this before it can exist
    private ThreadPoolExecutor pool;

    /** Makes a dispatcher that is of no use until it has been {@linkplain #attach attached}. */
    public PoolDispatcher(Settings settings, int threads) {
        super(settings, threads, true);
    }

    /** Learns of its pool, before that is shared. */
    public void attach(ThreadPoolExecutor owner) {
        pool = owner;
        owner.setRejectedExecutionHandler(byDefault);
    }

    /** Returns the queue that only the pool's own code sees. */
    public BlockingQueue<Runnable> workerQueue() {
        return new WorkerQueue(this);
    }

    /** Returns the queue that the pool's users see. */
    public LaneList<Runnable> commands() {
        return new CommandList(this);
    }

    /** Returns a factory whose threads can become workers. The pool shows it to its users, who may have other uses. */
    public ThreadFactory enrolling(ThreadFactory factory) {
        Objects.requireNonNull(factory, "factory");
        return loop -> factory.newThread(
                new Runnable() { // a lambda would be linked on a submitter's stack
                    @Override
                    public void run() {
                        work(loop);
                    }
                });
    }

    private void work(Runnable loop) {
        Runner runner = new Runner();
        runners.put(Thread.currentThread(), runner);
        try {
            loop.run();
        } finally {
            runners.remove(Thread.currentThread(), runner);
            afterLastTask(runner.task);
        }
    }

    /** Ends the current worker's task, and starts its next if there is one within {@code nanos}. */
    @Nullable
    Task next(long nanos) throws InterruptedException {
        Runner runner = Objects.requireNonNull(runners.get(Thread.currentThread()));
        if (Thread.interrupted()) {
            lanes.finish(runner.takeTask(), true);
            throw new InterruptedException();
        }
        runner.task = (Task) lanes.next(runner.takeTask(), nanos);
        if (runner.task == null) {
            Waiter.checkInterrupt();
        }
        return runner.task;
    }

    @Override
    void afterLastTask(@Nullable Task task) {
        exits.incrementAndGet();
        if (lanes.finish(task, true)) {
            pool.prestartCoreThread();
        }
    }

    @Override
    Outcome dispatch(Task task, long nanos) {
        int exited = exits.get();
        if (!lanes.isClosed(task.group)
                && pool.prestartCoreThread()) { // first, so that a failure leaves nothing queued
            task.bringWorker();
        }
        Outcome outcome = insert(task, nanos);
        if (outcome == Outcome.ADDED && exits.get() != exited) {
            pool.prestartCoreThread();
        } else if (outcome != Outcome.ADDED) {
            afterRemoval();
        }
        return outcome;
    }

    @Override
    void afterRemoval() {
        if (lanes.isClosed(lanes.all)) {
            pool.remove(NOTHING);
        }
    }

    @Override
    @Nullable
    Thread threadFor(Task task) {
        return pool.getThreadFactory().newThread(alone(task));
    }

    /**
     * Two of the JDK's handlers would run a task that has expired, so they do not get one. No handler gets the task of a
     * closed view, since it would find the pool running, and so run the task or try again for ever.
     */
    @Override
    void handle(Rejection rejection) {
        RejectedExecutionHandler handler = pool.getRejectedExecutionHandler();
        boolean wouldRunIt = handler instanceof ThreadPoolExecutor.CallerRunsPolicy
                || handler instanceof ThreadPoolExecutor.DiscardOldestPolicy;
        boolean bypasses = rejection.reason == Reason.SHUT_DOWN
                ? !pool.isShutdown()
                : wouldRunIt && rejection.reason == Reason.EXPIRED;
        (bypasses ? byDefault : handler).rejectedExecution(rejection.task.command(), pool);
    }

    /** Explains the rejection of a command that the current thread's handler has. */
    public KeyedRejectionException rejectionOf(Runnable command) {
        Rejection rejection = rejections.of(command);
        if (rejection == null) {
            throw new IllegalStateException("this thread is not in the pool's rejection handler with that task");
        }
        return rejection.exception();
    }

    /** Makes the future for a call of {@code submit}. */
    public <T extends @Nullable Object> RunnableFuture<T> newFuture(Callable<T> callable) {
        return new TaskFuture<>(callable);
    }

    /** Tells of a new number of workers. */
    public void setThreads(int threads) {
        lanes.setThreads(threads);
    }

    /** Ends the last tasks, since the pool terminates a moment before its workers come back here. */
    public void terminated() {
        lanes.finishAll();
    }

    private final class DefaultHandler implements RejectedExecutionHandler {
        @Override
        public void rejectedExecution(Runnable command, ThreadPoolExecutor executor) {
            Rejection rejection = rejections.of(command);
            Reason likely = executor.isShutdown() ? Reason.SHUT_DOWN : Reason.POOL_FULL;
            handleByDefault(
                    command, rejection == null ? new KeyedRejectionException(null, likely) : rejection.exception());
        }
    }
}
