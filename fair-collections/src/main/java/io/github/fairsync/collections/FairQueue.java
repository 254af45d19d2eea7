package io.github.fairsync.collections;

import io.github.fairsync.collections.internal.SerialForm;
import io.github.fairsync.collections.internal.queue.Base;
import io.github.fairsync.collections.internal.queue.HelpingBase;
import io.github.fairsync.collections.internal.queue.MichaelScottBase;
import io.github.fairsync.collections.internal.queue.OpenRing;
import io.github.fairsync.collections.internal.queue.QueueRings;
import io.github.fairsync.collections.internal.queue.WrappedQueue;
import io.github.fairsync.collections.nonblocking.MichaelScottQueue;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.core.internal.ring.Passage;
import io.github.fairsync.core.internal.ring.Passage.CallersCode;
import io.github.fairsync.core.internal.waiting.Policies;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Collection;
import java.util.Iterator;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.Spliterator;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * An unbounded, thread-safe, first-in-first-out queue with a bound on how often a thread is overtaken. It replaces
 * {@link ConcurrentLinkedQueue}.
 *
 * <pre>{@code
 * Queue<String> jobs = new FairQueue<>();
 * jobs.offer("resize");
 * String next = jobs.poll();
 * }</pre>
 *
 * <p>It is a {@link MichaelScottQueue} between two {@linkplain Ring rings}. Once a call is past its doorway, no rival
 * starts and finishes more than {@linkplain Fairness <em>k</em>} calls through the same ring before it takes effect.
 *
 * <table class="striped">
 *   <caption>Which ring each method passes</caption>
 *   <tr><th scope="col">Ring</th><th scope="col">Methods</th></tr>
 *   <tr><td>enqueue</td><td>{@code offer}, {@code add}, {@code addAll}</td></tr>
 *   <tr><td>dequeue</td><td>{@code poll}, {@code remove()}, {@code Iterator.remove}</td></tr>
 *   <tr><td>dequeue, once for each element found</td>
 *       <td>{@code remove(Object)}, {@code removeIf}, {@code removeAll}, {@code retainAll}, {@code clear}; the search,
 *       with your {@code equals} or predicate, is an iteration outside the ring and the bound</td></tr>
 *   <tr><td>dequeue, only after three attempts have failed</td><td>{@code peek}, {@code element}, {@code isEmpty}</td></tr>
 *   <tr><td>none</td><td>{@code size}, {@code contains}, {@code toArray}, {@code toString}, iteration</td></tr>
 * </table>
 *
 * <p>It differs from {@code ConcurrentLinkedQueue} in these ways:
 *
 * <ul>
 *   <li><b>It is not lock-free.</b> A thread that stalls in a ring holds up the other users of that ring once they have
 *       used their <em>k</em>. An interrupt neither ends such a wait nor is lost.
 *   <li>Under heavy contention a call may pause after it has taken effect, so that descheduled threads can run.
 *   <li>{@link #size()} takes constant time.
 * </ul>
 *
 * <p>Under {@link Fairness#helping()} there are no rings, and the first two differences go: no call waits for another
 * thread or pauses. The bound covers {@code offer}, {@code add}, {@code addAll}, {@code poll}, {@code remove()}, {@code
 * peek}, {@code element} and {@code isEmpty}. The other removals overtake none of the last five, and have no bound
 * themselves.
 *
 * <p>Null elements are refused, and iterators are weakly consistent. Actions before an element is added
 * <i>happen-before</i> actions after it is read or removed.
 *
 * @param <E> the type of the elements
 */
public class FairQueue<E> extends RingedQueue<E> implements Serializable {
    @Serial
    private static final long serialVersionUID = 1L;

    /** The policy; null only in a queue that cannot be serialized. */
    private final @Nullable Fairness fairness;

    /** Makes an empty, {@linkplain Fairness#strict() strict} queue. */
    public FairQueue() {
        this(Fairness.strict());
    }

    /**
     * Makes a {@linkplain Fairness#strict() strict} queue.
     *
     * @param elements its first elements, in the order of their iterator
     */
    public FairQueue(Collection<? extends E> elements) {
        this();
        base.addAll(elements);
    }

    /**
     * Makes an empty queue.
     *
     * @param fairness the bound
     */
    public FairQueue(Fairness fairness) {
        this.fairness = Objects.requireNonNull(fairness, "fairness");
        startEmpty(fairness);
    }

    /**
     * Makes an empty queue between rings of your choice. It has their bound and their limits, and is not serializable.
     *
     * @param enqueueRing the ring for insertions
     * @param dequeueRing the ring for removals, which may be the same one
     */
    public FairQueue(Ring enqueueRing, Ring dequeueRing) {
        this(new MichaelScottBase<>(), enqueueRing, dequeueRing, CallersCode.IN_OTHERS);
    }

    private FairQueue(Base<E> base, Ring enqueueRing, Ring dequeueRing, CallersCode callersCode) {
        this.fairness = null;
        open(
                base,
                Passage.through(Objects.requireNonNull(enqueueRing, "enqueueRing"), callersCode),
                Passage.through(Objects.requireNonNull(dequeueRing, "dequeueRing"), callersCode));
    }

    /** The one place where a policy chooses the base and the ways to it. */
    private void startEmpty(Fairness policy) {
        if (Policies.isHelping(policy)) {
            open(new HelpingBase<>(), OpenRing.PASSAGE, OpenRing.PASSAGE);
        } else {
            QueueRings rings = QueueRings.of(policy);
            open(
                    new MichaelScottBase<>(),
                    Passage.under(policy, rings.enqueue(), CallersCode.NEVER),
                    Passage.under(policy, rings.dequeue(), CallersCode.NEVER));
        }
    }

    /**
     * Puts a thread-safe queue between two {@linkplain Fairness#strict() strict} rings.
     *
     * @param <E> the type of the elements
     * @param queue the queue to wrap
     * @return a fair view of it, as {@link #wrap(Queue, Ring, Ring)} describes
     */
    public static <E> FairQueue<E> wrap(Queue<E> queue) {
        return wrap(queue, Fairness.strict());
    }

    /**
     * Puts a thread-safe queue between two rings.
     *
     * @param <E> the type of the elements
     * @param queue the queue to wrap
     * @param fairness the bound
     * @return a fair view of it, as {@link #wrap(Queue, Ring, Ring)} describes
     * @throws IllegalArgumentException if the policy is {@link Fairness#onContention()} or {@link Fairness#helping()}
     */
    public static <E> FairQueue<E> wrap(Queue<E> queue, Fairness fairness) {
        if (Passage.attemptsOf(fairness) > 0) {
            throw new IllegalArgumentException(
                    "onContention() needs a single attempt at an operation, which a wrapped queue does not offer");
        }
        QueueRings rings = QueueRings.of(fairness);
        return wrap(queue, rings.enqueue(), rings.dequeue());
    }

    /**
     * Puts a thread-safe queue between rings of your choice. The view has the wrapped queue's order, capacity and
     * iterators, passes on its exceptions, refuses nulls, and is not serializable.
     *
     * <p>A ring is not a lock: it does not make a single-consumer queue safe for two consumers. The bound holds among
     * the users of each ring. If insertions can starve removals in the wrapped queue or the other way round, as they
     * can in a stack or behind one unfair lock, give the same ring twice.
     *
     * <p>Insertions pass the enqueue ring and removals the dequeue ring. {@code remove(Object)} and {@code clear} pass
     * it once, whole. {@code removeIf}, {@code removeAll} and {@code retainAll} pass it once and use the wrapped queue's
     * own {@code removeIf}; your predicate runs outside the ring and the bound. Reads pass no ring, but for an adapter's
     * {@code peek}. If code that runs inside a ring, such as a comparator, updates the same view, it gets
     * {@link IllegalStateException}.
     *
     * @param <E> the type of the elements
     * @param queue the queue to wrap, which from now on should be changed only through the view
     * @param enqueueRing the ring for insertions
     * @param dequeueRing the ring for removals, which may be the same one
     * @return a fair view of {@code queue}
     */
    public static <E> FairQueue<E> wrap(Queue<E> queue, Ring enqueueRing, Ring dequeueRing) {
        Base<E> base = WrappedQueue.of(queue);
        return new FairQueue<>(base, enqueueRing, dequeueRing, base.callersCode());
    }

    /**
     * Returns the capacity of a bounded queue from the JCTools or Agrona adapters, after rounding.
     *
     * @return the capacity; empty if there is none, or if this wraps a queue of your own
     */
    public OptionalInt capacity() {
        return base.capacity();
    }

    @Override
    public Iterator<E> iterator() {
        return base.iterator(dequeue);
    }

    @Override
    public Spliterator<E> spliterator() {
        return base.spliterator();
    }

    @Override
    public <T> T[] toArray(T[] array) {
        return base.toArray(array);
    }

    /**
     * Writes the policy and the elements.
     *
     * @serialData the number of elements as an {@code int}, and then each element, first to last
     * @param out the stream
     * @throws IOException if writing fails, or this queue wraps another or has rings that the caller supplied
     */
    @Serial
    private void writeObject(ObjectOutputStream out) throws IOException {
        if (fairness == null) {
            throw new NotSerializableException("a FairQueue that wraps another queue or was given its rings");
        }
        out.defaultWriteObject();
        SerialForm.writeElements(out, base.toArray());
    }

    /**
     * Reads the policy and the elements.
     *
     * @param in the stream
     * @throws IOException if reading fails, or the stream does not hold a valid queue
     * @throws ClassNotFoundException if a class in the stream is unknown
     */
    @Serial
    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        startEmpty(Policies.fromStream(fairness));
        SerialForm.<E>readElements(in, base::offer);
    }
}
