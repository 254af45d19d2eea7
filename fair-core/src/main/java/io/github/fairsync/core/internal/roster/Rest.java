package io.github.fairsync.core.internal.roster;

/**
 * Keeps <em>takers</em> from stepping aside where that does no good. A taker pauses with work in hand that another could
 * have done, which is worth it only if the structure is what holds them all back. If the pace stays slow although they
 * step aside, they are waiting for work, so the roster rests, for longer each time. Only the thread that is deciding
 * may call these methods.
 */
final class Rest {
    /** Time for each call, of all takers together, above which they are not held back by the structure. */
    static final long SLOW_PACE = 8_000;

    static final int SLOW_PERIODS = 4;
    private static final long LONGEST = 500_000_000;

    private long until;
    private long length;
    private int slowPeriods;

    Rest(long now) {
        until = now;
    }

    boolean isResting(long now) {
        return now - until < 0;
    }

    void endPeriod(long now, double rate) {
        if (isResting(now)) {
            return;
        }
        if (rate * SLOW_PACE > 1) {
            slowPeriods = 0;
            length = 0;
        } else if (++slowPeriods == SLOW_PERIODS) {
            slowPeriods = 0;
            length = Math.min(Math.max(4 * length, Meter.PERIOD), LONGEST);
            until = now + length;
        }
    }
}
