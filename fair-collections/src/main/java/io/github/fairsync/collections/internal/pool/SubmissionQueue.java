package io.github.fairsync.collections.internal.pool;

import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;

import io.github.fairsync.collections.internal.blocking.GatedList;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A {@link BoundedPool}'s private view of its queue, in which {@code offer} waits unless a worker calls it. Any thread
 * may call any method.
 *
 * <p>A worker runs a task itself if there is no room for it, and that task may do the same. At {@link #DEEPEST} such
 * levels the task is put off instead, so that the stack unwinds. Tasks that were put off count as queued, and a worker
 * takes them in alternation with the queue's own, so that neither kind starves. One is never left beside idle workers
 * for good: the worker that put it off comes back for it, or moves it to the queue as it ends, or else finds the queue
 * full, in which case some other worker has yet to come back.
 */
final class SubmissionQueue extends AbstractQueue<Runnable> implements BlockingQueue<Runnable> {
    private static final int DEEPEST = 100;

    private final GatedList<Runnable> tasks;
    private final PutOffTasks putOff = new PutOffTasks();
    private final Map<Thread, Worker> workers = new ConcurrentHashMap<>();

    /** The threads inside {@link #displace}, each with the number of places that it has kept. */
    private final Map<Thread, Integer> displacers = new ConcurrentHashMap<>();

    private volatile boolean closed;

    SubmissionQueue(GatedList<Runnable> tasks) {
        this.tasks = tasks;
    }

    /** Refuses every submission from now on, the waiting ones included. */
    void close() {
        closed = true;
        tasks.close();
    }

    boolean isClosed() {
        return closed;
    }

    void runAsWorker(Runnable loop) {
        workers.put(Thread.currentThread(), new Worker());
        try {
            loop.run();
        } finally {
            workers.remove(Thread.currentThread());
            putOff.moveTo(tasks);
        }
    }

    /** Runs a task for which there was no room, and returns true, if the caller is a worker. */
    boolean runIfWorker(Runnable task) {
        Worker worker = workers.get(Thread.currentThread());
        if (worker == null) {
            return false;
        }
        worker.depth++;
        try {
            task.run();
        } finally {
            worker.depth--;
        }
        return true;
    }

    /** Runs a task that has been put off, if the caller is a worker. */
    void runIfPutOff(Runnable task) {
        if (!putOff.isEmpty() && workers.containsKey(Thread.currentThread()) && putOff.remove(task)) {
            runIfWorker(task);
        }
    }

    /**
     * Runs a handler that drops a task to make room for another. The room of a task that it polls from this view is kept
     * for its own submission. If that went to a waiting submitter, the handler would drop one more task for each of them.
     */
    void displace(Runnable handler) {
        Thread current = Thread.currentThread();
        boolean outermost = displacers.putIfAbsent(current, 0) == null;
        try {
            handler.run();
        } finally {
            if (outermost) {
                tasks.freeKeptRoom(displacers.remove(current));
            }
        }
    }

    boolean isDisplacing() {
        return displacers.containsKey(Thread.currentThread());
    }

    @Override
    public boolean offer(Runnable task) {
        if (fillKeptRoom(task)) {
            return true;
        }
        Worker worker = workers.get(Thread.currentThread());
        Invocation<?>.Task invoked = task instanceof Invocation<?>.Task own && own.isOwnedByCaller() ? own : null;
        if (worker != null) {
            return tasks.offer(task) || (invoked == null && putOffIfTooDeep(worker, task));
        }
        try {
            if (tasks.offer(task, invoked == null ? FOREVER : invoked.nanosLeft())) {
                return true;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            if (tasks.offer(task)) {
                return true; // as with any pool, an interrupted thread may still submit
            }
        }
        if (invoked != null && !closed) {
            throw new Invocation.GaveUp();
        }
        return false;
    }

    private boolean fillKeptRoom(Runnable task) {
        int kept = displacers.getOrDefault(Thread.currentThread(), 0);
        if (kept == 0 || !tasks.fillKeptRoom(task)) {
            return false;
        }
        displacers.put(Thread.currentThread(), kept - 1);
        return true;
    }

    private boolean putOffIfTooDeep(Worker worker, Runnable task) {
        if (worker.depth < DEEPEST || closed) {
            return false;
        }
        putOff.add(task);
        putOff.moveTo(tasks);
        return true;
    }

    @Override
    public boolean offer(Runnable task, long timeout, TimeUnit unit) throws InterruptedException {
        return fillKeptRoom(task) || tasks.offer(task, unit.toNanos(timeout));
    }

    @Override
    public void put(Runnable task) throws InterruptedException {
        if (!offer(task, FOREVER, TimeUnit.NANOSECONDS)) {
            throw new IllegalStateException("the pool that owns this queue has shut down");
        }
    }

    @Override
    public @Nullable Runnable poll() {
        if (!isDisplacing()) {
            return tasks.poll();
        }
        Runnable oldest = tasks.pollKeepingRoom();
        if (oldest != null) {
            displacers.merge(Thread.currentThread(), 1, Integer::sum);
        }
        return oldest;
    }

    @Override
    public @Nullable Runnable poll(long timeout, TimeUnit unit) throws InterruptedException {
        Runnable task = putOff.isEmpty() ? null : pollInAlternation();
        return task != null ? task : tasks.poll(unit.toNanos(timeout));
    }

    private @Nullable Runnable pollInAlternation() {
        Worker worker = workers.get(Thread.currentThread());
        Runnable queued = worker != null && worker.queueIsNext() ? tasks.poll() : null;
        return queued != null ? queued : putOff.poll();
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
        return task != null && (putOff.remove(task) || tasks.remove(task));
    }

    @Override
    public int drainTo(Collection<? super Runnable> target) {
        return drainTo(target, Integer.MAX_VALUE);
    }

    @Override
    public int drainTo(Collection<? super Runnable> target, int most) {
        int drained = tasks.drainTo(target, Math.max(most, 0));
        return drained + putOff.drainTo(target, most - drained);
    }

    @Override
    public int remainingCapacity() {
        return tasks.remainingCapacity();
    }

    @Override
    public int size() {
        return putOff.size() + tasks.size();
    }

    /** Leaves out the tasks that were put off, which workers are about to take. */
    @Override
    public Iterator<Runnable> iterator() {
        return tasks.iterator();
    }

    /** What one worker keeps. No other thread touches it. */
    private static final class Worker {
        /** How many tasks it is running because there was no room for them, one inside the other. */
        int depth;

        private boolean tookFromQueue;

        boolean queueIsNext() {
            tookFromQueue = !tookFromQueue;
            return tookFromQueue;
        }
    }
}
