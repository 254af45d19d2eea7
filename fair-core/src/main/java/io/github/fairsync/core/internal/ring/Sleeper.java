package io.github.fairsync.core.internal.ring;

import static io.github.fairsync.core.internal.ring.WordRing.BLOCK;

import io.github.fairsync.core.internal.waiting.Waiter;
import org.jspecify.annotations.Nullable;

/**
 * A waiter on a ring's stack. Its plain fields are published by the push, and handed back by clearing {@code stacked}.
 *
 * <p>An unpark may cost its caller ten microseconds, so one thread would need longer than a pause to wake a thousand.
 * The stack is therefore cut into blocks. The waker first wakes the <em>leader</em> at the top of each, who wakes the
 * rest of its block. That is only help: the waker goes on to visit every sleeper, so nobody depends on a leader, and a
 * leader that follows a stale link only makes somebody test its condition once more.
 */
final class Sleeper extends Waiter {
    volatile boolean stacked;

    @Nullable
    Sleeper below;

    /** Its place from the bottom, counted from 1. */
    int depth;

    Sleeper(boolean interruptible, long nanos) {
        super(interruptible, nanos);
        skipSpinning();
    }

    /** Wakes the stack of which this is the top. For the one thread that has taken it. */
    void wakeStack() {
        wakeLeaders();
        Sleeper sleeper = this;
        while (sleeper != null) {
            Sleeper lower = sleeper.below;
            sleeper.stacked = false;
            sleeper.wake();
            sleeper = lower;
        }
    }

    void wakeLeaders() {
        for (Sleeper sleeper = this; sleeper != null; sleeper = sleeper.below) {
            if (sleeper.leads()) {
                sleeper.wake();
            }
        }
    }

    /** If this is a leader, wakes the rest of its block. For its own thread, once that is enabled. */
    void helpToWake() {
        Sleeper sleeper = leads() ? below : null;
        for (int left = BLOCK - 1; left > 0 && sleeper != null; left--) {
            sleeper.wake();
            sleeper = sleeper.below;
        }
    }

    private boolean leads() {
        return depth % BLOCK == 0;
    }
}
