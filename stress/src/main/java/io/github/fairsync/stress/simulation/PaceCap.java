package io.github.fairsync.stress.simulation;

/**
 * A rule that the library does not have, to show what it would do: one more thread may run only while calls are further
 * apart than a fixed time. It overrules the roster from outside, by not asking it whom to recall.
 */
final class PaceCap {
    private static final long TICK = 250_000;

    private final long pace;
    private int allowed = 1;
    private long lastTick;
    private long operations;

    /** A pace of 0 is no cap. */
    PaceCap(long pace, long now) {
        this.pace = pace;
        lastTick = now;
    }

    void countOperation() {
        operations++;
    }

    boolean allowsRecall(int running, long now) {
        if (now - lastTick >= TICK) {
            if (now - lastTick > pace * operations) {
                allowed = Math.min(allowed, running) + 1;
            }
            lastTick = now;
            operations = 0;
        }
        return pace == 0 || running < allowed;
    }
}
