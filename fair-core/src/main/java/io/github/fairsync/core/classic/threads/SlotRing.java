package io.github.fairsync.core.classic.threads;

import io.github.fairsync.core.Ring;
import io.github.fairsync.core.classic.model.Protocol;
import java.util.concurrent.TimeUnit;

/** A protocol as a {@link Ring}. None of the paper's rings can give up a wait. */
public final class SlotRing implements Ring {
    private final Passages passages;

    public SlotRing(Slots slots, Protocol protocol) {
        passages = new Passages(slots, protocol);
    }

    @Override
    public void enter() {
        passages.enter();
    }

    @Override
    public void enterInterruptibly() {
        throw passages.cannotGiveUp();
    }

    @Override
    public boolean tryEnter(long timeout, TimeUnit unit) {
        throw passages.cannotGiveUp();
    }

    @Override
    public void exit() {
        if (!passages.exit()) {
            throw new IllegalStateException("the current thread is not inside this ring");
        }
    }

    @Override
    public String toString() {
        return "Ring[" + passages + "]";
    }
}
