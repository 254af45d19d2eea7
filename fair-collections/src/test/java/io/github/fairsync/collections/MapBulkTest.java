package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each bulk method of {@link ConcurrentHashMap}, called on it and on ours with the same arguments. */
class MapBulkTest {
    static Stream<Method> bulkMethods() {
        return Stream.of(ConcurrentHashMap.class.getMethods())
                .filter(method -> method.getName().matches("(forEach|search|reduce).*"))
                .filter(method -> method.getParameterTypes()[0] == long.class);
    }

    @ParameterizedTest
    @MethodSource("bulkMethods")
    void givesTheSameResult(Method theirs) throws Exception {
        Method ours = FairMap.class.getMethod(theirs.getName(), theirs.getParameterTypes());
        for (int size : new int[] {0, 1, 1_500}) {
            Map<Integer, Integer> entries = new ConcurrentHashMap<>();
            IntStream.range(0, size).forEach(key -> entries.put(key, 5 * key + 2));
            for (long threshold : new long[] {1, Long.MAX_VALUE}) {
                assertThat(outcome(ours, new FairMap<>(entries), threshold))
                        .isEqualTo(outcome(theirs, entries, threshold));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("bulkMethods")
    void hasTheSameSignatureAndRefusesANullFunction(Method theirs) throws Exception {
        Method declared = BulkMap.class.getMethod(theirs.getName(), theirs.getParameterTypes());
        assertThat(Stream.of(declared.getGenericParameterTypes()).map(Type::getTypeName))
                .isEqualTo(Stream.of(theirs.getGenericParameterTypes())
                        .map(Type::getTypeName)
                        .toList());
        Method ours = FairMap.class.getMethod(theirs.getName(), theirs.getParameterTypes());
        assertThat(Modifier.isPublic(ours.getDeclaringClass().getModifiers()))
                .as("can be called by reflection from any package")
                .isTrue();
        for (int i = 1; i < ours.getParameterCount(); i++) {
            Object[] arguments = arguments(ours, 1, new LongAdder());
            if (!ours.getParameterTypes()[i].isPrimitive()) {
                arguments[i] = null;
                assertThatThrownBy(() -> ours.invoke(new FairMap<>(), arguments))
                        .hasCauseInstanceOf(NullPointerException.class);
            }
        }
    }

    /** Returns the method's result, and the sum of what its action was shown. */
    private static List<Object> outcome(Method method, Map<Integer, Integer> map, long threshold) throws Exception {
        LongAdder shown = new LongAdder();
        Object result = method.invoke(map, arguments(method, threshold, shown));
        return Arrays.asList(result, shown.sum());
    }

    private static Object[] arguments(Method method, long threshold, LongAdder shown) {
        List<Object> arguments = new ArrayList<>(List.of(threshold));
        Class<?>[] types = method.getParameterTypes();
        for (int i = 1; i < types.length; i++) {
            boolean reduces = method.getName().startsWith("reduce") && i == types.length - 1;
            arguments.add(types[i].isPrimitive() ? (Object) 0 : function(types[i], method, reduces, shown));
        }
        return arguments.toArray();
    }

    /** A reducer adds, or takes the greater entry. A search finds only one number, and a transformer skips the odd. */
    private static Object function(Class<?> type, Method bulk, boolean reduces, LongAdder shown) {
        return Proxy.newProxyInstance(null, new Class<?>[] {type}, (proxy, call, given) -> {
            int sum = Stream.of(given).mapToInt(MapBulkTest::number).sum();
            if (call.getReturnType() == void.class) {
                shown.add(sum);
                return null;
            } else if (call.getReturnType() == double.class) {
                return (double) sum;
            } else if (call.getReturnType() == long.class) {
                return (long) sum;
            } else if (reduces && given[0] instanceof Map.Entry) {
                return number(given[0]) > number(given[1]) ? given[0] : given[1];
            } else if (reduces || call.getReturnType() == int.class) {
                return sum;
            }
            return (bulk.getName().startsWith("search") ? sum == 62 : sum % 4 == 0) ? sum : null;
        });
    }

    private static int number(Object given) {
        return given instanceof Map.Entry<?, ?> entry
                ? number(entry.getKey()) + number(entry.getValue())
                : ((Number) given).intValue();
    }

    @Test
    void runsInParallelFromItsThresholdOn() {
        FairMap<Integer, Integer> map = new FairMap<>(Map.of(1, 1, 2, 2));
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        map.forEachKey(3, key -> threads.add(Thread.currentThread()));
        assertThat(threads).containsExactly(Thread.currentThread());

        Phaser together = new Phaser(2);
        map.forEachKey(2, key -> {
            threads.add(Thread.currentThread());
            together.arriveAndAwaitAdvance();
        });
        assertThat(threads).hasSizeGreaterThan(1);
    }

    @Test
    void aSearchStopsAtItsFirstResult() {
        AtomicInteger calls = new AtomicInteger();
        Integer found =
                new FairMap<>(Map.of(1, 1, 2, 2)).search(Long.MAX_VALUE, (key, value) -> calls.incrementAndGet());
        assertThat(List.of(found, calls.get())).containsOnly(1);
    }
}
