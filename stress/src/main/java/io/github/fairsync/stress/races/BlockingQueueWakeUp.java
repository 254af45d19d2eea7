package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.collections.FairBlockingQueue;
import java.util.Objects;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;

/** Two elements pass through one slot, so that each side may wait for the other. */
@JCStressTest
@Outcome(id = "1, 1, 1, 1", expect = ACCEPTABLE, desc = "Both elements arrive in order.")
@Outcome(expect = FORBIDDEN, desc = "A wake-up or an element is lost.")
@State
public class BlockingQueueWakeUp {
    private final FairBlockingQueue<Integer> queue = new FairBlockingQueue<>(1);

    @Actor
    public void producer(IIII_Result result) {
        Patience.dawdle();
        result.r1 = Patience.outcomeOf((limit, unit) -> queue.offer(1, limit, unit));
        result.r2 = Patience.outcomeOf((limit, unit) -> queue.offer(2, limit, unit));
    }

    @Actor
    public void consumer(IIII_Result result) {
        result.r3 = Patience.outcomeOf((limit, unit) -> Objects.equals(queue.poll(limit, unit), 1));
        Patience.dawdle();
        result.r4 = Patience.outcomeOf((limit, unit) -> Objects.equals(queue.poll(limit, unit), 2));
    }
}
