package io.github.fairsync.core.internal.roster;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * One stay in the roster's line. A subclass adds whatever is needed to wake its thread. It ends once: the thread that
 * is deciding <em>recalls</em> it, or its own thread gives it up.
 */
public class Pause {
    private static final int WAITING = 0;
    private static final int RECALLED = 1;
    private static final int GIVEN_UP = 2;

    private static final AtomicIntegerFieldUpdater<Pause> STATE =
            AtomicIntegerFieldUpdater.newUpdater(Pause.class, "state");

    final long start;
    private final boolean timed;

    /** Belongs to the thread that is deciding. */
    @Nullable
    Pause next;

    /** The term of the seat that comes with a recall. Published by the write of the state. */
    long seat;

    /** Whether it lasts only until nobody sleeps, and needs no seat then. Belongs to the thread that is deciding. */
    boolean seatless;

    /** Written by the thread that is deciding. */
    volatile long onDeckUntil;

    private volatile int state;

    /**
     * Makes a pause that is not yet in line.
     *
     * @param timed whether its thread gives it up by itself at the limit; if not, the roster recalls it in time
     */
    public Pause(long now, boolean timed) {
        this.start = now;
        this.timed = timed;
        onDeckUntil = now;
    }

    /** When the pause began. Any thread may ask. */
    public final long start() {
        return start;
    }

    /** Whether the pause goes on. Any thread may ask. */
    public final boolean isWaiting() {
        return state == WAITING;
    }

    /** Whether its thread gives it up by itself at the limit. Any thread may ask. */
    public final boolean hasTimer() {
        return timed;
    }

    /** Whether its thread should spin, because its recall is near. Any thread may ask. */
    public final boolean isOnDeck(long now) {
        return now - onDeckUntil < 0;
    }

    /** When a pause that is on deck stops being so. Any thread may ask. */
    public final long onDeckUntil() {
        return onDeckUntil;
    }

    final boolean isRecalled() {
        return state == RECALLED;
    }

    final boolean recall(long term) {
        seat = term;
        return STATE.compareAndSet(this, WAITING, RECALLED);
    }

    final boolean giveUp() {
        return STATE.compareAndSet(this, WAITING, GIVEN_UP);
    }
}
