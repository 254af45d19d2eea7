package io.github.fairsync.collections;

import io.github.fairsync.collections.internal.SerialForm;
import io.github.fairsync.collections.internal.queue.TreiberBase;
import io.github.fairsync.collections.nonblocking.TreiberStack;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.core.internal.ring.Passage;
import io.github.fairsync.core.internal.ring.Passage.CallersCode;
import io.github.fairsync.core.internal.ring.WordRing;
import io.github.fairsync.core.internal.waiting.Policies;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Spliterator;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.jspecify.annotations.Nullable;

/**
 * An unbounded, thread-safe stack with a bound on how often a thread is overtaken. It replaces a
 * {@link ConcurrentLinkedDeque} that is used at one end.
 *
 * <pre>{@code
 * FairStack<StringBuilder> spares = new FairStack<>();
 * spares.push(new StringBuilder());
 * StringBuilder warmest = spares.pop();
 * }</pre>
 *
 * <p>It is a {@link TreiberStack} in one {@linkplain Ring ring}, since pushes and pops compete for the same word. Once a
 * call is past its doorway, no rival starts and finishes more than {@linkplain Fairness <em>k</em>} calls through the
 * ring before it takes effect. The bound is on threads, not elements: the bottom element may stay for ever.
 *
 * <table class="striped">
 *   <caption>When each method passes the ring</caption>
 *   <tr><th scope="col">Passes</th><th scope="col">Methods</th></tr>
 *   <tr><td>once</td><td>{@code push}, {@code offer}, {@code add}, {@code addAll}, {@code pop}, {@code poll},
 *       {@code remove()}, {@code Iterator.remove}, {@code clear}</td></tr>
 *   <tr><td>once for each element found</td><td>{@code remove(Object)}, {@code removeIf}, {@code removeAll},
 *       {@code retainAll}; the search, with your {@code equals} or predicate, runs outside</td></tr>
 *   <tr><td>only after three attempts have failed</td><td>{@code peek}, {@code element}, {@code isEmpty}</td></tr>
 *   <tr><td>never</td><td>{@code size}, {@code contains}, {@code toArray}, {@code toString}, iteration</td></tr>
 * </table>
 *
 * <p>It differs from {@code ConcurrentLinkedDeque} in these ways:
 *
 * <ul>
 *   <li><b>It has one end.</b> {@code offer}, {@code add} and {@code addAll} push, as they do in a view from
 *       {@link Collections#asLifoQueue}. So, as with that view, a copy made by iterating and adding, which is what a
 *       JSON mapper does, is upside down. {@link #FairStack(Collection)} and serialization keep the order.
 *   <li><b>It is not lock-free.</b> A thread that stalls in the ring holds up the others once they have used their
 *       <em>k</em>. An interrupt neither ends such a wait nor is lost.
 *   <li>Under heavy contention a call may pause after it has taken effect, so that descheduled threads can run.
 *   <li>{@link #size()} takes constant time, and {@link #clear()} is atomic. It stays in the ring for a time in
 *       proportion to the number of elements.
 * </ul>
 *
 * <p>Null elements are refused. Iterators run from top to bottom, are weakly consistent, and see no later push.
 * Actions before an element is pushed <i>happen-before</i> actions after it is read or removed.
 *
 * @param <E> the type of the elements
 */
public class FairStack<E> extends RingedQueue<E> implements Serializable {
    @Serial
    private static final long serialVersionUID = 1L;

    /** The policy; null only in a stack that cannot be serialized. */
    private final @Nullable Fairness fairness;

    /** Makes an empty, {@linkplain Fairness#strict() strict} stack. */
    public FairStack() {
        this(Fairness.strict());
    }

    /**
     * Makes a {@linkplain Fairness#strict() strict} stack that iterates in the same order as a collection. A copy of a
     * stack or a deque thus pops in the same order as the original, whereas {@link #addAll} reverses it.
     *
     * @param elements its first elements, from top to bottom
     */
    public FairStack(Collection<? extends E> elements) {
        this();
        List<E> bottomFirst = new ArrayList<>(elements);
        Collections.reverse(bottomFirst);
        base.addAll(bottomFirst);
    }

    /**
     * Makes an empty stack.
     *
     * @param fairness the bound
     */
    public FairStack(Fairness fairness) {
        this.fairness = Objects.requireNonNull(fairness, "fairness");
        startEmpty(fairness);
    }

    /**
     * Makes an empty stack in a ring of your choice. It has that ring's bound and limits, and is not serializable.
     *
     * @param ring the ring for all insertions and removals
     */
    public FairStack(Ring ring) {
        this.fairness = null;
        Passage passage = Passage.through(Objects.requireNonNull(ring, "ring"));
        open(new TreiberBase<>(), passage, passage);
    }

    private void startEmpty(Fairness policy) {
        Passage passage = Passage.under(policy, new StackRing(policy), CallersCode.NEVER);
        open(new TreiberBase<>(), passage, passage);
    }

    /**
     * Puts an element on top, as {@link #offer} does.
     *
     * @param element what to push
     * @throws NullPointerException if the element is null
     */
    public void push(E element) {
        offer(element);
    }

    /**
     * Takes the top element. Use {@link #poll} if another thread may have emptied the stack.
     *
     * @return the element
     * @throws NoSuchElementException if the stack is empty
     */
    public E pop() {
        E element = poll();
        if (element == null) {
            throw new NoSuchElementException("the stack is empty");
        }
        return element;
    }

    @Override
    public Iterator<E> iterator() {
        return base.iterator(dequeue);
    }

    @Override
    public Spliterator<E> spliterator() {
        return base.spliterator();
    }

    /**
     * Writes the policy and the elements.
     *
     * @serialData the number of elements as an {@code int}, and then each element, from bottom to top
     * @param out the stream
     * @throws IOException if writing fails, or the caller supplied the ring
     */
    @Serial
    private void writeObject(ObjectOutputStream out) throws IOException {
        if (fairness == null) {
            throw new NotSerializableException("a FairStack that was given its ring");
        }
        out.defaultWriteObject();
        Object[] elements = base.toArray();
        Collections.reverse(Arrays.asList(elements));
        SerialForm.writeElements(out, elements);
    }

    /**
     * Reads the policy and the elements.
     *
     * @param in the stream
     * @throws IOException if reading fails, or the stream does not hold a valid stack
     * @throws ClassNotFoundException if a class in the stream is unknown
     */
    @Serial
    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        startEmpty(Policies.waitingFromStream(fairness));
        SerialForm.<E>readElements(in, base::offer);
    }

    private static final class StackRing extends WordRing {
        StackRing(Fairness fairness) {
            super(fairness);
        }
    }
}
