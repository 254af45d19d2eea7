package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.collections.FairMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** Two calls load the same absent key. One loader runs, both get its value, and the one that waits is woken. */
@JCStressTest
@Outcome(id = "1, 1", expect = ACCEPTABLE, desc = "One load serves both.")
@Outcome(expect = FORBIDDEN, desc = "The key is loaded twice.")
@State
public class MapLoad {
    private final Map<String, Integer> map = new FairMap<>();
    private final AtomicInteger loads = new AtomicInteger();

    @Actor
    public void first(II_Result result) {
        result.r1 = load();
    }

    @Actor
    public void second(II_Result result) {
        result.r2 = load();
    }

    private int load() {
        int value = map.computeIfAbsent("key", key -> loads.incrementAndGet());
        return value * loads.get();
    }
}
