package io.github.fairsync.core.internal.pause;

import io.github.fairsync.core.internal.waiting.WaitQueue;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/** The threads that pause at one structure, first in, first out. It is made for the first pause. */
final class PauseQueue extends WaitQueue {
    private static final AtomicIntegerFieldUpdater<PauseQueue> CALLED =
            AtomicIntegerFieldUpdater.newUpdater(PauseQueue.class, "called");
    private static final AtomicIntegerFieldUpdater<PauseQueue> CALLED_VIRTUAL =
            AtomicIntegerFieldUpdater.newUpdater(PauseQueue.class, "calledVirtual");

    /** How many threads have been called back and do not run yet. */
    volatile int called;

    /** When the thread that was called back last began its pause. */
    volatile long calledSince;

    /** Until then, no thread pauses for having slept. */
    volatile long suspendedUntil;

    private volatile int calledVirtual;
    private volatile @Nullable Pause watcher;

    PauseQueue(long now) {
        suspendedUntil = now;
    }

    boolean hasCalled(boolean virtual) {
        return (virtual ? calledVirtual : called - calledVirtual) > 0;
    }

    /** Calls the first thread back, and returns it. Returns null if there is none, or a rival is calling it. */
    @Nullable
    Pause callFirst() {
        for (Pause first = (Pause) first(); first != null && !first.isServed(); first = (Pause) first()) {
            if (first.tryServe()) {
                calledSince = first.start;
                countCalled(first, 1);
                removeFirst(first);
                return first;
            }
        }
        return null;
    }

    /** Whether a thread is the watcher, which it becomes if there is none. Two may be, until one of them asks again. */
    boolean isWatchedBy(Pause pause) {
        if (lacksWatcher()) {
            watcher = pause;
        }
        return watcher == pause;
    }

    /** Takes a thread out, and returns one that must be woken to become the watcher. The last will stay the longest. */
    @Nullable
    Pause leave(Pause pause) {
        if (!cancel(pause)) {
            countCalled(pause, -1);
        }
        return lacksWatcher() && last() instanceof Pause last && !last.isServed() ? last : null;
    }

    private boolean lacksWatcher() {
        Pause current = watcher;
        return current == null || current.isServed() || current.isCancelled();
    }

    private void countCalled(Pause pause, int change) {
        CALLED.getAndAdd(this, change);
        if (pause.virtual) {
            CALLED_VIRTUAL.getAndAdd(this, change);
        }
    }
}
