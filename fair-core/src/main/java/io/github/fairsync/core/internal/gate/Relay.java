package io.github.fairsync.core.internal.gate;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;

/**
 * Wakes the threads that have been granted permits, in order and a few at a time. Woken all at once, they would queue
 * for the cores instead, where the scheduler sets the order and so the shares.
 *
 * <p>Only the server of a {@link PermitLine} may call {@link #add} and {@link #passOn}. No thread is left asleep: the
 * server writes {@code holdsBack} and then reads {@code underWay}, and a thread that runs again does the reverse.
 */
final class Relay {
    static final int MOST_UNDER_WAY = mostUnderWay();

    private static final AtomicIntegerFieldUpdater<Relay> UNDER_WAY =
            AtomicIntegerFieldUpdater.newUpdater(Relay.class, "underWay");

    private final WakeUps granted = new WakeUps();

    /** Threads that have been woken and do not run yet. */
    private volatile int underWay;

    private volatile boolean holdsBack;

    /** Enough to keep every core busy. A container that claims a single one may well have more. */
    private static int mostUnderWay() {
        return Math.max(2, Runtime.getRuntime().availableProcessors());
    }

    void add(Request request) {
        granted.add(request);
    }

    /** Moves to {@code wakeUps} those whose time has come, or all. */
    void passOn(WakeUps wakeUps, boolean all) {
        if (granted.isEmpty()) {
            return;
        }
        holdsBack = true;
        while (!granted.isEmpty() && (all || underWay < MOST_UNDER_WAY)) {
            Request request = (Request) granted.removeFirst();
            UNDER_WAY.getAndAdd(this, 1);
            if (request.tryRelay()) {
                wakeUps.add(request);
            } else {
                UNDER_WAY.getAndAdd(this, -1); // its thread has seen the grant by itself
            }
        }
        holdsBack = !granted.isEmpty();
    }

    /** Whether a granted thread has yet to be woken. */
    boolean holdsBack() {
        return holdsBack;
    }

    /** For a granted thread, as it goes on. Returns whether it must have the line served. */
    boolean arrive(Request request) {
        if (!request.markRunning()) {
            return false;
        }
        UNDER_WAY.getAndAdd(this, -1);
        return holdsBack;
    }
}
