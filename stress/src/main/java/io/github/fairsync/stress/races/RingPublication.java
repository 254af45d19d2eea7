package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.core.Ring;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** Each thread writes, passes the ring and reads. Whichever exits last must see the other's write. */
@JCStressTest
@Outcome(
        id = {"0, 1", "1, 0", "1, 1"},
        expect = ACCEPTABLE,
        desc = "The ring orders the two threads.")
@Outcome(expect = FORBIDDEN, desc = "Neither saw what the other wrote before the ring.")
@State
public class RingPublication {
    private final Ring ring = Ring.create();
    private int left;
    private int right;

    @Actor
    public void first(II_Result result) {
        left = 1;
        ring.enter();
        ring.exit();
        result.r1 = right;
    }

    @Actor
    public void second(II_Result result) {
        right = 1;
        ring.enter();
        ring.exit();
        result.r2 = left;
    }
}
