package io.github.fairsync.collections;

import io.github.fairsync.collections.TwoLockList.Node;
import io.github.fairsync.collections.internal.SerialForm;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.gate.Gate;
import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.sideline.Congestion;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A first-in-first-out blocking queue, unbounded or with an exact capacity, with a bound on how often a thread is
 * overtaken. It replaces {@link LinkedBlockingQueue}.
 *
 * <pre>{@code
 * BlockingQueue<String> jobs = new FairBlockingQueue<>(1_000);
 * jobs.put("resize");
 * String next = jobs.take();
 * }</pre>
 *
 * <p>The bound of {@linkplain Fairness <em>k</em>} holds among producers and among consumers. A call that has to wait
 * for room or for an element is not overtaken at all from then on: the thread that makes it possible carries it out at
 * once, oldest first. So no stream of {@code offer} or {@code poll} calls can starve a {@code put} or a {@code take}.
 *
 * <p>Insertions pass the producers' gate. {@code take}, {@code poll} and {@code peek} pass the consumers' gate.
 * {@code drainTo}, {@code remove(Object)}, the other removals, {@code contains} and {@code toArray} pass both.
 * {@code size}, {@code isEmpty}, {@code remainingCapacity} and iteration pass neither.
 *
 * <p>It differs from {@code LinkedBlockingQueue} in these ways:
 *
 * <ul>
 *   <li>Under heavy contention a call may pause after it has taken effect, though never past its time limit.
 *   <li>An unbounded queue's {@link #remainingCapacity()} is always {@link Integer#MAX_VALUE}.
 *   <li>{@code remove(Object)} and {@code contains} call {@code equals} inside the gates. If that makes a call which
 *       needs a gate of the same queue, it gets {@link IllegalStateException}.
 *   <li>{@link #drainTo(Collection, int)} calls its target outside the gates.
 * </ul>
 *
 * <p>Null elements are refused, and iterators are weakly consistent. Actions before an element is added
 * <i>happen-before</i> actions after it is read or removed.
 *
 * @param <E> the type of the elements
 */
public class FairBlockingQueue<E> extends AbstractQueue<E> implements BlockingQueue<E>, Serializable {
    @Serial
    private static final long serialVersionUID = 1L;

    /** The capacity, or {@link Integer#MAX_VALUE} if there is none. */
    private final int capacity;

    /** The policy. */
    private final Fairness fairness;

    // Not final only because deserialization sets them.
    private transient TwoLockList<E> list;
    private transient Producers producers;
    private transient Consumers consumers;

    /** Makes an empty, unbounded, {@linkplain Fairness#strict() strict} queue. */
    public FairBlockingQueue() {
        this(Integer.MAX_VALUE);
    }

    /**
     * Makes an empty, {@linkplain Fairness#strict() strict} queue.
     *
     * @param capacity the most elements it holds
     * @throws IllegalArgumentException if {@code capacity} is below 1
     */
    public FairBlockingQueue(int capacity) {
        this(capacity, Fairness.strict());
    }

    /**
     * Makes an unbounded, {@linkplain Fairness#strict() strict} queue.
     *
     * @param elements its first elements, in the order of their iterator
     */
    public FairBlockingQueue(Collection<? extends E> elements) {
        this();
        for (E element : elements) {
            insert(element);
        }
    }

    /**
     * Makes an empty queue.
     *
     * @param capacity the most elements it holds, or {@link Integer#MAX_VALUE} for no limit
     * @param fairness the bound
     * @throws IllegalArgumentException if {@code capacity} is below 1
     */
    public FairBlockingQueue(int capacity, Fairness fairness) {
        if (capacity < 1) {
            throw new IllegalArgumentException("the capacity must be at least 1, but is " + capacity);
        }
        this.capacity = capacity;
        this.fairness = fairness;
        startEmpty();
    }

    private void startEmpty() {
        producers = new Producers();
        list = new TwoLockList<>();
        consumers = new Consumers();
        producers.pairWith(consumers);
    }

    @Override
    public boolean offer(E element) {
        return insert(element);
    }

    private boolean insert(E element) {
        Node node = TwoLockList.nodeOf(element);
        return list.size() < capacity && Boolean.TRUE.equals(producers.now(node));
    }

    @Override
    public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
        return insert(element, unit.toNanos(timeout));
    }

    @Override
    public void put(E element) throws InterruptedException {
        if (!insert(element, Gate.FOREVER)) {
            throw new IllegalStateException("the pool that owns this queue has shut down");
        }
    }

    private boolean insert(E element, long nanos) throws InterruptedException {
        return Boolean.TRUE.equals(producers.within(TwoLockList.nodeOf(element), nanos));
    }

    @Override
    public @Nullable E poll() {
        return list.size() == 0 ? null : consumers.now(list);
    }

    @Override
    public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
        return consumers.within(list, unit.toNanos(timeout));
    }

    @Override
    @SuppressWarnings("NullAway") // a request with no time limit is granted or throws
    public E take() throws InterruptedException {
        return consumers.within(list, Gate.FOREVER);
    }

    @Override
    public @Nullable E peek() {
        if (list.size() == 0) {
            return null;
        }
        Headroom.require();
        consumers.enter();
        E first = list.peek();
        consumers.exit();
        consumers.supply();
        return first;
    }

    @Override
    public int size() {
        return list.size();
    }

    @Override
    public int remainingCapacity() {
        return capacity == Integer.MAX_VALUE ? capacity : Math.max(0, capacity - list.size());
    }

    @Override
    public int drainTo(Collection<? super E> target) {
        return drainTo(target, Integer.MAX_VALUE);
    }

    /**
     * Takes up to {@code most} elements in one atomic step, and then adds them to {@code target}. If the target throws,
     * those it has not accepted go back to the front of the queue. None is lost, so if other threads have inserted in
     * the meantime, the queue may be over its capacity until consumers catch up. An iterator that was
     * open may see the returned elements again.
     */
    @Override
    @SuppressWarnings("UndefinedEquals")
    public int drainTo(Collection<? super E> target, int most) {
        if (Objects.requireNonNull(target, "target") == this) {
            throw new IllegalArgumentException("a queue cannot be drained to itself");
        }
        if (most <= 0) {
            return 0;
        }
        TwoLockList<E>.Batch batch = list.new Batch();
        enterBoth();
        batch.take(most);
        consumers.exit();
        producers.exitWithoutServing(); // the elements may come back, so don't give their room away yet
        try {
            return batch.deliverTo(target);
        } finally {
            if (!batch.isEmpty()) {
                putBack(batch);
            }
            consumers.supply();
        }
    }

    private void putBack(TwoLockList<E>.Batch batch) {
        producers.enterWithoutServing();
        consumers.enter();
        batch.putBack();
        exitBoth();
    }

    @Override
    public void clear() {
        enterBoth();
        list.clear();
        exitBoth();
    }

    @Override
    public boolean remove(@Nullable Object element) {
        return element != null && removeNodes(node -> element.equals(node.element), 1);
    }

    /** Tests the elements outside the gates, and then removes those that match and are still there. */
    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        Objects.requireNonNull(filter, "filter");
        Set<Node> matches = new HashSet<>();
        for (TwoLockList<E>.Walk walk = list.walk(); walk.hasNext(); ) {
            if (filter.test(walk.next())) {
                matches.add(walk.takeReturned());
            }
        }
        return !matches.isEmpty() && removeNodes(matches::contains, matches.size());
    }

    @Override
    public boolean removeAll(Collection<?> elements) {
        return removeIf(Objects.requireNonNull(elements, "elements")::contains);
    }

    @Override
    public boolean retainAll(Collection<?> elements) {
        Objects.requireNonNull(elements, "elements");
        return removeIf(element -> !elements.contains(element));
    }

    private boolean removeNodes(Predicate<Node> filter, int most) {
        enterBoth();
        try {
            return list.remove(filter, most);
        } finally {
            exitBoth();
        }
    }

    @Override
    public boolean contains(@Nullable Object element) {
        if (element == null) {
            return false;
        }
        enterBoth();
        try {
            return super.contains(element);
        } finally {
            exitBoth();
        }
    }

    @Override
    public Object[] toArray() {
        enterBoth();
        try {
            return super.toArray();
        } finally {
            exitBoth();
        }
    }

    @Override
    public <T> T[] toArray(T[] array) {
        enterBoth();
        try {
            return super.toArray(array);
        } finally {
            exitBoth();
        }
    }

    @Override
    public Iterator<E> iterator() {
        return list.new Walk() {
            @Override
            public void remove() {
                removeNodes(takeReturned()::equals, 1);
            }
        };
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.CONCURRENT | Spliterator.ORDERED | Spliterator.NONNULL);
    }

    /** Makes every insertion fail from now on, the waiting ones included. */
    final void close() {
        Headroom.require();
        producers.enter();
        producers.closed = true;
        producers.exit();
        producers.supply();
    }

    /** Always in this order, and no thread that holds only the consumers' gate asks for the other. */
    private void enterBoth() {
        Headroom.require();
        producers.enter();
        consumers.enter();
    }

    private void exitBoth() {
        consumers.exit();
        producers.exit();
        producers.supply();
    }

    /**
     * Writes the capacity, the policy and the elements.
     *
     * @serialData the number of elements as an {@code int}, and then each element, first to last
     * @param out the stream
     * @throws IOException if writing fails
     */
    @Serial
    private void writeObject(ObjectOutputStream out) throws IOException {
        Object[] elements = toArray();
        if (elements.length > capacity) {
            throw new InvalidObjectException("a failed drainTo has left the queue over its capacity");
        }
        out.defaultWriteObject();
        SerialForm.writeElements(out, elements);
    }

    /**
     * Reads the capacity, the policy and the elements.
     *
     * @param in the stream
     * @throws IOException if reading fails, or the stream does not hold a valid queue
     * @throws ClassNotFoundException if a class in the stream is unknown
     */
    @Serial
    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        if (capacity < 1) {
            throw new InvalidObjectException("bad capacity: " + capacity);
        }
        SerialForm.checkPolicy(fairness);
        startEmpty();
        SerialForm.<E>readElements(in, this::insert);
    }

    /** A gate that shares no cache line with the object after it, which the other side may be using. */
    @SuppressWarnings({"unused", "MultiVariableDeclaration"})
    private abstract static class Side<A, R> extends Gate<A, R> {
        private long p1, p2, p3, p4, p5, p6, p7;

        Side(Fairness fairness, Congestion congestion) {
            super(fairness, congestion);
        }

        final @Nullable R now(A argument) {
            R result = request(argument, 0);
            afterCall(FOREVER);
            return result;
        }

        final @Nullable R within(A argument, long nanos) throws InterruptedException {
            long start = nanos == FOREVER ? 0 : System.nanoTime();
            R result = requestInterruptibly(argument, nanos);
            afterCall(nanos == FOREVER ? FOREVER : Math.max(nanos, 0) - (System.nanoTime() - start));
            return result;
        }
    }

    private final class Producers extends Side<Node, Boolean> {
        /** Guarded by this gate. */
        boolean closed;

        Producers() {
            super(fairness, new Congestion(fairness));
        }

        @Override
        protected @Nullable Boolean grant(Node node) {
            if (closed) {
                return false;
            }
            if (list.size() >= capacity) {
                return null;
            }
            list.addLast(node);
            return true;
        }
    }

    private final class Consumers extends Side<TwoLockList<E>, E> {
        Consumers() {
            super(fairness, Congestion.ofTakers(fairness));
        }

        @Override
        protected @Nullable E grant(TwoLockList<E> source) {
            return source.poll();
        }
    }
}
