package io.github.fairsync.core.classic.ring;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Register;
import io.github.fairsync.core.classic.model.Waiting;

/** The fast variant: {@link StateRing} and a count of active threads. A thread that finds itself alone skips the scan. */
public final class FastRing implements Protocol {
    private final StateRing ring;
    private final Register active;

    public FastRing(Memory memory, int threads) {
        ring = new StateRing(memory, threads);
        active = memory.register("active", 0);
    }

    @Override
    public long enter(int me, Waiting waiting) {
        active.add(1);
        long mine = ring.doorway(me, waiting);
        if (active.read() != 1) {
            ring.awaitAll(me, mine, waiting);
        }
        return mine;
    }

    @Override
    public void exit(int me, long mine) {
        ring.exit(me, mine);
        active.add(-1);
    }
}
