package io.github.fairsync.core.classic.lock;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Register;
import io.github.fairsync.core.classic.model.Waiting;

/**
 * Lamport's Bakery lock as in Figure 3.8 of Herlihy and Shavit, <cite>Mutual Exclusion</cite>. A thread takes a label
 * above all that it can see, and waits for every rival with a lower (label, slot). It is first come, first served.
 * Labels never shrink; they have 63 bits.
 */
public final class Bakery implements Protocol.Abortable {
    private final Register[] flag;
    private final Register[] label;

    public Bakery(Memory memory, int threads) {
        flag = memory.registers("flag", threads, 0);
        label = memory.registers("label", threads, 0);
    }

    @Override
    public long enter(int me, Waiting waiting) {
        flag[me].write(1);
        long mine = highestLabel() + 1;
        label[me].write(mine);
        waiting.endDoorway();
        waiting.await(() -> isFirst(me, mine));
        return NO_NOTE;
    }

    private long highestLabel() {
        long highest = 0;
        for (Register each : label) {
            highest = Math.max(highest, each.read());
        }
        return highest;
    }

    private boolean isFirst(int me, long mine) {
        for (int rival = 0; rival < flag.length; rival++) {
            if (rival != me && flag[rival].read() == 1) {
                long theirs = label[rival].read();
                if (theirs < mine || (theirs == mine && rival < me)) {
                    return false;
                }
            }
        }
        return true;
    }

    @Override
    public void exit(int me, long note) {
        flag[me].write(0);
    }
}
