package io.github.fairsync.stress.soak;

import io.github.fairsync.collections.KeyedSemaphore;
import io.github.fairsync.collections.KeyedSemaphore.Permit;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A step acquires a permit for one of a few keys in some way, and closes it twice. */
final class KeyedSemaphoreDrill implements Drill {
    private static final int PERMITS = 4;
    private static final int KEYS = 3;

    private final KeyedSemaphore<Integer> semaphore = KeyedSemaphore.<Integer>builder(PERMITS)
            .weights(key -> key + 1)
            .permitsPerKey(key -> key + 1)
            .priorities(key -> key % 2)
            .build();
    private final AtomicInteger inUse = new AtomicInteger();
    private final AtomicIntegerArray inUseByKey = new AtomicIntegerArray(KEYS);

    @Override
    public void step(Lane lane) {
        int key = lane.pick(KEYS);
        Permit permit = acquire(lane, key);
        if (permit != null) {
            Drill.check(inUse.incrementAndGet() <= PERMITS, "duplicated a permit: too many are in use");
            Drill.check(inUseByKey.incrementAndGet(key) <= key + 1, "duplicated a permit: a key is past its limit");
            lane.dawdle();
            inUseByKey.decrementAndGet(key);
            inUse.decrementAndGet();
            lane.run(permit::close);
            permit.close();
        }
    }

    @Override
    public void audit() {
        Drill.checkCount(semaphore.availablePermits(), PERMITS, "permits");
        Drill.check(semaphore.stats().keys().isEmpty(), "a key is still active");
    }

    private @Nullable Permit acquire(Lane lane, int key) {
        AtomicReference<@Nullable Permit> permit = new AtomicReference<>();
        switch (lane.pick(4)) {
            case 0 -> lane.await(() -> permit.set(semaphore.acquire(key)));
            case 1 ->
                lane.attempt(() -> {
                    permit.set(semaphore.tryAcquire(key, lane.timeoutNanos(), TimeUnit.NANOSECONDS));
                    return permit.get() != null;
                });
            case 2 -> permit.set(semaphore.tryAcquire(key));
            default -> {
                CompletableFuture<Permit> future = semaphore.acquireAsync(key);
                permit.set(lane.oneIn(4) && future.cancel(false) ? null : future.join());
            }
        }
        return permit.get();
    }
}
