package io.github.fairsync.core.internal.roster;

import org.jspecify.annotations.Nullable;

/** The line of pauses, oldest first. Only the thread that is deciding may call these methods. */
final class Pauses {
    private @Nullable Pause first;
    private @Nullable Pause last;

    /** How many at the front have been put on deck, and the last of them. */
    private int onDeck;

    private @Nullable Pause lastOnDeck;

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
            if (onDeck > 0 && --onDeck == 0) {
                lastOnDeck = null;
            }
            pause = next;
        }
        first = pause;
        if (pause == null) {
            last = null;
        }
        return pause;
    }

    /**
     * Puts one more pause on a deck of so many places, and returns it; null if the deck is full. If the first has stopped
     * spinning, so will the others before their turn, and the deck fills afresh.
     */
    @Nullable
    Pause putOnDeck(int places, long now, long spin) {
        Pause front = front();
        if (front == null || !front.isOnDeck(now)) {
            onDeck = 0;
            lastOnDeck = null;
        }
        for (Pause pause = lastOnDeck == null ? front : lastOnDeck.next;
                pause != null && onDeck < places;
                pause = pause.next) {
            onDeck++;
            lastOnDeck = pause;
            if (pause.isWaiting()) {
                pause.onDeckUntil = now + spin;
                return pause;
            }
        }
        return null;
    }

    /** The last pause if it goes on, and otherwise the first that does. */
    @Nullable
    Pause latest() {
        return last != null && last.isWaiting() ? last : front();
    }
}
