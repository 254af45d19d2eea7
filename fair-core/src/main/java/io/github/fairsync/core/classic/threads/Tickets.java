package io.github.fairsync.core.classic.threads;

import java.util.concurrent.atomic.AtomicInteger;

/** Gives the calls of a renaming object the numbers 0 to n - 1, each once. Unlike a slot, a number never comes back. */
public final class Tickets {
    private final AtomicInteger given = new AtomicInteger();
    private final int count;

    public Tickets(int threads, int most) {
        count = Slots.checkSize("threads", threads, most);
    }

    /** Returns the next number, or throws {@link IllegalStateException} if there is none. */
    public int next() {
        int number = given.getAndUpdate(before -> Math.min(before + 1, count));
        if (number == count) {
            throw new IllegalStateException("too many calls: this object was made to give out " + count + " names");
        }
        return number;
    }
}
