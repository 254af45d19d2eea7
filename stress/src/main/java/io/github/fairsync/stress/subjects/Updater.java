package io.github.fairsync.stress.subjects;

import java.util.concurrent.ConcurrentMap;
import java.util.function.UnaryOperator;

/** One shared value that changes by a function, which may be run more than once. */
public interface Updater {
    void update(UnaryOperator<Long> function);

    /** Returns an updater for one entry of a map. */
    static Updater ofEntry(ConcurrentMap<Object, Long> map) {
        map.put("key", 0L);
        return function -> map.compute("key", (key, value) -> function.apply(value));
    }
}
