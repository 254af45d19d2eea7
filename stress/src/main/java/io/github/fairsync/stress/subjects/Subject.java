package io.github.fairsync.stress.subjects;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * A class to measure, under one policy.
 *
 * @param name what the command line and the tables call it
 * @param peer the name of the unfair subject that it is compared with, or empty
 * @param fairPeer the name of the JDK's fair subject that it is compared with, or empty
 * @param isDefault whether it runs when no subjects are named
 * @param factory makes an instance for a number of threads
 */
public record Subject<T>(String name, String peer, String fairPeer, boolean isDefault, IntFunction<T> factory) {
    static <T> Subject<T> of(String name, Supplier<T> factory) {
        return new Subject<>(name, "", "", true, threads -> factory.get());
    }

    /** Returns a subject that must be told the number of threads, and runs only when named. */
    static <T> Subject<T> sized(String name, IntFunction<T> factory) {
        return new Subject<>(name, "", "", false, factory);
    }

    /** Makes an instance of the subject with this name. */
    public static <T> T create(List<? extends Subject<? extends T>> subjects, String name, int threads) {
        for (Subject<? extends T> subject : subjects) {
            if (subject.name.equals(name)) {
                return subject.factory.apply(threads);
            }
        }
        throw new IllegalArgumentException("no subject is called '" + name + "'");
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
