package io.github.fairsync.collections.internal.queue;

import io.github.fairsync.core.Ring;
import io.github.fairsync.core.internal.ring.Passage;
import io.github.fairsync.core.internal.ring.Passage.CallersCode;
import java.util.concurrent.TimeUnit;

/** A ring that holds nobody back, for a base that keeps the bound by itself. */
public final class OpenRing implements Ring {
    /** The way through it. */
    public static final Passage PASSAGE = Passage.through(new OpenRing(), CallersCode.NEVER);

    private OpenRing() {}

    @Override
    public void enter() {}

    @Override
    public void enterInterruptibly() {}

    @Override
    public boolean tryEnter(long timeout, TimeUnit unit) {
        return true;
    }

    @Override
    public void exit() {}
}
