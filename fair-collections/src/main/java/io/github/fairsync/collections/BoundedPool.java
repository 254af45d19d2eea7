package io.github.fairsync.collections;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * A pool whose submitters wait inside the {@code offer} that {@code execute} makes. Waiting in a rejection handler
 * would cost them a second doorway, and would skip the check for a racing shutdown that follows that {@code offer}.
 */
final class BoundedPool extends ThreadPoolExecutor {
    private final SubmissionQueue submissions;

    /** Set before waiting submitters are refused, so that their rejection handlers see the pool as shut down. */
    private volatile boolean closing;

    BoundedPool(int threads, SubmissionQueue submissions, ThreadFactory factory) {
        super(threads, threads, 0, TimeUnit.SECONDS, submissions);
        this.submissions = submissions;
        setThreadFactory(factory);
        setRejectedExecutionHandler((task, pool) -> refused(task));
    }

    private void refused(Runnable task) {
        if (submissions.isWorker() && !isShutdown()) {
            task.run();
        } else if (Thread.currentThread().isInterrupted() && !isShutdown()) {
            throw new RejectedExecutionException("interrupted while waiting for room in " + this);
        } else {
            throw new RejectedExecutionException("the pool has shut down: " + this);
        }
    }

    @Override
    public void setThreadFactory(ThreadFactory factory) {
        Objects.requireNonNull(factory, "factory");
        super.setThreadFactory(worker -> factory.newThread(() -> submissions.runAsWorker(worker)));
    }

    /** Returns the queue itself, whose {@code offer} does not wait. */
    @Override
    public BlockingQueue<Runnable> getQueue() {
        return submissions.tasks;
    }

    @Override
    public void shutdown() {
        refuseSubmissions();
        super.shutdown();
    }

    @Override
    public List<Runnable> shutdownNow() {
        refuseSubmissions();
        return super.shutdownNow();
    }

    @Override
    public boolean isShutdown() {
        return closing;
    }

    private void refuseSubmissions() {
        closing = true;
        submissions.tasks.close();
    }
}
