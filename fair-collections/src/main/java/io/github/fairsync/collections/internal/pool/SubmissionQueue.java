package io.github.fairsync.collections.internal.pool;

import static io.github.fairsync.collections.internal.lanes.LaneList.NO_KEY;
import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;

import io.github.fairsync.collections.internal.lanes.Claim;
import io.github.fairsync.collections.internal.lanes.LaneList;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A pool's private view of its queue, which knows the pool's workers. Any thread may call any method.
 *
 * <p>If the pool's submitters wait for room, they do so in {@link #submit}. A worker never does, since all of them might.
 * It runs the task itself, and that task may do the same. Once the stack runs short, the task is <em>put off</em>
 * instead, so that the stack unwinds: it joins its lane as an extra, which needs no room. So is a task that the worker may
 * not run, because keys have a limit on their workers and this worker counts for another key.
 */
public final class SubmissionQueue extends AbstractQueue<Runnable> implements BlockingQueue<Runnable> {
    private final LaneList<Runnable> tasks;
    private final boolean waits;

    /** Whether keys have a limit on their workers. If not, workers make no claims. */
    private final boolean limited;

    private final Map<Thread, Worker> workers = new ConcurrentHashMap<>();
    private volatile boolean closed;

    /** Makes the view of a pool whose submitters wait for room, or are rejected. */
    public SubmissionQueue(LaneList<Runnable> tasks, boolean waits) {
        this.tasks = tasks;
        this.waits = waits;
        limited = tasks.rules().claimsPerKey() != Integer.MAX_VALUE;
    }

    /** Refuses every submission from now on, the waiting ones included. */
    public void close() {
        closed = true;
        tasks.close();
    }

    /** True before waiting submitters are refused, so that their rejection handlers see the pool as shut down. */
    public boolean isClosed() {
        return closed;
    }

    /** Returns a factory whose threads can become workers. The pool shows it to its users, who may have other uses. */
    public ThreadFactory enrolling(ThreadFactory factory) {
        Objects.requireNonNull(factory, "factory");
        return loop -> factory.newThread(() -> runAsWorker(loop));
    }

    private void runAsWorker(Runnable loop) {
        Worker worker = new Worker();
        workers.put(Thread.currentThread(), worker);
        try {
            loop.run();
        } finally {
            tasks.release(worker.claim);
            workers.remove(Thread.currentThread());
        }
    }

    /** Tells that the pool is about to run a task in the current thread. */
    public void beforeTask() {
        Worker worker = waits ? workers.get(Thread.currentThread()) : null;
        if (worker != null) {
            worker.serving = true;
        }
    }

    /** The current thread as a worker, in a pool whose submitters wait. */
    private @Nullable Worker currentWorker() {
        Worker worker = workers.get(Thread.currentThread());
        return worker != null && worker.serving ? worker : null;
    }

    /** Makes the task for a call of {@code submit}. */
    public <T> RunnableFuture<T> newTask(Callable<T> callable) {
        return new Submitted<>(callable);
    }

    /** Queues a task, or returns false if it is for the rejection handler. */
    public boolean submit(Object key, Runnable task) {
        if (!waits) {
            return tasks.offerTo(key, task);
        }
        Worker worker = currentWorker();
        Invocation<?>.Task invoked = task instanceof Invocation<?>.Task own && own.isOwnedByCaller() ? own : null;
        if (worker != null) {
            if (tasks.offerTo(key, task)) {
                return true;
            }
            return (!mayRun(worker, key) || (invoked == null && worker.runs.isStackShort())) && putOff(key, task);
        }
        try {
            if (tasks.offerTo(key, task, invoked == null ? FOREVER : invoked.nanosLeft())) {
                return true;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            if (tasks.offerTo(key, task)) {
                return true; // as with any pool, an interrupted thread may still submit
            }
        }
        if (invoked != null && !closed) {
            throw new Invocation.GaveUp();
        }
        return false;
    }

    private boolean mayRun(Worker worker, Object key) {
        return !limited || worker.claim.isOn(key);
    }

    private boolean putOff(Object key, Runnable task) {
        if (task instanceof Submitted<?> submitted) {
            submitted.putOffKey = key;
        }
        return tasks.addExtra(key, task);
    }

    /** Passes a task that was not queued to a handler. If that polls the queue, it gets the key's own oldest task. */
    public void reject(Object key, Runnable task, RejectedExecutionHandler handler, ThreadPoolExecutor pool) {
        tasks.displace(key, keepsRoom(handler), new Handling(handler, task, pool));
    }

    /** Whether a handler gets the room of the task that it drops, ahead of waiting submitters. */
    public static boolean keepsRoom(RejectedExecutionHandler handler) {
        return handler instanceof ThreadPoolExecutor.DiscardOldestPolicy;
    }

    /** Does what a pool's default rejection handler does. */
    public void refuse(Object key, Runnable task, ThreadPoolExecutor pool) {
        if (!closed && waits && runIfWorker(key, task)) {
            return;
        }
        String reason;
        if (closed) {
            reason = "the pool has shut down";
        } else {
            reason = waits ? "interrupted while waiting for room" : "there is no room";
        }
        String whose = NO_KEY.equals(key) ? "a task" : "a task of key " + key;
        throw new RejectedExecutionException(whose + " was rejected: " + reason + ", in " + pool);
    }

    private boolean runIfWorker(Object key, Runnable task) {
        Worker worker = currentWorker();
        if (worker == null || !mayRun(worker, key)) {
            return false;
        }
        worker.runs.run(task);
        return true;
    }

    @Override
    public boolean offer(Runnable task) {
        return submit(NO_KEY, task);
    }

    @Override
    public boolean offer(Runnable task, long timeout, TimeUnit unit) throws InterruptedException {
        return tasks.offer(task, unit.toNanos(timeout));
    }

    @Override
    public void put(Runnable task) throws InterruptedException {
        if (!tasks.offer(task, FOREVER)) {
            throw new IllegalStateException("the pool that owns this queue has shut down");
        }
    }

    @Override
    public @Nullable Runnable poll() {
        return tasks.poll();
    }

    @Override
    public @Nullable Runnable poll(long timeout, TimeUnit unit) throws InterruptedException {
        Worker worker = limited ? workers.get(Thread.currentThread()) : null;
        return tasks.poll(unit.toNanos(timeout), worker == null ? null : worker.claim);
    }

    @Override
    @SuppressWarnings("NullAway") // a wait with no limit gets a task or throws
    public Runnable take() throws InterruptedException {
        return poll(FOREVER, TimeUnit.NANOSECONDS);
    }

    @Override
    public @Nullable Runnable peek() {
        return tasks.peek();
    }

    @Override
    public boolean remove(@Nullable Object task) {
        return task != null && tasks.remove(task);
    }

    @Override
    public int drainTo(Collection<? super Runnable> target) {
        return drainTo(target, Integer.MAX_VALUE);
    }

    @Override
    public int drainTo(Collection<? super Runnable> target, int most) {
        return tasks.drainTo(target, most);
    }

    @Override
    public int remainingCapacity() {
        return tasks.remainingCapacity();
    }

    @Override
    public int size() {
        return tasks.size();
    }

    @Override
    public Iterator<Runnable> iterator() {
        return tasks.iterator();
    }

    /** No lambda, since the first rejection may come at the stack's end, and one that fails to link there stays broken. */
    private record Handling(RejectedExecutionHandler handler, Runnable task, ThreadPoolExecutor pool)
            implements Runnable {
        @Override
        public void run() {
            handler.rejectedExecution(task, pool);
        }
    }

    /** What one worker keeps. No other thread touches it. */
    private static final class Worker {
        final Claim claim = new Claim();
        final InlineRuns runs = new InlineRuns();

        /** Whether it has run a task of this pool, and so is not just any thread from the pool's factory. */
        boolean serving;
    }

    /** A task that a worker runs rather than wait for, if it has been put off. No other worker may be free to. */
    private final class Submitted<T> extends FutureTask<T> {
        volatile @Nullable Object putOffKey;

        Submitted(Callable<T> callable) {
            super(callable);
        }

        @Override
        public T get() throws InterruptedException, ExecutionException {
            runIfPutOff();
            return super.get();
        }

        @Override
        public T get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
            runIfPutOff();
            return super.get(timeout, unit);
        }

        private void runIfPutOff() {
            Object key = putOffKey;
            if (key == null || isDone()) {
                return;
            }
            Worker worker = currentWorker();
            if (worker != null && mayRun(worker, key) && tasks.remove(this)) {
                runIfWorker(key, this);
            }
        }
    }
}
