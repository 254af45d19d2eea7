package io.github.fairsync.core.internal.roster;

import org.jspecify.annotations.Nullable;

/** The line of pauses, oldest first. Only the thread that is deciding may call these methods. */
final class Pauses {
    private @Nullable Pause first;
    private @Nullable Pause last;

    void add(Pause pause) {
        if (last == null) {
            first = pause;
        } else {
            last.next = pause;
        }
        last = pause;
    }

    /** Drops the pauses at the front that have ended, and returns the first that goes on. */
    @Nullable
    Pause front() {
        Pause pause = first;
        while (pause != null && !pause.isWaiting()) {
            Pause next = pause.next;
            pause.next = null;
            pause = next;
        }
        first = pause;
        if (pause == null) {
            last = null;
        }
        return pause;
    }

    /** The pause at a place in line, counted from 1, if there is one and it goes on. */
    @Nullable
    Pause place(int place) {
        Pause pause = front();
        for (int passed = 1; passed < place && pause != null; passed++) {
            pause = pause.next;
        }
        return pause != null && pause.isWaiting() ? pause : null;
    }

    /** The last pause if it goes on, and otherwise the first that does. */
    @Nullable
    Pause latest() {
        return last != null && last.isWaiting() ? last : front();
    }
}
