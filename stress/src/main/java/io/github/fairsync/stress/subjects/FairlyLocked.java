package io.github.fairsync.stress.subjects;

import java.util.AbstractQueue;
import java.util.Iterator;
import java.util.Queue;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** The fair peer where the JDK has none: the unfair class, with a fair lock round each of its methods. */
final class FairlyLocked {
    private FairlyLocked() {}

    static Updater updater(Updater updater) {
        Lock lock = new ReentrantLock(true);
        return function -> {
            lock.lock();
            try {
                updater.update(function);
            } finally {
                lock.unlock();
            }
        };
    }

    static Store store(Store store) {
        Lock lock = new ReentrantLock(true);
        return (key, value) -> {
            lock.lock();
            try {
                store.put(key, value);
            } finally {
                lock.unlock();
            }
        };
    }

    /** Locks the two methods that the workloads call. The queue must be safe without the lock. */
    static Queue<Object> queue(Queue<Object> queue) {
        Lock lock = new ReentrantLock(true);
        return new AbstractQueue<>() {
            @Override
            public boolean offer(Object element) {
                lock.lock();
                try {
                    return queue.offer(element);
                } finally {
                    lock.unlock();
                }
            }

            @Override
            public @Nullable Object poll() {
                lock.lock();
                try {
                    return queue.poll();
                } finally {
                    lock.unlock();
                }
            }

            @Override
            public @Nullable Object peek() {
                return queue.peek();
            }

            @Override
            public Iterator<Object> iterator() {
                return queue.iterator();
            }

            @Override
            public int size() {
                return queue.size();
            }
        };
    }
}
