package io.github.fairsync.core.internal.roster;

/**
 * Finds, by trial, whether a virtual thread should spin for a moment after a call that met a rival.
 *
 * <p>At a fast pace two cores that pass cache lines to and fro make fewer calls than one alone. Shifts cure that for
 * platform threads. They cannot for virtual ones, since the carrier of one that parks runs the next. One that spins keeps
 * its carrier, and leaves the lines to its rival.
 *
 * <p>Only the thread that is deciding may end a period. Any thread may call the rest.
 */
final class BackOff {
    /** Long enough for dozens of a rival's calls. */
    static final long TIME = 8_000;

    /** Time for each call, of all threads together, above which a few cache lines cannot be the main cost. */
    static final long SLOW_PACE = 1_000;

    private static final double GAIN = 1.15;

    /** Periods between trials, which double as long as they fail. */
    private static final int LEAST_WAIT = 2;

    private static final int LONGEST_WAIT = 64;

    private volatile boolean on;
    private volatile boolean collisionSeen;

    private boolean onTrial;
    private double rateBefore;
    private int wait;
    private int patience = LEAST_WAIT;

    /** Notes a call that met a rival, and returns how long its thread should spin. */
    long afterCollision() {
        if (!collisionSeen) {
            collisionSeen = true;
        }
        return on ? TIME : 0;
    }

    boolean isOn() {
        return on;
    }

    /** Judges the period that has ended, and returns whether virtual threads met in it. */
    boolean endPeriod(double rate) {
        boolean met = collisionSeen;
        collisionSeen = false;
        if (onTrial) {
            judge(rate);
        } else if (!met || rate * SLOW_PACE < 1) {
            on = false;
        } else if (--wait < 0) {
            rateBefore = rate;
            onTrial = true;
            on = !on;
        }
        return met;
    }

    private void judge(double rate) {
        boolean pays = on ? rate > GAIN * rateBefore : rateBefore > GAIN * rate;
        patience = pays == on ? LEAST_WAIT : Math.min(2 * patience, LONGEST_WAIT);
        wait = patience;
        onTrial = false;
        on = pays;
    }
}
