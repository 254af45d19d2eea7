package io.github.fairsync.core.classic.ring;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Waiting;
import java.math.BigInteger;

/**
 * The adaptive variant: {@link StateRing} scanning only an {@link ActiveSet}. A thread is a member from before line 1
 * until after line 11. So one that the set leaves out was inactive at some moment after the scanner's doorway, and the
 * full scan would have passed it at that moment too.
 */
public final class AdaptiveRing implements Protocol {
    private final StateRing ring;
    private final ActiveSet active;

    public AdaptiveRing(Memory memory, int threads) {
        ring = new StateRing(memory, threads);
        active = new ActiveSet(memory, threads);
    }

    @Override
    public long enter(int me, Waiting waiting) {
        active.join(me);
        long mine = ring.doorway(me, waiting);
        BigInteger rivals = active.members().clearBit(me);
        while (rivals.signum() != 0 && ring.awaitRival(rivals.getLowestSetBit(), mine, waiting)) {
            rivals = rivals.clearBit(rivals.getLowestSetBit());
        }
        return mine;
    }

    @Override
    public void exit(int me, long mine) {
        ring.exit(me, mine);
        active.leave(me);
    }
}
