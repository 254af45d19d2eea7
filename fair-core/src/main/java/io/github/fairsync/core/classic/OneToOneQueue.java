package io.github.fairsync.core.classic;

import io.github.fairsync.core.classic.model.GaveUp;
import io.github.fairsync.core.classic.model.Waiting;
import io.github.fairsync.core.classic.order.LamportBuffer;
import io.github.fairsync.core.classic.threads.Backoff;
import io.github.fairsync.core.classic.threads.Slots;
import io.github.fairsync.core.classic.threads.VolatileMemory;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.AbstractQueue;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import org.jspecify.annotations.Nullable;

/**
 * Lamport's array queue for one producer and one consumer, from reads and writes alone, after Herlihy and Shavit,
 * <cite>Mutual Exclusion</cite>.
 *
 * <pre>{@code
 * OneToOneQueue<String> queue = new OneToOneQueue<>(16);
 * queue.put("job");          // in the producer
 * String job = queue.take(); // in the consumer
 * }</pre>
 *
 * <p>It is first in, first out, and {@link #offer} and {@link #poll} are wait-free. Actions before adding an element
 * <i>happen-before</i> actions after its removal.
 *
 * <p>Unlike {@link java.util.concurrent.ArrayBlockingQueue}, it allows one thread at a time to add and one to remove. A
 * role may pass from thread to thread between calls, but a call that overlaps another in the same role throws
 * {@link IllegalStateException}. {@code remove(Object)} and its bulk forms throw
 * {@link UnsupportedOperationException}. Any thread may peek, iterate and ask the size, and gets a weakly consistent
 * answer.
 *
 * @param <E> the type of the elements
 */
public final class OneToOneQueue<E> extends AbstractQueue<E> {
    private static final int MOST_ELEMENTS = 1 << 24;

    private final Slots producer = Slots.single("producer");
    private final Slots consumer = Slots.single("consumer");
    private final LamportBuffer<E> buffer;

    /**
     * Creates an empty queue.
     *
     * @param capacity the most elements it holds
     * @throws IllegalArgumentException if {@code capacity} is not from 1 to 2<sup>24</sup>
     */
    public OneToOneQueue(int capacity) {
        buffer = new LamportBuffer<>(VolatileMemory.INSTANCE, Slots.checkSize("capacity", capacity, MOST_ELEMENTS));
    }

    @Override
    public boolean offer(E element) {
        Objects.requireNonNull(element, "element");
        int slot = producer.take();
        try {
            return buffer.offer(element);
        } finally {
            producer.release(slot);
        }
    }

    @Override
    public @Nullable E poll() {
        int slot = consumer.take();
        try {
            return buffer.poll();
        } finally {
            consumer.release(slot);
        }
    }

    /**
     * Adds an element, waiting for room if need be.
     *
     * @param element what to add
     * @throws InterruptedException if the thread is interrupted before or while it waits; nothing is added
     * @throws NullPointerException if {@code element} is null
     * @throws IllegalStateException if another thread is adding
     */
    public void put(E element) throws InterruptedException {
        Objects.requireNonNull(element, "element");
        retryAs(producer, () -> buffer.offer(element) ? element : null);
    }

    /**
     * Removes the head, waiting for one if need be.
     *
     * @return the oldest element
     * @throws InterruptedException if the thread is interrupted before or while it waits; nothing is removed
     * @throws IllegalStateException if another thread is removing
     */
    public E take() throws InterruptedException {
        return retryAs(consumer, buffer::poll);
    }

    private <T> T retryAs(Slots role, Waiting.Round<T> attempt) throws InterruptedException {
        Waiter.checkInterrupt();
        int slot = role.take();
        try {
            return Backoff.interruptible(this).retry(attempt);
        } catch (GaveUp signal) {
            Thread.interrupted();
            throw new InterruptedException();
        } finally {
            role.release(slot);
        }
    }

    @Override
    public @Nullable E peek() {
        List<E> oldest = buffer.oldest(1);
        return oldest.isEmpty() ? null : oldest.get(0);
    }

    @Override
    public int size() {
        return buffer.size();
    }

    @Override
    public Iterator<E> iterator() {
        return Collections.unmodifiableList(buffer.oldest(Integer.MAX_VALUE)).iterator();
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
    }
}
