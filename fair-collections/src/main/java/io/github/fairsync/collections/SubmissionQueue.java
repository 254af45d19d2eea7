package io.github.fairsync.collections;

import io.github.fairsync.core.Fairness;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Iterator;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A {@link BoundedPool}'s private view of its queue, in which {@code offer} waits unless a worker calls it. */
final class SubmissionQueue extends AbstractQueue<Runnable> implements BlockingQueue<Runnable> {
    final FairBlockingQueue<Runnable> tasks;
    private final Set<Thread> workers = ConcurrentHashMap.newKeySet();

    SubmissionQueue(int capacity, Fairness fairness) {
        tasks = new FairBlockingQueue<>(capacity, fairness);
    }

    void runAsWorker(Runnable worker) {
        workers.add(Thread.currentThread());
        try {
            worker.run();
        } finally {
            workers.remove(Thread.currentThread());
        }
    }

    boolean isWorker() {
        return workers.contains(Thread.currentThread());
    }

    @Override
    public boolean offer(Runnable task) {
        if (!isWorker()) {
            try {
                return tasks.offer(task, Long.MAX_VALUE, TimeUnit.NANOSECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt(); // as with any pool, it may still submit if there is room
            }
        }
        return tasks.offer(task);
    }

    @Override
    public boolean offer(Runnable task, long timeout, TimeUnit unit) throws InterruptedException {
        return tasks.offer(task, timeout, unit);
    }

    @Override
    public void put(Runnable task) throws InterruptedException {
        tasks.put(task);
    }

    @Override
    public @Nullable Runnable poll() {
        return tasks.poll();
    }

    @Override
    public @Nullable Runnable poll(long timeout, TimeUnit unit) throws InterruptedException {
        return tasks.poll(timeout, unit);
    }

    @Override
    public Runnable take() throws InterruptedException {
        return tasks.take();
    }

    @Override
    public @Nullable Runnable peek() {
        return tasks.peek();
    }

    @Override
    public boolean remove(@Nullable Object task) {
        return tasks.remove(task);
    }

    @Override
    public int drainTo(Collection<? super Runnable> target) {
        return tasks.drainTo(target);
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
}
