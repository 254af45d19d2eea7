package io.github.fairsync.stress.soak;

import io.github.fairsync.collections.KeyedExecutorService;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;

/**
 * A step submits a few tasks, of which some submit another, and waits until each has met one fate: run, removed,
 * rejected, expired or returned. Now and then it replaces the pool and shuts the old one down under its users. A lost task shows
 * as a stall.
 */
final class PoolDrill implements Drill {
    private static final int KEYS = 3;

    private final Supplier<ExecutorService> factory;
    private final AtomicReference<ExecutorService> current;
    private final Queue<ExecutorService> retired = new ConcurrentLinkedQueue<>();
    private volatile boolean duplicated;

    PoolDrill(Supplier<ExecutorService> factory) {
        this.factory = factory;
        current = new AtomicReference<>(factory.get());
    }

    @Override
    public void step(Lane lane) {
        ExecutorService pool = Objects.requireNonNull(current.get());
        Semaphore settled = new Semaphore(0);
        List<Task> tasks = new ArrayList<>();
        for (int count = lane.pick(4); count >= 0; count--) {
            Task task = new Task(pool, settled, lane.oneIn(8));
            tasks.add(task);
            task.submit(lane.pick(KEYS));
        }
        if (pool instanceof ThreadPoolExecutor workers) {
            if (lane.oneIn(4) && workers.remove(tasks.get(0))) {
                tasks.get(0).settle();
            }
            if (lane.oneIn(64)) {
                workers.purge();
            }
        }
        if (lane.oneIn(2_000)) {
            retire(lane.oneIn(2));
        }
        settled.acquireUninterruptibly(tasks.size());
        Thread.interrupted(); // a pending interrupt would reject every later wait of this thread
    }

    @Override
    public void audit() throws InterruptedException {
        retire(false);
        for (ExecutorService pool = retired.poll(); pool != null; pool = retired.poll()) {
            Drill.check(pool.awaitTermination(1, TimeUnit.DAYS), "stalled: a pool has not terminated");
        }
        Drill.check(!duplicated, "duplicated a task: it met two fates");
    }

    /** The rejection handler of an executor whose tasks may expire. */
    static void settleRejected(Runnable task, RejectedExecutionException reason) {
        ((Task) task).settle();
    }

    private void retire(boolean now) {
        ExecutorService pool = current.getAndSet(factory.get());
        retired.add(pool);
        if (now) {
            pool.shutdownNow().forEach(task -> ((Task) task).settle());
        } else {
            pool.shutdown();
        }
    }

    private final class Task implements Runnable {
        private final ExecutorService pool;
        private final Semaphore settled;
        private final boolean delegates;
        private final AtomicBoolean hasFate = new AtomicBoolean();

        Task(ExecutorService pool, Semaphore settled, boolean delegates) {
            this.pool = pool;
            this.settled = settled;
            this.delegates = delegates;
        }

        void submit(int key) {
            Executor executor = pool instanceof KeyedExecutorService keyed ? keyed.forKey(key) : pool;
            try {
                executor.execute(this);
            } catch (RejectedExecutionException e) {
                settle();
            }
        }

        @Override
        public void run() {
            if (delegates) {
                recordFate();
                new Task(pool, settled, false).submit(0);
            } else {
                settle();
            }
        }

        void settle() {
            recordFate();
            settled.release();
        }

        private void recordFate() {
            if (hasFate.getAndSet(true)) {
                duplicated = true;
            }
        }
    }
}
