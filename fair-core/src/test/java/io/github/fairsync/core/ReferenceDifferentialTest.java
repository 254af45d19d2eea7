package io.github.fairsync.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.testing.Actor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every public method of {@link AtomicReference} is there, and gives the same results and exceptions. */
class ReferenceDifferentialTest {
    private static final List<Method> METHODS = Stream.of(AtomicReference.class.getDeclaredMethods())
            .filter(method -> Modifier.isPublic(method.getModifiers()))
            .sorted(Comparator.comparing(Method::toString))
            .toList();

    /** Two are equal but not the same. */
    private static final List<Object> VALUES = Arrays.asList(null, "a", String.valueOf(new char[] {'a'}), "b");

    private static final List<UnaryOperator<Object>> FUNCTIONS =
            Arrays.asList(null, value -> value, value -> null, value -> "b", value -> VALUES.get(value.hashCode() % 4));
    private static final List<BinaryOperator<Object>> ACCUMULATORS =
            Arrays.asList(null, (value, operand) -> value, (value, operand) -> operand, (value, operand) -> {
                throw new ArithmeticException();
            });

    @ParameterizedTest
    @MethodSource("io.github.fairsync.core.FairReferenceTest#policies")
    void behavesLikeAtomicReference(Fairness fairness) throws ReflectiveOperationException {
        Random random = new Random(5);
        FairReference<Object> ours = new FairReference<>(null, fairness);
        AtomicReference<Object> model = new AtomicReference<>();
        for (int call = 0; call < 3_000; call++) {
            if (call == 1_500) {
                makeWritersMeet(ours);
            }
            Method method = pick(METHODS, random);
            Object[] arguments = Stream.of(method.getParameterTypes())
                    .map(type -> pick(choicesFor(type), random))
                    .toArray();
            // The model's weak forms may fail spuriously.
            String modelName = method.getName().startsWith("weak") ? "compareAndSet" : method.getName();
            assertThat(outcome(ours, method.getName(), method, arguments))
                    .as("call %d: %s%s", call, method.getName(), Arrays.toString(arguments))
                    .isSameAs(outcome(model, modelName, method, arguments));
            assertThat(ours.get()).isSameAs(model.get());
        }
    }

    /** The value then moves in memory. */
    private static void makeWritersMeet(FairReference<Object> reference) {
        reference.updateAndGet(value -> {
            Actor.call(() -> reference.compareAndSet(new Object(), null)).join();
            return value;
        });
    }

    private static List<?> choicesFor(Class<?> type) {
        if (type == UnaryOperator.class) {
            return FUNCTIONS;
        }
        return type == BinaryOperator.class ? ACCUMULATORS : VALUES;
    }

    private static <T> T pick(List<T> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** The result, or the class of the exception. */
    private static Object outcome(Object target, String name, Method signature, Object[] arguments)
            throws ReflectiveOperationException {
        try {
            Object result = target.getClass()
                    .getMethod(name, signature.getParameterTypes())
                    .invoke(target, arguments);
            return result instanceof Boolean flag ? Boolean.valueOf(flag.booleanValue()) : result;
        } catch (InvocationTargetException e) {
            return e.getCause().getClass();
        }
    }
}
