package io.github.fairsync.collections.adapters;

import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.core.Fairness;

/**
 * Fair queues over JCTools' bounded array queues. They need the dependency {@code org.jctools:jctools-core:4.0.7}, and
 * use its variants that need neither {@code Unsafe} nor a JVM flag.
 *
 * <pre>{@code
 * Queue<String> inbox = JcToolsQueues.manyToOne(1024);
 * inbox.offer("from any thread");
 * String next = inbox.poll(); // on one thread
 * }</pre>
 *
 * <p>In the bare queues, a thread can lose the race for a slot any number of times. Here the {@link Fairness} bound
 * holds on each side that has many threads. The {@linkplain io.github.fairsync.collections.adapters package}
 * lists what the queues cannot do. Their iterators are JCTools' own: if the queue wraps round during an iteration,
 * elements may come out of order or twice.
 */
public final class JcToolsQueues {
    private JcToolsQueues() {}

    /**
     * Returns a {@linkplain Fairness#strict() strict} queue for many producers and many consumers.
     *
     * @param <E> the type of the elements
     * @param capacity the least number of elements that must fit
     * @return a new queue, as {@link #manyToMany(int, Fairness)} describes it
     */
    public static <E> FairQueue<E> manyToMany(int capacity) {
        return manyToMany(capacity, Fairness.strict());
    }

    /**
     * Returns a queue for many producers and many consumers. Any thread may call any method. The base is
     * {@code MpmcAtomicArrayQueue}.
     *
     * @param <E> the type of the elements
     * @param capacity the least number of elements that must fit; it is rounded up to a power of two
     * @param fairness the bound
     * @return a new queue
     * @throws IllegalArgumentException if the capacity is below 1 or above 2<sup>30</sup>, or the policy is
     *     {@link Fairness#onContention()} or {@link Fairness#helping()}
     * @throws IllegalStateException if JCTools is missing
     */
    public static <E> FairQueue<E> manyToMany(int capacity, Fairness fairness) {
        Library.JCTOOLS.require();
        return Sides.MANY_TO_MANY.adapt(JcToolsBase.manyToMany(Sides.checked(capacity, fairness)), fairness);
    }

    /**
     * Returns a {@linkplain Fairness#strict() strict} queue for many producers and one consumer.
     *
     * @param <E> the type of the elements
     * @param capacity the least number of elements that must fit
     * @return a new queue, as {@link #manyToOne(int, Fairness)} describes it
     */
    public static <E> FairQueue<E> manyToOne(int capacity) {
        return manyToOne(capacity, Fairness.strict());
    }

    /**
     * Returns a queue for many producers and one consumer. Only one thread at a time may call {@code poll},
     * {@code remove()}, {@code peek}, {@code element} or {@code clear}; a call that overlaps another throws
     * {@link IllegalStateException} and changes nothing. Any thread may call the rest. The base is
     * {@code MpscAtomicArrayQueue}.
     *
     * @param <E> the type of the elements
     * @param capacity the least number of elements that must fit; it is rounded up to a power of two
     * @param fairness the bound
     * @return a new queue
     * @throws IllegalArgumentException if the capacity is below 1 or above 2<sup>30</sup>, or the policy is
     *     {@link Fairness#onContention()} or {@link Fairness#helping()}
     * @throws IllegalStateException if JCTools is missing
     */
    public static <E> FairQueue<E> manyToOne(int capacity, Fairness fairness) {
        Library.JCTOOLS.require();
        return Sides.MANY_TO_ONE.adapt(JcToolsBase.manyToOne(Sides.checked(capacity, fairness)), fairness);
    }

    /**
     * Returns a {@linkplain Fairness#strict() strict} queue for one producer and many consumers.
     *
     * @param <E> the type of the elements
     * @param capacity the least number of elements that must fit
     * @return a new queue, as {@link #oneToMany(int, Fairness)} describes it
     */
    public static <E> FairQueue<E> oneToMany(int capacity) {
        return oneToMany(capacity, Fairness.strict());
    }

    /**
     * Returns a queue for one producer and many consumers. Only one thread at a time may call {@code offer},
     * {@code add} or {@code addAll}; a call that overlaps another throws {@link IllegalStateException} and changes
     * nothing. Any thread may call the rest. The base is {@code SpmcAtomicArrayQueue}.
     *
     * @param <E> the type of the elements
     * @param capacity the least number of elements that must fit; it is rounded up to a power of two
     * @param fairness the bound
     * @return a new queue
     * @throws IllegalArgumentException if the capacity is below 1 or above 2<sup>30</sup>, or the policy is
     *     {@link Fairness#onContention()} or {@link Fairness#helping()}
     * @throws IllegalStateException if JCTools is missing
     */
    public static <E> FairQueue<E> oneToMany(int capacity, Fairness fairness) {
        Library.JCTOOLS.require();
        return Sides.ONE_TO_MANY.adapt(JcToolsBase.oneToMany(Sides.checked(capacity, fairness)), fairness);
    }
}
