package io.github.fairsync.collections.internal.queue;

import io.github.fairsync.core.internal.ring.Passage;
import io.github.fairsync.core.internal.ring.Passage.CallersCode;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The thread-safe queue that a fair queue or stack holds. The methods of {@link java.util.Queue} act on it directly.
 * Those that take a {@link Passage} are whole calls of the fair class, and differ between bases in how much of the work
 * has to be inside the ring. Any thread may call any method.
 *
 * @param <E> the type of the elements
 */
public abstract class Base<E> extends AbstractQueue<E> {
    /** The result of an attempt that had no effect, because a rival got in the way. */
    static final Object CONTENDED = new Object();

    /** How often {@code size} reads its numbers before it stops hoping that they will agree. */
    protected static final int SIZE_ROUNDS = 32;

    /** For subclasses. */
    protected Base() {}

    /**
     * Makes each kind of call on a new base, for the initializer of its class. A lambda that runs out of stack as it is
     * linked can stay broken for good, so that must not be left to a user's first call.
     */
    protected static void rehearse(Base<Object> empty) {
        Passage open = OpenRing.PASSAGE;
        Object element = new Object();
        empty.remove(element, open);
        empty.removeIf(among(List.of()).negate(), open);
        empty.offer(element, open);
        empty.addAll(List.of(element), open);
        empty.peekInside(open);
        empty.poll(open);
        empty.clear(open);
    }

    /** Does the same for a base that can also remove from the middle. */
    static void rehearseWithRemovals(Base<Object> empty) {
        rehearse(empty);
        Object element = new Object();
        Object middle = new Object();
        empty.addAll(List.of(element, middle, element));
        empty.remove(middle, OpenRing.PASSAGE);
        Iterator<Object> iterator = empty.iterator(OpenRing.PASSAGE);
        iterator.next();
        iterator.remove();
        empty.removeIf(among(List.of(element)), OpenRing.PASSAGE);
    }

    /** How far the numbers may move during a round of {@code size}. It grows, so that no rival can starve a reader. */
    protected static int driftAllowed(int round) {
        return round * round / 4;
    }

    /** Gives the result of an attempt its type. */
    @SuppressWarnings("unchecked")
    public final @Nullable E cast(@Nullable Object element) {
        return (E) element;
    }

    /** Which members may run callers' code, in rings that were given to this queue and that others may use too. */
    public CallersCode callersCode() {
        return CallersCode.IN_OTHERS;
    }

    /** The capacity, if it is known to have one. */
    public OptionalInt capacity() {
        return OptionalInt.empty();
    }

    /** Makes one attempt at {@code offer}. A base that has no single attempt always fails. */
    public boolean tryOffer(E element) {
        return false;
    }

    /** Makes one attempt at {@code poll}. A base that has no single attempt always fails. */
    public @Nullable Object tryPoll(Object ifContended) {
        return ifContended;
    }

    /** Offers through a passage that is not plain. */
    public final boolean offer(E element, Passage insertion) {
        for (int failures = 0; insertion.allowsAttempt(failures); failures++) {
            if (tryOffer(element)) {
                insertion.endCall();
                return true;
            }
        }
        return insertion.call(this, () -> offer(element));
    }

    /** Polls through a passage that is not plain. */
    @SuppressWarnings("NullAway") // javac 17 hides the nullable bound of a method in another module
    public final @Nullable E poll(Passage removal) {
        for (int failures = 0; removal.allowsAttempt(failures); failures++) {
            Object first = tryPoll(CONTENDED);
            if (first != CONTENDED) {
                removal.endCall();
                return cast(first);
            }
        }
        return removal.<@Nullable E>call(this, this::poll);
    }

    /** Runs the caller's iterator, and finds any null, before the ring is entered. */
    public final boolean addAll(Collection<? extends E> elements, Passage insertion) {
        List<E> copy = List.copyOf(elements);
        return !copy.isEmpty() && insertion.call(this, () -> addAll(copy));
    }

    public abstract @Nullable E peek(Passage removal);

    /** Peeks inside the ring. */
    @SuppressWarnings("NullAway") // javac 17 hides the nullable bound of a method in another module
    protected final @Nullable E peekInside(Passage removal) {
        return removal.<@Nullable E>call(this, this::peek);
    }

    public boolean isEmpty(Passage removal) {
        return isEmpty();
    }

    @Override
    public final boolean remove(@Nullable Object element) {
        return element != null && remove(element, OpenRing.PASSAGE);
    }

    public abstract boolean remove(Object element, Passage removal);

    @Override
    public final boolean removeIf(Predicate<? super E> filter) {
        return removeIf(Objects.requireNonNull(filter, "filter"), OpenRing.PASSAGE);
    }

    public abstract boolean removeIf(Predicate<? super E> filter, Passage removal);

    public abstract Iterator<E> iterator(Passage removal);

    /** Clearing is how a program gets heap back, so it goes round the ring if there is none for a wait or a guard. */
    public final void clear(Passage removal) {
        try {
            clearInRing(removal);
        } catch (OutOfMemoryError e) {
            clear();
        }
    }

    /** On a plain passage it allocates nothing unless it must wait, so it never goes round an adapter's single side. */
    void clearInRing(Passage removal) {
        if (!removal.isPlain()) {
            removal.call(this, () -> {
                clear();
                return true;
            });
            return;
        }
        removal.enter();
        try {
            clear();
        } finally {
            removal.exit();
        }
    }

    /** The filter with which {@code removeAll} is a {@code removeIf}. */
    public static Predicate<Object> among(Collection<?> elements) {
        return Objects.requireNonNull(elements, "elements")::contains;
    }

    /** Refuses to add a collection to itself. */
    public static void requireOther(Object elements, Object collection) {
        if (elements == collection) {
            throw new IllegalArgumentException("a collection cannot be added to itself");
        }
    }
}
