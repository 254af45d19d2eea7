package io.github.fairsync.stress.subjects;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * A class to measure, under one policy.
 *
 * @param name what the command line and the tables call it
 * @param peer the name of the unfair subject that it is compared with, or empty
 * @param fairPeer the name of the JDK's fair subject that it is compared with, or empty
 * @param isDefault whether it runs when no subjects are named
 * @param factory makes an instance
 */
public record Subject<T>(String name, String peer, String fairPeer, boolean isDefault, Function<Tuning, T> factory) {
    static <T> Subject<T> of(String name, Function<Tuning, T> factory) {
        return new Subject<>(name, "", "", true, factory);
    }

    /** Returns a subject that must be told the number of threads, and runs only when named. */
    static <T> Subject<T> sized(String name, IntFunction<T> factory) {
        return new Subject<>(name, "", "", false, tuning -> factory.apply(tuning.threads()));
    }

    /** Makes an instance of the subject with this name. */
    public static <T> T create(List<? extends Subject<? extends T>> subjects, String name, Tuning tuning) {
        return named(subjects, name).factory().apply(tuning);
    }

    static <S extends Subject<?>> S named(List<S> subjects, String name) {
        return subjects.stream()
                .filter(subject -> subject.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("no subject is called '" + name + "'"));
    }

    /** Returns a subject whose instances are this one's, seen through {@code adapter}. */
    <U> Subject<U> adapted(String name, Function<T, U> adapter) {
        return new Subject<>(name, peer, fairPeer, isDefault, factory.andThen(adapter));
    }

    Subject<T> versus(String peer) {
        return versus(peer, "");
    }

    Subject<T> versus(String peer, String fairPeer) {
        return new Subject<>(name, peer, fairPeer, isDefault, factory);
    }

    Subject<T> onlyWhenNamed() {
        return new Subject<>(name, peer, fairPeer, false, factory);
    }
}
