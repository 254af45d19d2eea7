package io.github.fairsync.core;

import io.github.fairsync.core.internal.ring.Passage;
import io.github.fairsync.core.internal.ring.Passage.CallersCode;
import io.github.fairsync.core.internal.ring.WordRing;
import io.github.fairsync.core.internal.waiting.Policies;
import java.io.InvalidObjectException;
import java.io.Serial;
import java.io.Serializable;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A reference whose slow updates are never starved by fast ones. It replaces {@link AtomicReference}.
 *
 * <pre>{@code
 * FairReference<List<String>> hosts = new FairReference<>(List.of("b", "a"));
 * hosts.updateAndGet(list -> list.stream().sorted().toList());
 * }</pre>
 *
 * <p>Every write passes one {@linkplain Ring ring}, and {@link #get()} passes none. Once a write is past its doorway,
 * no rival starts and finishes more than {@linkplain Fairness <em>k</em>} writes before it takes effect. So with
 * <i>r</i> rivals an update function runs at most (<em>k</em> + 1)<i>r</i> + 1 times, which by default is 2<i>r</i> +
 * 1. It may still run more than once, so it should have no side effects. Under {@link Fairness#onContention()}, the
 * methods that take no function skip the ring while it is idle.
 *
 * <p>It differs from {@code AtomicReference} in these ways:
 *
 * <ul>
 *   <li><b>It is not lock-free.</b> A slow function holds up the other writers once they have used their <em>k</em>, so
 *       it must not wait for one of them. An interrupt neither ends such a wait nor is lost.
 *   <li>A function that writes to the same reference gets {@link IllegalStateException}. It may update any other object
 *       of this library; where to wait for that one's ring would deadlock, it goes round the ring.
 *   <li>Under heavy contention a write may pause after it has taken effect, so that descheduled threads can run.
 *   <li>The plain, opaque, acquire, release and weak forms are as strong as the volatile ones, and cost as much.
 * </ul>
 *
 * @param <V> the type of the value, which may be null
 */
public class FairReference<V extends @Nullable Object> implements Serializable {
    @Serial
    private static final long serialVersionUID = 1L;

    @SuppressWarnings("rawtypes")
    private static final AtomicReferenceFieldUpdater<FairReference, Object> VALUE =
            AtomicReferenceFieldUpdater.newUpdater(FairReference.class, Object.class, "value");

    /** An expected value that matches every value. */
    private static final Object ANY = new Object();

    @SuppressWarnings("rawtypes")
    private static final AtomicReferenceFieldUpdater<FairReference, Passage> PASSAGE =
            AtomicReferenceFieldUpdater.newUpdater(FairReference.class, Passage.class, "passage");

    static {
        // A class or a lambda that runs out of heap or stack as it is linked is lost for good, so link them now.
        FairReference<Object> rehearsal = new FairReference<>(ANY);
        rehearsal.set(ANY);
        rehearsal.getAndAccumulate(ANY, (current, operand) -> operand);
        rehearsal.accumulateAndGet(ANY, (current, operand) -> operand);
        rehearsal.attemptOrWrite(rehearsal.passage(), ANY, ANY);
    }

    /** The policy. */
    private final Fairness fairness;

    /** The value. */
    @SuppressWarnings("serial") // serializable if the value is
    private volatile V value;

    /** Null in a copy that has not been written to. */
    private transient volatile @Nullable Passage passage;

    /** Makes a {@linkplain Fairness#strict() strict} reference to null. */
    @SuppressWarnings("NullAway") // for a nullable V
    public FairReference() {
        this(null);
    }

    /**
     * Makes a {@linkplain Fairness#strict() strict} reference.
     *
     * @param initialValue its first value
     */
    public FairReference(V initialValue) {
        this(initialValue, Fairness.strict());
    }

    /**
     * Makes a reference.
     *
     * @param initialValue its first value
     * @param fairness the bound
     */
    public FairReference(V initialValue, Fairness fairness) {
        this.fairness = fairness;
        this.value = initialValue;
        this.passage = newPassage(fairness);
    }

    /** While a stream is still reading the value, the policy is null, and the value's own code may write here. */
    @SuppressWarnings("NullAway") // this thread or another has set it
    private Passage passage() {
        if (passage == null) {
            if (fairness == null) {
                return newPassage(Fairness.strict());
            }
            PASSAGE.compareAndSet(this, null, newPassage(fairness));
        }
        return passage;
    }

    private static Passage newPassage(Fairness policy) {
        return Passage.under(policy, new ReferenceRing(policy), CallersCode.IN_OTHERS);
    }

    /**
     * Returns the value, without waiting.
     *
     * @return the value
     */
    public final V get() {
        return value;
    }

    /**
     * Sets the value.
     *
     * @param newValue the new value
     */
    public final void set(V newValue) {
        write(ANY, newValue);
    }

    /**
     * Sets the value, and returns the one it replaces.
     *
     * @param newValue the new value
     * @return the previous value
     */
    public final V getAndSet(V newValue) {
        return write(ANY, newValue);
    }

    /**
     * Sets the value if it is the expected one.
     *
     * @param expectedValue the value to compare with, by identity
     * @param newValue the new value
     * @return whether the value was the expected one
     */
    public final boolean compareAndSet(V expectedValue, V newValue) {
        return write(expectedValue, newValue) == expectedValue;
    }

    /**
     * Sets the value if it is the expected one, and returns what it was.
     *
     * @param expectedValue the value to compare with, by identity
     * @param newValue the new value
     * @return the value found, which is {@code expectedValue} on success
     */
    public final V compareAndExchange(V expectedValue, V newValue) {
        return write(expectedValue, newValue);
    }

    /**
     * Replaces the value with a function of it.
     *
     * @param updateFunction gives the new value; if it throws, nothing changes
     * @return the previous value
     */
    public final V getAndUpdate(UnaryOperator<V> updateFunction) {
        return update(Objects.requireNonNull(updateFunction, "updateFunction"), false);
    }

    /**
     * Replaces the value with a function of it.
     *
     * @param updateFunction gives the new value; if it throws, nothing changes
     * @return the new value
     */
    public final V updateAndGet(UnaryOperator<V> updateFunction) {
        return update(Objects.requireNonNull(updateFunction, "updateFunction"), true);
    }

    /**
     * Replaces the value with a function of it and an operand.
     *
     * @param operand the function's second argument
     * @param accumulatorFunction gives the new value; if it throws, nothing changes
     * @return the previous value
     */
    public final V getAndAccumulate(V operand, BinaryOperator<V> accumulatorFunction) {
        Objects.requireNonNull(accumulatorFunction, "accumulatorFunction");
        return update(current -> accumulatorFunction.apply(current, operand), false);
    }

    /**
     * Replaces the value with a function of it and an operand.
     *
     * @param operand the function's second argument
     * @param accumulatorFunction gives the new value; if it throws, nothing changes
     * @return the new value
     */
    public final V accumulateAndGet(V operand, BinaryOperator<V> accumulatorFunction) {
        Objects.requireNonNull(accumulatorFunction, "accumulatorFunction");
        return update(current -> accumulatorFunction.apply(current, operand), true);
    }

    // The weaker forms are not final, so that a subclass may have methods of the same names.

    /**
     * Does what {@link #get} does.
     *
     * @return the value
     */
    public V getPlain() {
        return get();
    }

    /**
     * Does what {@link #get} does.
     *
     * @return the value
     */
    public V getOpaque() {
        return get();
    }

    /**
     * Does what {@link #get} does.
     *
     * @return the value
     */
    public V getAcquire() {
        return get();
    }

    /**
     * Does what {@link #set} does.
     *
     * @param newValue the new value
     */
    public void lazySet(V newValue) {
        set(newValue);
    }

    /**
     * Does what {@link #set} does.
     *
     * @param newValue the new value
     */
    public void setPlain(V newValue) {
        set(newValue);
    }

    /**
     * Does what {@link #set} does.
     *
     * @param newValue the new value
     */
    public void setOpaque(V newValue) {
        set(newValue);
    }

    /**
     * Does what {@link #set} does.
     *
     * @param newValue the new value
     */
    public void setRelease(V newValue) {
        set(newValue);
    }

    /**
     * Does what {@link #compareAndExchange} does.
     *
     * @param expectedValue the value to compare with, by identity
     * @param newValue the new value
     * @return the value found, which is {@code expectedValue} on success
     */
    public V compareAndExchangeAcquire(V expectedValue, V newValue) {
        return compareAndExchange(expectedValue, newValue);
    }

    /**
     * Does what {@link #compareAndExchange} does.
     *
     * @param expectedValue the value to compare with, by identity
     * @param newValue the new value
     * @return the value found, which is {@code expectedValue} on success
     */
    public V compareAndExchangeRelease(V expectedValue, V newValue) {
        return compareAndExchange(expectedValue, newValue);
    }

    /**
     * Does what {@link #compareAndSet} does, and so never fails spuriously.
     *
     * @param expectedValue the value to compare with, by identity
     * @param newValue the new value
     * @return whether the value was the expected one
     */
    public boolean weakCompareAndSetPlain(V expectedValue, V newValue) {
        return compareAndSet(expectedValue, newValue);
    }

    /**
     * Does what {@link #compareAndSet} does, and so never fails spuriously.
     *
     * @param expectedValue the value to compare with, by identity
     * @param newValue the new value
     * @return whether the value was the expected one
     */
    public boolean weakCompareAndSetVolatile(V expectedValue, V newValue) {
        return compareAndSet(expectedValue, newValue);
    }

    /**
     * Does what {@link #compareAndSet} does, and so never fails spuriously.
     *
     * @param expectedValue the value to compare with, by identity
     * @param newValue the new value
     * @return whether the value was the expected one
     */
    public boolean weakCompareAndSetAcquire(V expectedValue, V newValue) {
        return compareAndSet(expectedValue, newValue);
    }

    /**
     * Does what {@link #compareAndSet} does, and so never fails spuriously.
     *
     * @param expectedValue the value to compare with, by identity
     * @param newValue the new value
     * @return whether the value was the expected one
     */
    public boolean weakCompareAndSetRelease(V expectedValue, V newValue) {
        return compareAndSet(expectedValue, newValue);
    }

    /**
     * Does what {@link #compareAndSet} does, and so never fails spuriously.
     *
     * @param expectedValue the value to compare with, by identity
     * @param newValue the new value
     * @return whether the value was the expected one
     * @deprecated as in {@link AtomicReference}; use {@link #weakCompareAndSetPlain}
     */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    public boolean weakCompareAndSet(V expectedValue, V newValue) {
        return compareAndSet(expectedValue, newValue);
    }

    /** Returns the value as a string. */
    @Override
    public String toString() {
        return String.valueOf(get());
    }

    /**
     * Makes a copy of a subclass that is {@link Cloneable}, with the same value and policy. A write to one does not
     * affect the other.
     *
     * @return the copy
     * @throws CloneNotSupportedException if the class is not {@code Cloneable}
     */
    @Override
    protected Object clone() throws CloneNotSupportedException {
        FairReference<?> copy = (FairReference<?>) super.clone();
        copy.passage = null;
        return copy;
    }

    private V update(UnaryOperator<V> function, boolean returnsNew) {
        return passage().guard(this, () -> {
            while (true) {
                V current = get();
                V update = function.apply(current);
                if (VALUE.compareAndSet(this, current, update)) {
                    return returnsNew ? update : current;
                }
            }
        });
    }

    /** Sets the value if it matches, and returns what it was. */
    private V write(@Nullable Object expected, V update) {
        Passage passage = passage();
        if (!passage.isPlain()) {
            return attemptOrWrite(passage, expected, update);
        }
        passage.enter();
        try {
            return exchange(expected, update);
        } finally {
            passage.exit();
        }
    }

    private V attemptOrWrite(Passage passage, @Nullable Object expected, V update) {
        for (int failures = 0; passage.allowsAttempt(failures); failures++) {
            V current = get();
            if (tryWrite(current, expected, update)) {
                passage.endCall();
                return current;
            }
        }
        return passage.call(this, () -> exchange(expected, update));
    }

    private V exchange(@Nullable Object expected, V update) {
        V current;
        do {
            current = get();
        } while (!tryWrite(current, expected, update));
        return current;
    }

    private boolean tryWrite(V current, @Nullable Object expected, V update) {
        return (expected != ANY && expected != current) || VALUE.compareAndSet(this, current, update);
    }

    /**
     * Checks the policy. There is no {@code readObject}, whose frame would hide the caller's class loader from the stream.
     *
     * @return this reference
     * @throws InvalidObjectException if the stream held no policy that a reference accepts
     */
    @Serial
    private Object readResolve() throws InvalidObjectException {
        Policies.waitingFromStream(fairness);
        return this;
    }

    /** Gives the ring a name in thread dumps. */
    private static final class ReferenceRing extends WordRing {
        ReferenceRing(Fairness fairness) {
            super(fairness);
        }
    }
}
