package io.github.fairsync.stress.soak;

import java.util.AbstractQueue;
import java.util.Iterator;
import java.util.Queue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lets many threads use a queue of which one side allows a single thread: on that side they take turns. */
final class SingleSided<E> extends AbstractQueue<E> {
    private final Queue<E> queue;
    private final boolean singleProducer;

    private SingleSided(Queue<E> queue, boolean singleProducer) {
        this.queue = queue;
        this.singleProducer = singleProducer;
    }

    static <E> Queue<E> producer(Queue<E> queue) {
        return new SingleSided<>(queue, true);
    }

    static <E> Queue<E> consumer(Queue<E> queue) {
        return new SingleSided<>(queue, false);
    }

    @Override
    public boolean offer(E element) {
        return singleProducer ? alone(() -> queue.offer(element)) : queue.offer(element);
    }

    @Override
    public @Nullable E poll() {
        return singleProducer ? queue.poll() : this.<@Nullable E>alone(queue::poll);
    }

    @Override
    public @Nullable E peek() {
        return singleProducer ? queue.peek() : this.<@Nullable E>alone(queue::peek);
    }

    @Override
    public boolean isEmpty() {
        return queue.isEmpty();
    }

    @Override
    public int size() {
        return queue.size();
    }

    @Override
    public Iterator<E> iterator() {
        return queue.iterator();
    }

    private synchronized <T extends @Nullable Object> T alone(Supplier<T> call) {
        return call.get();
    }
}
