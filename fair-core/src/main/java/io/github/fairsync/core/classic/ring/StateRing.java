package io.github.fairsync.core.classic.ring;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Register;
import io.github.fairsync.core.classic.model.Waiting;

/**
 * Algorithm 1: one bit and n 4-valued registers. An arrival joins the group that {@code group} names. An exit points
 * {@code group} away from its own group, which closes that group and gives it priority. A member of the open group
 * waits until the closed one is empty.
 *
 * <p>Line 5 also ends when the waiter's group gains priority. As printed, it lets a rival that stalls in its doorway
 * block a thread that should be enabled.
 */
public final class StateRing implements Protocol {
    private static final long CHOOSING = 2;
    private static final long INACTIVE = 3;

    private final Register group;
    private final Register[] state;

    public StateRing(Memory memory, int threads) {
        group = memory.register("group", 0);
        state = memory.registers("state", threads, INACTIVE);
    }

    @Override
    public long enter(int me, Waiting waiting) {
        long mine = doorway(me, waiting);
        awaitAll(me, mine, waiting);
        return mine;
    }

    /** Lines 1 and 2. Returns the caller's group. */
    long doorway(int me, Waiting waiting) {
        state[me].write(CHOOSING);
        long mine = group.read();
        state[me].write(mine);
        waiting.endDoorway();
        return mine;
    }

    /** Lines 3 to 8. */
    void awaitAll(int me, long mine, Waiting waiting) {
        for (int rival = 0; rival < state.length; rival++) {
            if (rival != me && !awaitRival(rival, mine, waiting)) {
                break;
            }
        }
    }

    /** Lines 4 to 7. Returns whether the scan must go on. */
    boolean awaitRival(int rival, long mine, Waiting waiting) {
        if (group.read() != mine) {
            return false;
        }
        Register theirs = state[rival];
        waiting.await(() -> theirs.read() != CHOOSING || group.read() != mine);
        if (theirs.read() == 1 - mine) {
            waiting.await(() -> theirs.read() != 1 - mine || group.read() != mine);
        }
        return true;
    }

    /** Lines 10 and 11. In the other order they starve a waiter. */
    @Override
    public void exit(int me, long mine) {
        group.write(1 - mine);
        state[me].write(INACTIVE);
    }
}
