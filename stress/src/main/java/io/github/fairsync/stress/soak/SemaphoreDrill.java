package io.github.fairsync.stress.soak;

import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.core.Fairness;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** A step acquires one permit or several in some way, and releases them. */
final class SemaphoreDrill implements Drill {
    private static final int PERMITS = 4;

    private final FairSemaphore semaphore;
    private final AtomicInteger inUse = new AtomicInteger();

    SemaphoreDrill(Fairness fairness) {
        semaphore = new FairSemaphore(PERMITS, fairness);
    }

    @Override
    public void step(Lane lane) {
        int wanted = lane.oneIn(4) ? 1 + lane.pick(PERMITS) : 1;
        int held = lane.oneIn(256) ? semaphore.drainPermits() : acquire(lane, wanted) ? wanted : 0;
        if (held > 0) {
            Drill.check(inUse.addAndGet(held) <= PERMITS, "duplicated a permit: too many are in use");
            lane.dawdle();
            inUse.addAndGet(-held);
            lane.run(() -> semaphore.release(held));
        }
    }

    @Override
    public void audit() {
        Drill.checkCount(semaphore.availablePermits(), PERMITS, "permits");
        Drill.check(!semaphore.hasQueuedThreads(), "a thread that has ended is still queued");
    }

    private boolean acquire(Lane lane, int permits) {
        return switch (lane.pick(4)) {
            case 0 -> lane.run(() -> semaphore.acquireUninterruptibly(permits));
            case 1 -> lane.await(() -> semaphore.acquire(permits));
            case 2 -> lane.attempt(() -> semaphore.tryAcquire(permits, lane.timeoutNanos(), TimeUnit.NANOSECONDS));
            default -> lane.call(() -> semaphore.tryAcquire(permits));
        };
    }
}
