package io.github.fairsync.collections.adapters;

import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.core.Fairness;

/**
 * Fair queues over Agrona's bounded array queues. They need the dependency {@code org.agrona:agrona:2.6.0} and the JVM
 * flag {@code --add-opens java.base/jdk.internal.misc=ALL-UNNAMED}, or {@code =org.agrona} on the module path.
 *
 * <p><b>These queues cannot iterate.</b> {@code iterator}, {@code forEach}, {@code toArray} and streams throw
 * {@link UnsupportedOperationException}. The {@linkplain io.github.fairsync.collections.adapters package}
 * lists what else they cannot do.
 *
 * <pre>{@code
 * Queue<String> inbox = AgronaQueues.manyToOne(1024);
 * inbox.offer("from any thread");
 * String next = inbox.poll(); // on one thread
 * }</pre>
 *
 * <p>The {@link Fairness} bound holds on each side that has many threads. Unlike the bare queues, these never report
 * empty or full falsely. Agrona has no one-to-many queue.
 */
public final class AgronaQueues {
    private static final String UNSAFE_PACKAGE = "jdk.internal.misc";

    private AgronaQueues() {}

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
     * {@code ManyToManyConcurrentArrayQueue}.
     *
     * @param <E> the type of the elements
     * @param capacity the least number of elements that must fit; it is rounded up to a power of two
     * @param fairness the bound
     * @return a new queue
     * @throws IllegalArgumentException if the capacity is below 1 or above 2<sup>30</sup>, or the policy is
     *     {@link Fairness#onContention()} or {@link Fairness#helping()}
     * @throws IllegalStateException if Agrona or its JVM flag is missing
     */
    public static <E> FairQueue<E> manyToMany(int capacity, Fairness fairness) {
        requireAgrona();
        return Sides.MANY_TO_MANY.adapt(AgronaBase.manyToMany(Sides.checked(capacity, fairness)), fairness);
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
     * {@code ManyToOneConcurrentArrayQueue}.
     *
     * @param <E> the type of the elements
     * @param capacity the least number of elements that must fit; it is rounded up to a power of two
     * @param fairness the bound
     * @return a new queue
     * @throws IllegalArgumentException if the capacity is below 1 or above 2<sup>30</sup>, or the policy is
     *     {@link Fairness#onContention()} or {@link Fairness#helping()}
     * @throws IllegalStateException if Agrona or its JVM flag is missing
     */
    public static <E> FairQueue<E> manyToOne(int capacity, Fairness fairness) {
        requireAgrona();
        return Sides.MANY_TO_ONE.adapt(AgronaBase.manyToOne(Sides.checked(capacity, fairness)), fairness);
    }

    private static void requireAgrona() {
        Module agrona = Library.AGRONA.require();
        if (!Object.class.getModule().isExported(UNSAFE_PACKAGE, agrona)) {
            throw new IllegalStateException("Agrona needs the JVM flag --add-opens java.base/" + UNSAFE_PACKAGE + "="
                    + (agrona.isNamed() ? agrona.getName() : "ALL-UNNAMED"));
        }
    }
}
