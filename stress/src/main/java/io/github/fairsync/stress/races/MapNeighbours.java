package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.collections.FairMap;
import io.github.fairsync.core.Fairness;
import java.util.Map;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** A key is linked after a neighbour that is being removed, and makes the index grow. All have one hash code. */
@JCStressTest
@Outcome(id = "0, 4, 3", expect = ACCEPTABLE, desc = "Both take effect.")
@Outcome(expect = FORBIDDEN, desc = "The removed key is back, the new one is lost, or the size is wrong.")
@State
public class MapNeighbours {
    private final Map<String, Integer> map = new FairMap<>(Fairness.onContention());

    public MapNeighbours() {
        map.put("AaAa", 1);
        map.put("AaBB", 2);
        map.put("BBAa", 3);
    }

    @Actor
    public void remove() {
        map.remove("BBAa");
    }

    @Actor
    public void put() {
        map.put("BBBB", 4);
    }

    @Arbiter
    public void read(III_Result result) {
        result.r1 = map.getOrDefault("BBAa", 0);
        result.r2 = map.getOrDefault("BBBB", 0);
        result.r3 = map.size();
    }
}
