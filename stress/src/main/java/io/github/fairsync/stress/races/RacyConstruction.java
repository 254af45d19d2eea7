package io.github.fairsync.stress.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.github.fairsync.collections.FairBlockingQueue;
import io.github.fairsync.collections.FairMap;
import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.FairStack;
import io.github.fairsync.core.FairLock;
import io.github.fairsync.core.FairReadWriteLock;
import io.github.fairsync.core.FairReference;
import io.github.fairsync.core.FairSemaphore;
import java.util.Map;
import java.util.Queue;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/**
 * A thread that gets an object through a data race can use it. The result counts the objects that it found and that did
 * not work; one that is half made may also throw, which fails the test too.
 */
@JCStressTest
@Outcome(id = "0", expect = ACCEPTABLE, desc = "Each object is absent, or whole.")
@Outcome(expect = FORBIDDEN, desc = "An object is seen half made.")
@State
public class RacyConstruction {
    private @Nullable Queue<Integer> queue;
    private @Nullable Queue<Integer> stack;
    private @Nullable Queue<Integer> blockingQueue;
    private @Nullable Map<Integer, Integer> map;
    private @Nullable FairLock lock;
    private @Nullable FairReadWriteLock readWriteLock;
    private @Nullable FairSemaphore semaphore;
    private @Nullable FairReference<Integer> reference;

    @Actor
    public void construct() {
        queue = new FairQueue<>();
        stack = new FairStack<>();
        blockingQueue = new FairBlockingQueue<>(1);
        map = new FairMap<>();
        lock = new FairLock();
        readWriteLock = new FairReadWriteLock();
        semaphore = new FairSemaphore(1);
        reference = new FairReference<>(1);
    }

    @Actor
    public void use(I_Result result) {
        result.r1 = faults(queue, found -> found.offer(1))
                + faults(stack, found -> found.offer(1))
                + faults(blockingQueue, found -> found.offer(1))
                + faults(map, found -> found.put(1, 1) == null)
                + faults(lock, FairLock::tryLock)
                + faults(readWriteLock, found -> found.writeLock().tryLock())
                + faults(semaphore, FairSemaphore::tryAcquire)
                + faults(reference, found -> found.getAndSet(2) == 1);
    }

    private static <T> int faults(@Nullable T found, Predicate<T> works) {
        return found == null || works.test(found) ? 0 : 1;
    }
}
