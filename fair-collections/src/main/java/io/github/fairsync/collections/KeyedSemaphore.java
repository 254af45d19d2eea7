package io.github.fairsync.collections;

import io.github.fairsync.collections.internal.lanes.PermitLanes;
import io.github.fairsync.collections.internal.lanes.Rules;
import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.core.internal.sync.GuardedStep;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Permits, such as the right to a connection, that are shared fairly among keys.
 *
 * <pre>{@code
 * KeyedSemaphore<String> connections = new KeyedSemaphore<>(10);
 *
 * try (KeyedSemaphore.Permit permit = connections.acquire(tenant);
 *         Connection connection = dataSource.getConnection()) {
 *     ...
 * }
 * }</pre>
 *
 * <p><b>Keys that keep waiting hold permits for times in proportion to their weights.</b> It schedules as a
 * {@link KeyedExecutorService} does: a key is charged for its permits while it holds them, and a free permit goes to the key
 * that has been charged least. A key's own requests are granted in their order of arrival. No permit is taken back, so a new
 * key still waits for one to be closed.
 *
 * <p>It differs from {@link Semaphore} in these ways too:
 *
 * <ul>
 *   <li>A permit is an object, which any thread may close. A request is for one, and their number is fixed.
 *   <li>{@code tryAcquire} overtakes no request that could be granted.
 *   <li>It is not serializable.
 * </ul>
 *
 * <p>Keys are compared as in a hash map, and null is refused with a {@link NullPointerException}. A key that has no request,
 * permit or debt is forgotten. Actions before a permit is closed <i>happen-before</i> actions after the next is granted.
 *
 * @param <K> the type of the keys
 */
public final class KeyedSemaphore<K> implements KeyedObservable {
    /** A constant is linked before its first use, whose stack may be nearly full. */
    private static final Consumer<Permit> CLOSE = Permit::close;

    private final PermitLanes lanes;

    /**
     * Makes a semaphore whose keys all have the same weight, and no limit of their own.
     *
     * @param permits how many may be held at a time
     * @throws IllegalArgumentException if {@code permits} is below 1
     */
    public KeyedSemaphore(int permits) {
        this(new Builder<>(permits));
    }

    private KeyedSemaphore(Builder<K> builder) {
        lanes = new PermitLanes(builder.rules, builder.permits, builder.listeners);
    }

    /**
     * Starts to describe a semaphore.
     *
     * @param <K> the type of the keys
     * @param permits how many may be held at a time
     * @return a new builder
     * @throws IllegalArgumentException if {@code permits} is below 1
     */
    public static <K> Builder<K> builder(int permits) {
        return new Builder<>(permits);
    }

    /**
     * Waits for a permit.
     *
     * @param key whose it is
     * @return the permit, which the caller must close
     * @throws InterruptedException if the thread is interrupted first, in which case it has taken nothing
     */
    public Permit acquire(K key) throws InterruptedException {
        return Objects.requireNonNull(tryAcquire(key, Waiter.FOREVER, TimeUnit.NANOSECONDS));
    }

    /**
     * Takes a permit if one is free, and the key may have it.
     *
     * @param key whose it is
     * @return the permit, which the caller must close, or null
     */
    public @Nullable Permit tryAcquire(K key) {
        return lanes.acquire(key, 0);
    }

    /**
     * Waits for a permit, with a time limit.
     *
     * @param key whose it is
     * @param timeout how long to wait
     * @param unit the unit of {@code timeout}
     * @return the permit, which the caller must close, or null if the time is up
     * @throws InterruptedException if the thread is interrupted first, in which case it has taken nothing
     */
    public @Nullable Permit tryAcquire(K key, long timeout, TimeUnit unit) throws InterruptedException {
        Waiter.checkInterrupt();
        Permit permit = lanes.acquire(key, unit.toNanos(timeout));
        if (permit == null) {
            Waiter.checkInterrupt();
        }
        return permit;
    }

    /**
     * Asks for a permit without waiting. Completing the future in any other way, as {@code cancel} and {@code orTimeout} do,
     * gives up the request and loses no permit. Callbacks run in a thread that closes a permit, or on the default executor of
     * {@link CompletableFuture}. Prefer {@link #withPermit}, which cannot forget to close.
     *
     * @param key whose it is
     * @return the future of the permit, which the caller must close
     */
    public CompletableFuture<Permit> acquireAsync(K key) {
        return lanes.acquireAsync(key);
    }

    /**
     * Runs an asynchronous step with a permit, as {@link FairSemaphore#withPermit} does. The permit is returned exactly once,
     * when the step throws or its stage ends. Cancelling the result before the grant gives up the request.
     *
     * @param <T> the type of the step's result
     * @param key whose permit it is
     * @param step starts the work, and returns its stage
     * @return the outcome of the step
     */
    public <T extends @Nullable Object> CompletableFuture<T> withPermit(
            K key, Supplier<? extends CompletionStage<T>> step) {
        return new GuardedStep<Permit, T>(step, CLOSE).startAfter(acquireAsync(key));
    }

    /**
     * Counts the permits that nobody holds. Requests may be waiting all the same, if their keys are at their limits.
     *
     * @return their number
     */
    public int availablePermits() {
        return lanes.available();
    }

    @Override
    public KeyedStats stats() {
        return lanes.observers.stats();
    }

    @Override
    public void addListener(KeyedListener listener) {
        lanes.observers.addListener(listener);
    }

    @Override
    public void removeListener(KeyedListener listener) {
        lanes.observers.removeListener(listener);
    }

    /** One permit. Its key is charged until it is closed. */
    public interface Permit extends AutoCloseable {
        /** Returns the permit, unless it has been returned already. Any thread may call this, and it never waits. */
        @Override
        void close();
    }

    /**
     * The settings of a semaphore. A builder is for one thread, and may build any number of semaphores.
     *
     * <p>The asking thread calls each function for each request, and the key's latest answer applies. What a function throws
     * reaches that thread and changes nothing, and so does an {@link IllegalArgumentException} for an answer out of range.
     *
     * @param <K> the type of the keys
     */
    public static final class Builder<K> {
        private final Rules rules = new Rules();
        private final List<KeyedListener> listeners = new ArrayList<>();
        private final int permits;

        private Builder(int permits) {
            this.permits = Rules.checked("number of permits", permits);
            rules.chargesTime = true;
        }

        /**
         * Sets each key's share, against those of the other keys. By default every weight is 1.
         *
         * @param weights gives a key's weight, which is at least 1
         * @return this builder
         */
        public Builder<K> weights(ToIntFunction<? super K> weights) {
            rules.weights = Objects.requireNonNull(weights, "weights");
            return this;
        }

        /**
         * Limits the permits that each key holds at a time. By default there is no limit.
         *
         * @param permitsPerKey the limit
         * @return this builder
         * @throws IllegalArgumentException if {@code permitsPerKey} is below 1
         */
        public Builder<K> permitsPerKey(int permitsPerKey) {
            rules.slotsPerKey = Rules.checked("number of permits for each key", permitsPerKey);
            rules.slots = null;
            return this;
        }

        /**
         * Limits the permits that each key holds at a time by a function. A limit that falls takes nothing back.
         *
         * @param limits gives a key's limit, which is at least 1
         * @return this builder
         */
        public Builder<K> permitsPerKey(ToIntFunction<? super K> limits) {
            rules.slots = Objects.requireNonNull(limits, "limits");
            return this;
        }

        /**
         * Puts keys in classes, as {@link KeyedThreadPool.Options#priorities} does.
         *
         * @param priorities gives a key's priority, from 0, the lowest, to 9
         * @return this builder
         */
        public Builder<K> priorities(ToIntFunction<? super K> priorities) {
            rules.priorities = Objects.requireNonNull(priorities, "priorities");
            return this;
        }

        /**
         * Adds a listener, as {@link KeyedObservable#addListener} does later.
         *
         * @param listener the listener
         * @return this builder
         */
        public Builder<K> listener(KeyedListener listener) {
            listeners.add(Objects.requireNonNull(listener, "listener"));
            return this;
        }

        /**
         * Makes a semaphore.
         *
         * @return a new semaphore, whose permits are all free
         */
        public KeyedSemaphore<K> build() {
            return new KeyedSemaphore<>(this);
        }
    }
}
