package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.collections.FairBlockingQueue;
import java.util.Iterator;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** Whoever sees an element, through an iterator or a poll, sees what was written to it before the offer. */
@JCStressTest
@Outcome(
        id = {"-1, -1", "-1, 1", "1, -1", "1, 1"},
        expect = ACCEPTABLE,
        desc = "The element is absent, or whole.")
@Outcome(expect = FORBIDDEN, desc = "The element is seen half made.")
@State
public class BlockingQueuePublication {
    private final FairBlockingQueue<int[]> queue = new FairBlockingQueue<>(1);

    @Actor
    public void producer() {
        int[] element = new int[1];
        element[0] = 1;
        queue.add(element);
    }

    @Actor
    public void consumer(II_Result result) {
        Iterator<int[]> iterator = queue.iterator();
        result.r1 = iterator.hasNext() ? iterator.next()[0] : -1;
        int[] polled = queue.poll();
        result.r2 = polled == null ? -1 : polled[0];
    }
}
