package io.github.fairsync.stress.check;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Register;
import io.github.fairsync.core.classic.model.Waiting;

/** Taubenfeld's Algorithm 1, changed in one way. */
final class FlawedRing implements Protocol.Abortable {
    enum Change {
        LINE_5_AS_PRINTED,
        LINES_1_AND_5_LEFT_OUT,
        LINES_9_AND_10_SWAPPED,
        LINES_10_AND_11_SWAPPED,
        GIVES_UP_BY_LINE_11,
        GIVES_UP_BY_NORMAL_EXIT
    }

    private final Register group;
    private final Register[] state;
    private final Change change;

    FlawedRing(Memory memory, int threads, Change change) {
        group = memory.register("group", 0);
        state = memory.registers("state", threads, 3);
        this.change = change;
    }

    @Override
    public long enter(int me, Waiting waiting) {
        if (change != Change.LINES_1_AND_5_LEFT_OUT) {
            state[me].write(2);
        }
        long mine = group.read();
        state[me].write(mine);
        waiting.endDoorway();
        for (int rival = 0; rival < state.length; rival++) {
            if (rival == me) {
                continue;
            }
            if (group.read() != mine) {
                break;
            }
            Register theirs = state[rival];
            if (change != Change.LINES_1_AND_5_LEFT_OUT) {
                waiting.await(() -> theirs.read() != 2 || (change != Change.LINE_5_AS_PRINTED && group.read() != mine));
            }
            if (theirs.read() == 1 - mine) {
                waiting.await(() -> theirs.read() != 1 - mine || group.read() != mine);
            }
        }
        if (change == Change.LINES_9_AND_10_SWAPPED) {
            group.write(1 - mine);
        }
        return mine;
    }

    @Override
    public void exit(int me, long mine) {
        switch (change) {
            case LINES_9_AND_10_SWAPPED -> state[me].write(3);
            case LINES_10_AND_11_SWAPPED -> {
                state[me].write(3);
                group.write(1 - mine);
            }
            default -> {
                group.write(1 - mine);
                state[me].write(3);
            }
        }
    }

    @Override
    public void withdraw(int me) {
        if (change == Change.GIVES_UP_BY_NORMAL_EXIT) {
            exit(me, state[me].read());
        } else {
            state[me].write(3);
        }
    }
}
