package io.github.fairsync.collections;

import io.github.fairsync.collections.internal.RemovingIterator;
import io.github.fairsync.collections.internal.SerialForm;
import io.github.fairsync.collections.nonblocking.HarrisList;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.ring.Passage;
import io.github.fairsync.core.internal.ring.Passage.CallersCode;
import io.github.fairsync.core.internal.ring.WordRing;
import io.github.fairsync.core.internal.waiting.Policies;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterator;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A sorted, thread-safe set with a bound on how often an update is overtaken.
 *
 * <pre>{@code
 * Set<String> names = new FairSet<>();
 * names.add("beta");
 * names.add("alpha");
 * String first = names.iterator().next(); // alpha
 * }</pre>
 *
 * <p>It is a {@link HarrisList} inside one {@linkplain io.github.fairsync.core.Ring ring}. Once an {@code add} or a
 * {@code remove} is past its doorway, no rival starts and finishes more than {@linkplain Fairness <em>k</em>} updates
 * before it takes effect. Bulk methods pass the ring once for each element that they add or remove, and run your
 * predicate outside it. Reads pass no ring and never wait. {@link Fairness#onContention()} acts as {@link
 * Fairness#strict()} here.
 *
 * <p>It differs from {@link ConcurrentSkipListSet} in these ways:
 *
 * <ul>
 *   <li><b>{@code add}, {@code remove} and {@code contains} take time linear in the size.</b> For more than about a
 *       hundred elements, use {@code FairSet.wrap(new ConcurrentSkipListSet<>())}.
 *   <li><b>It is not lock-free.</b> A thread that stalls in an update holds up the other updaters once they have used
 *       their <em>k</em>. An interrupt neither ends such a wait nor is lost.
 *   <li>Under heavy contention an update may pause after it has taken effect, so that descheduled threads can run.
 *   <li>It is a plain {@link Set}, with no methods for navigation or ranges.
 *   <li>A comparator that updates the set during an update gets {@link IllegalStateException}.
 * </ul>
 *
 * <p>Two elements are the same if the order says so. A null gets {@link NullPointerException}, and an element that
 * cannot be compared gets {@link ClassCastException}, even from an empty set's {@code add}. Iterators are ascending and
 * weakly consistent. Actions before an element is added <i>happen-before</i> actions after it is read or removed.
 *
 * @param <E> the type of the elements
 */
public class FairSet<E> extends AbstractSet<E> implements Serializable {
    @Serial
    private static final long serialVersionUID = 1L;

    static {
        // A lambda or a class that runs out of stack as it is linked can stay broken, so don't leave that to an update.
        @SuppressWarnings("ModifiedButNotUsed")
        Set<Integer> sample = new FairSet<>();
        sample.add(0);
        sample.retainAll(Set.of(0));
        sample.clear();
    }

    /** The policy; null only in a set that wraps another, which cannot be serialized. */
    private final @Nullable Fairness fairness;

    /** The order of the elements, or null for their natural order. */
    @SuppressWarnings("serial") // the set is serializable if its comparator is
    private final @Nullable Comparator<? super E> comparator;

    // Not final only because deserialization sets them.
    private transient Set<E> base;
    transient Passage updates;

    /** Set while deserialization links the elements, so that none is compared. */
    private transient boolean linking;

    /** Makes an empty, {@linkplain Fairness#strict() strict} set in the elements' natural order. */
    public FairSet() {
        this(Fairness.strict());
    }

    /**
     * Makes an empty, {@linkplain Fairness#strict() strict} set.
     *
     * @param comparator the order of the elements, or null for their natural order
     */
    public FairSet(@Nullable Comparator<? super E> comparator) {
        this(comparator, Fairness.strict());
    }

    /**
     * Makes an empty set in the elements' natural order.
     *
     * @param fairness the bound
     * @throws IllegalArgumentException if the policy is {@link Fairness#helping()}
     */
    public FairSet(Fairness fairness) {
        this((Comparator<? super E>) null, fairness);
    }

    /**
     * Makes an empty set.
     *
     * @param comparator the order of the elements, or null for their natural order
     * @param fairness the bound
     * @throws IllegalArgumentException if the policy is {@link Fairness#helping()}
     */
    public FairSet(@Nullable Comparator<? super E> comparator, Fairness fairness) {
        this.fairness = Objects.requireNonNull(fairness, "fairness");
        this.comparator = comparator;
        open(new HarrisList<>(order()), fairness);
    }

    private FairSet(Set<E> wrapped, Fairness fairness) {
        this.fairness = null;
        this.comparator = null;
        open(Objects.requireNonNull(wrapped, "set"), Objects.requireNonNull(fairness, "fairness"));
    }

    private void open(Set<E> contents, Fairness policy) {
        base = contents;
        updates = Passage.through(new SetRing(policy), CallersCode.ALWAYS);
        SerialForm.freeze();
    }

    @SuppressWarnings("unchecked")
    private Comparator<? super E> order() {
        return comparator != null ? comparator : (Comparator<? super E>) Comparator.naturalOrder();
    }

    /**
     * Puts a thread-safe set in a {@linkplain Fairness#strict() strict} ring.
     *
     * @param <E> the type of the elements
     * @param set the set to wrap
     * @return a fair view of it, as {@link #wrap(Set, Fairness)} describes
     */
    public static <E> FairSet<E> wrap(Set<E> set) {
        return wrap(set, Fairness.strict());
    }

    /**
     * Puts a thread-safe set in a ring. The view has the wrapped set's order, its costs and its idea of equal elements.
     * It passes on that set's exceptions, refuses nulls, and is not serializable. A ring is not a lock, so it does not
     * make a {@code TreeSet} or a {@code HashSet} safe.
     *
     * @param <E> the type of the elements
     * @param set the set to wrap, which from now on should be changed only through the view
     * @param fairness the bound
     * @return a fair view of {@code set}
     * @throws IllegalArgumentException if the policy is {@link Fairness#helping()}
     */
    public static <E> FairSet<E> wrap(Set<E> set, Fairness fairness) {
        return new FairSet<>(set, fairness);
    }

    @Override
    public boolean add(E element) {
        Objects.requireNonNull(element, "element");
        return updates.guard(this, () -> base.add(element));
    }

    @Override
    public boolean remove(@Nullable Object element) {
        Objects.requireNonNull(element, "element");
        return updates.guard(this, () -> base.remove(element));
    }

    /** Removes the elements that match. It returns true only if this call, and not a rival, removed one of them. */
    @Override
    public boolean removeIf(Predicate<? super E> filter) {
        Objects.requireNonNull(filter, "filter");
        boolean changed = false;
        for (E element : base) {
            changed |= filter.test(element) && remove(element);
        }
        return changed;
    }

    @Override
    public boolean removeAll(Collection<?> elements) {
        // The inherited method picks this set's equality or the argument's, by which of the two is larger.
        boolean changed = false;
        for (Object element : elements) {
            changed |= remove(element);
        }
        return changed;
    }

    @Override
    public boolean retainAll(Collection<?> elements) {
        Objects.requireNonNull(elements, "elements");
        return removeIf(element -> !elements.contains(element));
    }

    /** Removes each element in its turn. If the heap is too full for that, it empties the set outside the ring. */
    @Override
    public void clear() {
        try {
            super.clear();
        } catch (OutOfMemoryError e) {
            base.clear(); // clearing is how a program gets heap back
        }
    }

    @Override
    public boolean contains(@Nullable Object element) {
        return base.contains(Objects.requireNonNull(element, "element"));
    }

    /** Returns the number of elements. It is an estimate while the set changes. */
    @Override
    public int size() {
        return base.size();
    }

    @Override
    public boolean isEmpty() {
        return base.isEmpty();
    }

    @Override
    public Iterator<E> iterator() {
        return new RemovingIterator<E, E>(base.iterator(), element -> element, this::remove);
    }

    @Override
    public Spliterator<E> spliterator() {
        return base.spliterator();
    }

    /**
     * Writes the policy, the comparator and the elements.
     *
     * @serialData the number of elements as an {@code int}, and then each element, in ascending order
     * @param out the stream
     * @throws IOException if writing fails, or this set wraps another
     */
    @Serial
    private void writeObject(ObjectOutputStream out) throws IOException {
        if (fairness == null) {
            throw new NotSerializableException("a FairSet that wraps another set; serialize that set instead");
        }
        out.defaultWriteObject();
        SerialForm.writeElements(out, base.toArray());
    }

    /**
     * Reads the policy, the comparator and the elements. An element that refers to this set may not have its fields
     * yet, so the elements are linked in the stream's order, and compared only when the whole graph has been read.
     *
     * @param in the stream
     * @throws IOException if reading fails, or the stream does not hold a valid set
     * @throws ClassNotFoundException if a class in the stream is unknown
     */
    @Serial
    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        SerialForm.readFields(in);
        open(new HarrisList<>(order()), Policies.waitingFromStream(fairness));
        List<E> elements = new ArrayList<>();
        SerialForm.<E>readElements(in, elements::add);
        elements.addAll(base); // which their own readObject methods may have added
        link(elements);
        in.registerValidation(this::checkOrder, 0);
    }

    /** Makes the elements the contents, in the order given and in linear time. Each goes in at the front. */
    private void link(List<E> elements) {
        Comparator<? super E> order = order();
        base = new HarrisList<>((present, sought) -> linking ? 1 : order.compare(present, sought));
        linking = true;
        Collections.reverse(elements);
        base.addAll(elements);
        linking = false;
        SerialForm.freeze();
    }

    /** Sorts the elements if the stream's order is not theirs, as when it depends on something that differs by JVM. */
    private void checkOrder() throws InvalidObjectException {
        List<E> elements = new ArrayList<>(base);
        Set<E> sorted = new TreeSet<>(order());
        try {
            sorted.addAll(elements);
        } catch (RuntimeException e) {
            throw (InvalidObjectException) new InvalidObjectException("the elements cannot be compared").initCause(e);
        }
        if (!elements.equals(new ArrayList<>(sorted))) {
            link(new ArrayList<>(sorted));
        }
    }

    private static final class SetRing extends WordRing {
        SetRing(Fairness fairness) {
            super(fairness);
        }
    }
}
