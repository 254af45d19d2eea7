package io.github.fairsync.stress.subjects;

import java.util.AbstractQueue;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The baseline of Herlihy and Shavit, <cite>Mutual Exclusion</cite>, Figure 3.14: a circular array behind one monitor.
 * Unlike the print, removal is synchronized and waits while the queue is empty. Producers and consumers share a wait
 * set, so every change wakes them all; a single notify could wake the wrong kind.
 */
final class MonitorQueue<E> extends AbstractQueue<E> implements BlockingQueue<E> {
    private final ArrayDeque<E> items;
    private final int capacity;

    MonitorQueue(int capacity) {
        items = new ArrayDeque<>(capacity);
        this.capacity = capacity;
    }

    @Override
    public synchronized void put(E element) throws InterruptedException {
        while (!offer(element)) {
            wait();
        }
    }

    @Override
    public synchronized E take() throws InterruptedException {
        while (items.isEmpty()) {
            wait();
        }
        return remove();
    }

    @Override
    public synchronized boolean offer(E element) {
        if (items.size() == capacity) {
            return false;
        }
        items.add(element);
        notifyAll();
        return true;
    }

    @Override
    public synchronized boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
        waitWhile(() -> remainingCapacity() == 0, unit.toNanos(timeout));
        return offer(element);
    }

    @Override
    public synchronized @Nullable E poll() {
        E element = items.poll();
        if (element != null) {
            notifyAll();
        }
        return element;
    }

    @Override
    public synchronized @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
        waitWhile(items::isEmpty, unit.toNanos(timeout));
        return poll();
    }

    private void waitWhile(BooleanSupplier condition, long nanos) throws InterruptedException {
        long start = System.nanoTime();
        for (long left = nanos; left > 0 && condition.getAsBoolean(); left = nanos - (System.nanoTime() - start)) {
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
    }

    @Override
    public synchronized @Nullable E peek() {
        return items.peek();
    }

    @Override
    public synchronized int size() {
        return items.size();
    }

    @Override
    public synchronized int remainingCapacity() {
        return capacity - items.size();
    }

    @Override
    public int drainTo(Collection<? super E> target) {
        return drainTo(target, capacity);
    }

    @Override
    public synchronized int drainTo(Collection<? super E> target, int most) {
        int moved = 0;
        for (; moved < most && !items.isEmpty(); moved++) {
            target.add(remove());
        }
        return moved;
    }

    /** Iterates over a snapshot, and cannot remove. */
    @Override
    public synchronized Iterator<E> iterator() {
        return List.copyOf(items).iterator();
    }
}
