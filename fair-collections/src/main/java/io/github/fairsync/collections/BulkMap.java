package io.github.fairsync.collections;

import java.util.AbstractMap;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntBiFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongBiFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The bulk methods of {@link java.util.concurrent.ConcurrentHashMap}, as streams over a map's views.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
abstract class BulkMap<K, V> extends AbstractMap<K, V> {
    /** Protected, because deserializing a subclass in any package calls it. */
    protected BulkMap() {}

    /**
     * Runs an action on each key and value.
     *
     * @param parallelismThreshold the least size at which to run in parallel
     * @param action what to do
     */
    public void forEach(long parallelismThreshold, BiConsumer<? super K, ? super V> action) {
        Objects.requireNonNull(action, "action");
        stream(parallelismThreshold, entrySet()).forEach(entry -> action.accept(entry.getKey(), entry.getValue()));
    }

    /**
     * Runs an action on a result for each key and value.
     *
     * @param <U> the type of the results
     * @param parallelismThreshold the least size at which to run in parallel
     * @param transformer gives a result for a key and its value, or null to skip it
     * @param action what to do
     */
    public <U> void forEach(
            long parallelismThreshold,
            BiFunction<? super K, ? super V, ? extends @Nullable U> transformer,
            Consumer<? super U> action) {
        this.<Entry<K, V>, U>results(parallelismThreshold, entrySet(), ofEntry(transformer))
                .forEach(action);
    }

    /**
     * Looks for a key and value that gives a result, and then stops.
     *
     * @param <U> the type of the results
     * @param parallelismThreshold the least size at which to run in parallel
     * @param searchFunction gives a result, or null to go on
     * @return any one result, or null if there is none
     */
    public <U> @Nullable U search(
            long parallelismThreshold, BiFunction<? super K, ? super V, ? extends @Nullable U> searchFunction) {
        return this.<Entry<K, V>, U>results(parallelismThreshold, entrySet(), ofEntry(searchFunction))
                .findAny()
                .orElse(null);
    }

    /**
     * Combines a result for each key and value.
     *
     * @param <U> the type of the results
     * @param parallelismThreshold the least size at which to run in parallel
     * @param transformer gives a result for a key and its value, or null to skip it
     * @param reducer combines two results, in any order
     * @return the combination, or null if there is no result
     */
    public <U> @Nullable U reduce(
            long parallelismThreshold,
            BiFunction<? super K, ? super V, ? extends @Nullable U> transformer,
            BiFunction<? super U, ? super U, ? extends U> reducer) {
        return combine(this.<Entry<K, V>, U>results(parallelismThreshold, entrySet(), ofEntry(transformer)), reducer);
    }

    /**
     * Combines a {@code double} for each key and value.
     *
     * @param parallelismThreshold the least size at which to run in parallel
     * @param transformer gives the number for a key and its value
     * @param basis the identity of the reducer
     * @param reducer combines two numbers, in any order
     * @return the combination
     */
    public double reduceToDouble(
            long parallelismThreshold,
            ToDoubleBiFunction<? super K, ? super V> transformer,
            double basis,
            DoubleBinaryOperator reducer) {
        Objects.requireNonNull(transformer, "transformer");
        return stream(parallelismThreshold, entrySet())
                .mapToDouble(entry -> transformer.applyAsDouble(entry.getKey(), entry.getValue()))
                .reduce(basis, reducer);
    }

    /**
     * Combines a {@code long} for each key and value.
     *
     * @param parallelismThreshold the least size at which to run in parallel
     * @param transformer gives the number for a key and its value
     * @param basis the identity of the reducer
     * @param reducer combines two numbers, in any order
     * @return the combination
     */
    public long reduceToLong(
            long parallelismThreshold,
            ToLongBiFunction<? super K, ? super V> transformer,
            long basis,
            LongBinaryOperator reducer) {
        Objects.requireNonNull(transformer, "transformer");
        return stream(parallelismThreshold, entrySet())
                .mapToLong(entry -> transformer.applyAsLong(entry.getKey(), entry.getValue()))
                .reduce(basis, reducer);
    }

    /**
     * Combines an {@code int} for each key and value.
     *
     * @param parallelismThreshold the least size at which to run in parallel
     * @param transformer gives the number for a key and its value
     * @param basis the identity of the reducer
     * @param reducer combines two numbers, in any order
     * @return the combination
     */
    public int reduceToInt(
            long parallelismThreshold,
            ToIntBiFunction<? super K, ? super V> transformer,
            int basis,
            IntBinaryOperator reducer) {
        Objects.requireNonNull(transformer, "transformer");
        return stream(parallelismThreshold, entrySet())
                .mapToInt(entry -> transformer.applyAsInt(entry.getKey(), entry.getValue()))
                .reduce(basis, reducer);
    }

    /**
     * Runs an action on each key.
     *
     * @param parallelismThreshold the least size at which to run in parallel
     * @param action what to do
     */
    public void forEachKey(long parallelismThreshold, Consumer<? super K> action) {
        stream(parallelismThreshold, keySet()).forEach(action);
    }

    /**
     * Runs an action on a result for each key.
     *
     * @param <U> the type of the results
     * @param parallelismThreshold the least size at which to run in parallel
     * @param transformer gives a result for a key, or null to skip it
     * @param action what to do
     */
    public <U> void forEachKey(
            long parallelismThreshold,
            Function<? super K, ? extends @Nullable U> transformer,
            Consumer<? super U> action) {
        this.<K, U>results(parallelismThreshold, keySet(), transformer).forEach(action);
    }

    /**
     * Looks for a key that gives a result, and then stops.
     *
     * @param <U> the type of the results
     * @param parallelismThreshold the least size at which to run in parallel
     * @param searchFunction gives a result, or null to go on
     * @return any one result, or null if there is none
     */
    public <U> @Nullable U searchKeys(
            long parallelismThreshold, Function<? super K, ? extends @Nullable U> searchFunction) {
        return this.<K, U>results(parallelismThreshold, keySet(), searchFunction)
                .findAny()
                .orElse(null);
    }

    /**
     * Combines all the keys.
     *
     * @param parallelismThreshold the least size at which to run in parallel
     * @param reducer combines two, in any order
     * @return the combination, or null if the map is empty
     */
    public @Nullable K reduceKeys(long parallelismThreshold, BiFunction<? super K, ? super K, ? extends K> reducer) {
        return combine(stream(parallelismThreshold, keySet()), reducer);
    }

    /**
     * Combines a result for each key.
     *
     * @param <U> the type of the results
     * @param parallelismThreshold the least size at which to run in parallel
     * @param transformer gives a result for a key, or null to skip it
     * @param reducer combines two results, in any order
     * @return the combination, or null if there is no result
     */
    public <U> @Nullable U reduceKeys(
            long parallelismThreshold,
            Function<? super K, ? extends @Nullable U> transformer,
            BiFunction<? super U, ? super U, ? extends U> reducer) {
        return combine(this.<K, U>results(parallelismThreshold, keySet(), transformer), reducer);
    }

    /**
     * Combines a {@code double} for each key.
     *
     * @param parallelismThreshold the least size at which to run in parallel
     * @param transformer gives the number for a key
     * @param basis the identity of the reducer
     * @param reducer combines two numbers, in any order
     * @return the combination
     */
    public double reduceKeysToDouble(
            long parallelismThreshold,
            ToDoubleFunction<? super K> transformer,
            double basis,
            DoubleBinaryOperator reducer) {
        return stream(parallelismThreshold, keySet()).mapToDouble(transformer).reduce(basis, reducer);
    }

    /**
     * Combines a {@code long} for each key.
     *
     * @param parallelismThreshold the least size at which to run in parallel
     * @param transformer gives the number for a key
     * @param basis the identity of the reducer
     * @param reducer combines two numbers, in any order
     * @return the combination
     */
    public long reduceKeysToLong(
            long parallelismThreshold, ToLongFunction<? super K> transformer, long basis, LongBinaryOperator reducer) {
        return stream(parallelismThreshold, keySet()).mapToLong(transformer).reduce(basis, reducer);
    }

    /**
     * Combines an {@code int} for each key.
     *
     * @param parallelismThreshold the least size at which to run in parallel
     * @param transformer gives the number for a key
     * @param basis the identity of the reducer
     * @param reducer combines two numbers, in any order
     * @return the combination
     */
    public int reduceKeysToInt(
            long parallelismThreshold, ToIntFunction<? super K> transformer, int basis, IntBinaryOperator reducer) {
        return stream(parallelismThreshold, keySet()).mapToInt(transformer).reduce(basis, reducer);
    }

    /**
     * Runs an action on each value.
     *
     * @param parallelismThreshold the least size at which to run in parallel
     * @param action what to do
     */
    public void forEachValue(long parallelismThreshold, Consumer<? super V> action) {
        stream(parallelismThreshold, values()).forEach(action);
    }

    /**
     * Runs an action on a result for each value.
     *
     * @param <U> the type of the results
     * @param parallelismThreshold the least size at which to run in parallel
     * @param transformer gives a result for a value, or null to skip it
     * @param action what to do
     */
    public <U> void forEachValue(
            long parallelismThreshold,
            Function<? super V, ? extends @Nullable U> transformer,
            Consumer<? super U> action) {
        this.<V, U>results(parallelismThreshold, values(), transformer).forEach(action);
    }

    /**
     * Looks for a value that gives a result, and then stops.
     *
     * @param <U> the type of the results
     * @param parallelismThreshold the least size at which to run in parallel
     * @param searchFunction gives a result, or null to go on
     * @return any one result, or null if there is none
     */
    public <U> @Nullable U searchValues(
            long parallelismThreshold, Function<? super V, ? extends @Nullable U> searchFunction) {
        return this.<V, U>results(parallelismThreshold, values(), searchFunction)
                .findAny()
                .orElse(null);
    }

    /**
     * Combines all the values.
     *
     * @param parallelismThreshold the least size at which to run in parallel
     * @param reducer combines two, in any order
     * @return the combination, or null if the map is empty
     */
    public @Nullable V reduceValues(long parallelismThreshold, BiFunction<? super V, ? super V, ? extends V> reducer) {
        return combine(stream(parallelismThreshold, values()), reducer);
    }

    /**
     * Combines a result for each value.
     *
     * @param <U> the type of the results
     * @param parallelismThreshold the least size at which to run in parallel
     * @param transformer gives a result for a value, or null to skip it
     * @param reducer combines two results, in any order
     * @return the combination, or null if there is no result
     */
    public <U> @Nullable U reduceValues(
            long parallelismThreshold,
            Function<? super V, ? extends @Nullable U> transformer,
            BiFunction<? super U, ? super U, ? extends U> reducer) {
        return combine(this.<V, U>results(parallelismThreshold, values(), transformer), reducer);
    }

    /**
     * Combines a {@code double} for each value.
     *
     * @param parallelismThreshold the least size at which to run in parallel
     * @param transformer gives the number for a value
     * @param basis the identity of the reducer
     * @param reducer combines two numbers, in any order
     * @return the combination
     */
    public double reduceValuesToDouble(
            long parallelismThreshold,
            ToDoubleFunction<? super V> transformer,
            double basis,
            DoubleBinaryOperator reducer) {
        return stream(parallelismThreshold, values()).mapToDouble(transformer).reduce(basis, reducer);
    }

    /**
     * Combines a {@code long} for each value.
     *
     * @param parallelismThreshold the least size at which to run in parallel
     * @param transformer gives the number for a value
     * @param basis the identity of the reducer
     * @param reducer combines two numbers, in any order
     * @return the combination
     */
    public long reduceValuesToLong(
            long parallelismThreshold, ToLongFunction<? super V> transformer, long basis, LongBinaryOperator reducer) {
        return stream(parallelismThreshold, values()).mapToLong(transformer).reduce(basis, reducer);
    }

    /**
     * Combines an {@code int} for each value.
     *
     * @param parallelismThreshold the least size at which to run in parallel
     * @param transformer gives the number for a value
     * @param basis the identity of the reducer
     * @param reducer combines two numbers, in any order
     * @return the combination
     */
    public int reduceValuesToInt(
            long parallelismThreshold, ToIntFunction<? super V> transformer, int basis, IntBinaryOperator reducer) {
        return stream(parallelismThreshold, values()).mapToInt(transformer).reduce(basis, reducer);
    }

    /**
     * Runs an action on each entry.
     *
     * @param parallelismThreshold the least size at which to run in parallel
     * @param action what to do
     */
    public void forEachEntry(long parallelismThreshold, Consumer<? super Map.Entry<K, V>> action) {
        stream(parallelismThreshold, entrySet()).forEach(action);
    }

    /**
     * Runs an action on a result for each entry.
     *
     * @param <U> the type of the results
     * @param parallelismThreshold the least size at which to run in parallel
     * @param transformer gives a result for an entry, or null to skip it
     * @param action what to do
     */
    public <U> void forEachEntry(
            long parallelismThreshold,
            Function<Map.Entry<K, V>, ? extends @Nullable U> transformer,
            Consumer<? super U> action) {
        this.<Entry<K, V>, U>results(parallelismThreshold, entrySet(), transformer)
                .forEach(action);
    }

    /**
     * Looks for an entry that gives a result, and then stops.
     *
     * @param <U> the type of the results
     * @param parallelismThreshold the least size at which to run in parallel
     * @param searchFunction gives a result, or null to go on
     * @return any one result, or null if there is none
     */
    public <U> @Nullable U searchEntries(
            long parallelismThreshold, Function<Map.Entry<K, V>, ? extends @Nullable U> searchFunction) {
        return this.<Entry<K, V>, U>results(parallelismThreshold, entrySet(), searchFunction)
                .findAny()
                .orElse(null);
    }

    /**
     * Combines all the entries.
     *
     * @param parallelismThreshold the least size at which to run in parallel
     * @param reducer combines two, in any order
     * @return the combination, or null if the map is empty
     */
    public Map.@Nullable Entry<K, V> reduceEntries(
            long parallelismThreshold,
            BiFunction<Map.Entry<K, V>, Map.Entry<K, V>, ? extends Map.Entry<K, V>> reducer) {
        return combine(stream(parallelismThreshold, entrySet()), reducer);
    }

    /**
     * Combines a result for each entry.
     *
     * @param <U> the type of the results
     * @param parallelismThreshold the least size at which to run in parallel
     * @param transformer gives a result for an entry, or null to skip it
     * @param reducer combines two results, in any order
     * @return the combination, or null if there is no result
     */
    public <U> @Nullable U reduceEntries(
            long parallelismThreshold,
            Function<Map.Entry<K, V>, ? extends @Nullable U> transformer,
            BiFunction<? super U, ? super U, ? extends U> reducer) {
        return combine(this.<Entry<K, V>, U>results(parallelismThreshold, entrySet(), transformer), reducer);
    }

    /**
     * Combines a {@code double} for each entry.
     *
     * @param parallelismThreshold the least size at which to run in parallel
     * @param transformer gives the number for an entry
     * @param basis the identity of the reducer
     * @param reducer combines two numbers, in any order
     * @return the combination
     */
    public double reduceEntriesToDouble(
            long parallelismThreshold,
            ToDoubleFunction<Map.Entry<K, V>> transformer,
            double basis,
            DoubleBinaryOperator reducer) {
        return stream(parallelismThreshold, entrySet()).mapToDouble(transformer).reduce(basis, reducer);
    }

    /**
     * Combines a {@code long} for each entry.
     *
     * @param parallelismThreshold the least size at which to run in parallel
     * @param transformer gives the number for an entry
     * @param basis the identity of the reducer
     * @param reducer combines two numbers, in any order
     * @return the combination
     */
    public long reduceEntriesToLong(
            long parallelismThreshold,
            ToLongFunction<Map.Entry<K, V>> transformer,
            long basis,
            LongBinaryOperator reducer) {
        return stream(parallelismThreshold, entrySet()).mapToLong(transformer).reduce(basis, reducer);
    }

    /**
     * Combines an {@code int} for each entry.
     *
     * @param parallelismThreshold the least size at which to run in parallel
     * @param transformer gives the number for an entry
     * @param basis the identity of the reducer
     * @param reducer combines two numbers, in any order
     * @return the combination
     */
    public int reduceEntriesToInt(
            long parallelismThreshold,
            ToIntFunction<Map.Entry<K, V>> transformer,
            int basis,
            IntBinaryOperator reducer) {
        return stream(parallelismThreshold, entrySet()).mapToInt(transformer).reduce(basis, reducer);
    }

    private <T> Stream<T> stream(long parallelismThreshold, Collection<T> view) {
        return size() >= parallelismThreshold ? view.parallelStream() : view.stream();
    }

    @SuppressWarnings("NullAway") // the filter leaves no null
    private <T, U> Stream<U> results(
            long parallelismThreshold, Collection<T> view, Function<? super T, ? extends @Nullable U> function) {
        return stream(parallelismThreshold, view).<U>map(function).filter(Objects::nonNull);
    }

    private <U> Function<Entry<K, V>, @Nullable U> ofEntry(
            BiFunction<? super K, ? super V, ? extends @Nullable U> function) {
        Objects.requireNonNull(function, "function");
        return entry -> function.apply(entry.getKey(), entry.getValue());
    }

    /** A null from the reducer stands for no result so far. */
    @SuppressWarnings("NullAway")
    private static <U> @Nullable U combine(Stream<U> results, BiFunction<? super U, ? super U, ? extends U> reducer) {
        Objects.requireNonNull(reducer, "reducer");
        return results.reduce(
                null, (left, right) -> left == null ? right : right == null ? left : reducer.apply(left, right));
    }
}
