package io.github.fairsync.collections.internal.pool;

import io.github.fairsync.collections.internal.blocking.GatedList;
import io.github.fairsync.core.FairLock;
import java.util.Collection;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.Lock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Tasks that a worker submitted to its own full pool, from too deep a stack to run them there. Any thread may call any
 * method. Removals hold the lock, so that a task on its way to the queue is always in one of the two, and leaves once.
 */
final class PutOffTasks {
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final Lock lock = new FairLock();

    void add(Runnable task) {
        tasks.add(task);
    }

    boolean isEmpty() {
        return tasks.isEmpty();
    }

    int size() {
        return tasks.size();
    }

    @Nullable
    Runnable poll() {
        lock.lock();
        try {
            return tasks.poll();
        } finally {
            lock.unlock();
        }
    }

    boolean remove(@Nullable Object task) {
        return removeWith(() -> tasks.remove(task));
    }

    /** Moves as many as there is room for to the queue, where idle workers notice them. */
    void moveTo(GatedList<Runnable> queue) {
        removeWith(() -> {
            for (Runnable task = tasks.peek(); task != null && queue.offer(task); task = tasks.peek()) {
                tasks.remove();
            }
            return true;
        });
    }

    int drainTo(Collection<? super Runnable> target, int most) {
        int drained = 0;
        for (Runnable task; drained < most && (task = poll()) != null; drained++) {
            target.add(task);
        }
        return drained;
    }

    private boolean removeWith(BooleanSupplier removal) {
        if (tasks.isEmpty()) {
            return false;
        }
        lock.lock();
        try {
            return removal.getAsBoolean();
        } finally {
            lock.unlock();
        }
    }
}
