package io.github.fairsync.collections.adapters;

import io.github.fairsync.core.Ring;
import io.github.fairsync.core.internal.platform.Headroom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;

/**
 * Stands in for a ring on a side that has one thread, and so nobody to be fair to. It never waits. It refuses a second
 * thread, which would silently lose or duplicate elements.
 *
 * <p>The libraries end an operation with a release store, which a later read may pass. The volatile write in
 * {@link #exit} makes the operation visible before it returns, as linearizability requires.
 */
final class SingleSide implements Ring {
    private static final AtomicIntegerFieldUpdater<SingleSide> BUSY =
            AtomicIntegerFieldUpdater.newUpdater(SingleSide.class, "busy");

    private final String role;

    @SuppressWarnings("UnusedVariable") // read through its updater
    private volatile int busy;

    SingleSide(String role) {
        this.role = role;
    }

    @Override
    public void enter() {
        Headroom.require();
        if (!BUSY.compareAndSet(this, 0, 1)) {
            throw new IllegalStateException("this queue takes one " + role + " at a time, and another is using it");
        }
    }

    @Override
    public void enterInterruptibly() {
        enter();
    }

    @Override
    public boolean tryEnter(long timeout, TimeUnit unit) {
        enter();
        return true;
    }

    @Override
    public void exit() {
        busy = 0;
    }
}
