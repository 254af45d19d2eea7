package io.github.fairsync.stress.soak;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;

/** A step takes a lock in the one way that every classic lock has, and counts who else is inside. */
final class ExclusionDrill implements Drill {
    private final Lock lock;
    private final int holders;
    private final AtomicInteger inside = new AtomicInteger();

    ExclusionDrill(Lock lock, int holders) {
        this.lock = lock;
        this.holders = holders;
    }

    @Override
    public void step(Lane lane) {
        lane.run(lock::lock);
        try {
            Drill.check(inside.incrementAndGet() <= holders, "too many threads hold the lock");
            lane.dawdle();
            inside.decrementAndGet();
        } finally {
            lock.unlock();
        }
    }

    /** A lock that was left held stalls this. */
    @Override
    public void audit() {
        lock.lock();
        try {
            Drill.checkCount(inside.get(), 0, "holders");
        } finally {
            lock.unlock();
        }
    }
}
