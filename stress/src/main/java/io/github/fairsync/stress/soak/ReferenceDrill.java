package io.github.fairsync.stress.soak;

import io.github.fairsync.core.FairReference;
import io.github.fairsync.core.Fairness;
import java.util.concurrent.atomic.LongAdder;

/** A step adds one to a counter in some way. */
final class ReferenceDrill implements Drill {
    private final FairReference<Long> counter;
    private final LongAdder increments = new LongAdder();

    ReferenceDrill(Fairness fairness) {
        counter = new FairReference<>(0L, fairness);
    }

    @Override
    public void step(Lane lane) {
        Long before = counter.get();
        if (lane.call(() -> increment(lane, before))) {
            increments.increment();
            Drill.check(counter.get() > before, "reordered updates: the counter has not moved on");
        }
    }

    @Override
    public void audit() {
        Drill.checkCount(counter.get(), increments.sum(), "increments");
    }

    private boolean increment(Lane lane, Long seen) {
        switch (lane.pick(3)) {
            case 0 -> counter.getAndAccumulate(1L, Long::sum);
            case 1 ->
                counter.updateAndGet(value -> {
                    lane.dawdle();
                    return value + 1;
                });
            default -> {
                return counter.compareAndSet(seen, seen + 1);
            }
        }
        return true;
    }
}
