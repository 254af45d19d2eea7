package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.collections.FairMap;
import java.util.Map;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** Two threads each count twice on one absent key, so that one of them may have to wait in the ring. */
@JCStressTest
@Outcome(id = "4", expect = ACCEPTABLE, desc = "Every merge counts.")
@Outcome(expect = FORBIDDEN, desc = "A merge is lost or repeated.")
@State
public class MapMerge {
    private final Map<String, Integer> map = new FairMap<>();

    @Actor
    public void first() {
        countTwice();
    }

    @Actor
    public void second() {
        countTwice();
    }

    @Arbiter
    public void read(I_Result result) {
        result.r1 = map.getOrDefault("key", 0);
    }

    private void countTwice() {
        map.merge("key", 1, Integer::sum);
        map.merge("key", 1, Integer::sum);
    }
}
