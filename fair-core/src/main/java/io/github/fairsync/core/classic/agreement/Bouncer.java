package io.github.fairsync.core.classic.agreement;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Register;

/**
 * The splitter, Figure 3.18 of Herlihy and Shavit, <cite>Mutual Exclusion</cite>. Of m visitors at most one stops, at most
 * m - 1 go right and at most m - 1 go down.
 */
public final class Bouncer {
    /** Where a visitor is sent. */
    public enum Way {
        STOP,
        RIGHT,
        DOWN
    }

    private final Register last;
    private final Register goRight;

    public Bouncer(Memory memory) {
        last = memory.register("last", -1);
        goRight = memory.register("goRight", 0);
    }

    public Way visit(int me) {
        last.write(me);
        if (goRight.read() == 1) {
            return Way.RIGHT;
        }
        goRight.write(1);
        return last.read() == me ? Way.STOP : Way.DOWN;
    }
}
