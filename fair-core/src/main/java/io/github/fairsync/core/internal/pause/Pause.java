package io.github.fairsync.core.internal.pause;

import io.github.fairsync.core.internal.waiting.Waiter;

/** A thread's place in the queue of those that pause. It is served when the thread is called back. */
public class Pause extends Waiter {
    final long start;
    final boolean virtual;

    /** Begins a pause of the current thread that lasts at most {@code nanos}. */
    public Pause(long start, long nanos, boolean virtual) {
        super(true, nanos);
        this.start = start;
        this.virtual = virtual;
        skipSpinning();
    }
}
