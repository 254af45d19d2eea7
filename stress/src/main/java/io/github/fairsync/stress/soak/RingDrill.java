package io.github.fairsync.stress.soak;

import io.github.fairsync.core.Ring;
import java.util.concurrent.TimeUnit;

/** A step enters in some way and exits. An entry or a give-up that is miscounted leaves a member behind. */
final class RingDrill implements Drill {
    private final Ring ring;

    RingDrill(Ring ring) {
        this.ring = ring;
    }

    @Override
    public void step(Lane lane) {
        boolean inside = switch (lane.pick(3)) {
            case 0 -> lane.run(ring::enter);
            case 1 -> lane.await(ring::enterInterruptibly);
            default -> lane.attempt(() -> ring.tryEnter(lane.timeoutNanos(), TimeUnit.NANOSECONDS));
        };
        if (inside) {
            lane.dawdle();
            lane.run(ring::exit);
        }
    }

    @Override
    public void audit() {
        try {
            ring.exit();
        } catch (IllegalStateException empty) {
            return;
        }
        throw new AssertionError("the ring still has a member");
    }
}
