package io.github.fairsync.core.classic.lock;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Register;
import io.github.fairsync.core.classic.model.Waiting;

/**
 * The one-bit algorithm of Burns and of Lamport: n bits, the fewest that reads and writes allow. A thread lowers its
 * bit for any lower slot and keeps it raised against the higher ones. It is deadlock-free, and all but slot 0 can
 * starve.
 */
public final class OneBit implements Protocol {
    private final Register[] bit;

    public OneBit(Memory memory, int threads) {
        bit = memory.registers("bit", threads, 0);
    }

    @Override
    public long enter(int me, Waiting waiting) {
        waiting.endDoorway();
        waiting.await(() -> passLowerSlots(me, waiting));
        for (int higher = me + 1; higher < bit.length; higher++) {
            awaitLowered(higher, waiting);
        }
        return NO_NOTE;
    }

    private boolean passLowerSlots(int me, Waiting waiting) {
        bit[me].write(1);
        for (int lower = 0; lower < me; lower++) {
            if (bit[lower].read() == 1) {
                bit[me].write(0);
                awaitLowered(lower, waiting);
                return false;
            }
        }
        return true;
    }

    private void awaitLowered(int rival, Waiting waiting) {
        waiting.await(() -> bit[rival].read() == 0);
    }

    @Override
    public void exit(int me, long note) {
        bit[me].write(0);
    }
}
