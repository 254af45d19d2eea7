package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.collections.FairBlockingQueue;
import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.FairStack;
import io.github.fairsync.core.Fairness;
import java.util.Iterator;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIIIII_Result;

/**
 * Whoever sees an element, by a look that passes no ring or gate or by a poll, sees what was written to it before it was
 * added. The result is the look and the poll, of a queue, a stack and a blocking queue, with -1 for nothing. Only the last
 * may show an element a moment before a poll can take it.
 */
@JCStressTest
@Outcome(id = "((-1, -?1|1, 1), ){2}-?1, -?1", expect = ACCEPTABLE, desc = "Each element is absent, or whole.")
@Outcome(expect = FORBIDDEN, desc = "An element is seen half made, or seen and then lost.")
@State
public class Publication {
    private final Queue<int[]> queue = new FairQueue<>();
    private final Queue<int[]> stack = new FairStack<>(Fairness.onContention());
    private final Queue<int[]> blockingQueue = new FairBlockingQueue<>(1);
    private final int[][] elements = new int[3][1];

    @Actor
    public void produce() {
        queue.add(filled(elements[0]));
        stack.add(filled(elements[1]));
        blockingQueue.add(filled(elements[2]));
    }

    @Actor
    public void consume(IIIIII_Result result) {
        result.r1 = firstOf(queue.iterator());
        result.r2 = contentOf(queue.poll());
        result.r3 = contentOf(stack.peek());
        result.r4 = contentOf(stack.poll());
        result.r5 = firstOf(blockingQueue.iterator());
        result.r6 = contentOf(blockingQueue.poll());
    }

    private static int[] filled(int[] element) {
        element[0] = 1;
        return element;
    }

    private static int firstOf(Iterator<int[]> iterator) {
        return contentOf(iterator.hasNext() ? iterator.next() : null);
    }

    private static int contentOf(int @Nullable [] found) {
        return found == null ? -1 : found[0];
    }
}
