package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.collections.FairMap;
import io.github.fairsync.core.Fairness;
import java.util.Map;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** A reader that finds a value sees what was written to it before, although it passes no ring. */
@JCStressTest
@Outcome(id = "-1", expect = ACCEPTABLE, desc = "The key is not there yet.")
@Outcome(id = "1", expect = ACCEPTABLE, desc = "The value is whole.")
@Outcome(expect = FORBIDDEN, desc = "The value is seen before its contents.")
@State
public class MapPublication {
    private final Map<String, int[]> map = new FairMap<>(Fairness.onContention());

    @Actor
    public void put() {
        int[] value = new int[1];
        value[0] = 1;
        map.put("key", value);
    }

    @Actor
    public void get(I_Result result) {
        int[] value = map.get("key");
        result.r1 = value == null ? -1 : value[0];
    }
}
