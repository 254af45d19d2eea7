package io.github.fairsync.core;

import io.github.fairsync.testing.Actor.Script;
import java.lang.reflect.InvocationTargetException;
import java.util.Collections;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** The calls of a script that runs on our lock and on the JDK's. */
final class Calls {
    private Calls() {}

    /** Lists each call as often as its weight, to draw from. */
    static <C> List<C> deck(C[] calls, ToIntFunction<C> weight) {
        return Stream.of(calls)
                .flatMap(call -> Collections.nCopies(weight.applyAsInt(call), call).stream())
                .toList();
    }

    /** Gives a result to a call that has none. */
    static String done(Script call) throws Exception {
        call.run();
        return "done";
    }

    /** Calls a method by name, since the two classes share no type that has it. Returns its result or its exception. */
    static Object ask(Object target, String method) {
        return ask(target, method, new Class<?>[0], new Object[0]);
    }

    static Object ask(Object target, String method, Class<?> type, Object argument) {
        return ask(target, method, new Class<?>[] {type}, new Object[] {argument});
    }

    private static Object ask(Object target, String method, Class<?>[] types, Object[] arguments) {
        try {
            return target.getClass().getMethod(method, types).invoke(target, arguments);
        } catch (InvocationTargetException e) {
            return e.getCause().getClass().getSimpleName();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(method, e);
        }
    }
}
