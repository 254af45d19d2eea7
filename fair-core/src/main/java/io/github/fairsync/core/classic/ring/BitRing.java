package io.github.fairsync.core.classic.ring;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Register;
import io.github.fairsync.core.classic.model.Waiting;

/**
 * Algorithm 2: {@link StateRing} with each 4-valued register split into three bits, 3n + 1 in all. Line 7 has the same
 * repair as line 5 there.
 */
public final class BitRing implements Protocol {
    private final Register group;
    private final Register[] flag;
    private final Register[] choosing;
    private final Register[] groupOf;

    public BitRing(Memory memory, int threads) {
        group = memory.register("group", 0);
        flag = memory.registers("flag", threads, 0);
        choosing = memory.registers("choosing", threads, 0);
        groupOf = memory.registers("groupOf", threads, 0);
    }

    @Override
    public long enter(int me, Waiting waiting) {
        choosing[me].write(1);
        long mine = group.read();
        groupOf[me].write(mine);
        flag[me].write(1);
        choosing[me].write(0);
        waiting.endDoorway();
        for (int rival = 0; rival < flag.length; rival++) {
            if (rival != me && !awaitRival(rival, mine, waiting)) {
                break;
            }
        }
        return mine;
    }

    /** Lines 6 to 9. Returns whether the scan must go on. */
    private boolean awaitRival(int rival, long mine, Waiting waiting) {
        if (group.read() != mine) {
            return false;
        }
        waiting.await(() -> choosing[rival].read() == 0 || group.read() != mine);
        if (groupOf[rival].read() != mine) {
            waiting.await(() -> flag[rival].read() == 0 || group.read() != mine || groupOf[rival].read() == mine);
        }
        return true;
    }

    @Override
    public void exit(int me, long mine) {
        group.write(1 - mine);
        flag[me].write(0);
    }
}
