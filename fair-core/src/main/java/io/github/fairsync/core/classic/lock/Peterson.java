package io.github.fairsync.core.classic.lock;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Register;
import io.github.fairsync.core.classic.model.Waiting;

/**
 * Peterson's lock for two threads, Figure 3.6 of Herlihy and Shavit, <cite>Mutual Exclusion</cite>. When both want the
 * lock, the last to name itself the victim waits.
 */
public final class Peterson implements Protocol.Abortable {
    private final Register[] flag;
    private final Register victim;

    public Peterson(Memory memory) {
        flag = memory.registers("flag", 2, 0);
        victim = memory.register("victim", 0);
    }

    @Override
    public long enter(int me, Waiting waiting) {
        flag[me].write(1);
        victim.write(me);
        waiting.endDoorway();
        waiting.await(() -> flag[1 - me].read() == 0 || victim.read() != me);
        return NO_NOTE;
    }

    @Override
    public void exit(int me, long note) {
        flag[me].write(0);
    }
}
