package io.github.fairsync.core.internal.gate;

import io.github.fairsync.core.internal.waiting.Waiter;
import org.jspecify.annotations.Nullable;

/**
 * Requests that have been carried out, and whose threads have yet to be woken. A woken thread often takes its waker's
 * processor, so the waker first lets go of whatever others wait for. Nothing here allocates.
 *
 * <p>Only the thread that serves a line may add to its wake-ups or take them.
 */
final class WakeUps {
    private @Nullable Entry first;
    private @Nullable Entry last;

    void add(Entry entry) {
        if (last == null) {
            first = entry;
        } else {
            last.following = entry;
        }
        last = entry;
    }

    boolean isEmpty() {
        return first == null;
    }

    /** Takes out the oldest entry, of which there must be one. */
    @SuppressWarnings("NullAway")
    Entry removeFirst() {
        Entry oldest = first;
        first = oldest.following;
        oldest.following = null;
        if (first == null) {
            last = null;
        }
        return oldest;
    }

    /** Empties the list, and returns what to pass to {@link #deliver}. */
    @Nullable
    Entry take() {
        Entry taken = first;
        if (taken != null) {
            first = null;
            last = null;
        }
        return taken;
    }

    /** Wakes the threads, oldest first. The caller holds up nobody else. */
    static void deliver(@Nullable Entry taken) {
        Entry entry = taken;
        while (entry != null) {
            Entry following = entry.following;
            entry.following = null;
            entry.wake();
            entry = following;
        }
    }

    /** A wait that another thread ends. It is in at most one list at a time. */
    static class Entry extends Waiter {
        private @Nullable Entry following;

        /** Makes one that belongs to no thread. */
        Entry() {}

        Entry(boolean interruptible, long nanos) {
            super(interruptible, nanos);
        }
    }
}
