package io.github.fairsync.core.internal.roster;

/**
 * Decides when a lock's convoy needs more than stepping aside. It passes one thread for each wake-up, so if it is long
 * enough, the first are back from their pauses before the last have left. Then the next few in line are <em>roused</em>:
 * woken before their turn, so that their wake-ups overlap.
 *
 * <p>That needs idle cores. Where the machine only claims to have them, the roused keep the first in line from its core,
 * and the convoy all but stops. Then rousing is banned, for longer each time.
 *
 * <p>Only the thread that is deciding may call {@link #endPeriod} and {@link #drained}. Any thread may call {@link #toRouse}.
 */
final class Convoy {
    /** How many are awake at the front, at most. */
    static final int MOST_ROUSED = 32;

    /** Rousing begins with so many sleepers, and goes on until there are none. */
    static final int LONG_LINE = 32;

    /** In periods. The first is short, since a collection or a slow holder may have stopped the convoy instead. */
    static final int FIRST_BAN = 64;

    private static final int LONGEST_BAN = 16_384;

    /** A time for each call that is longer than in any convoy left to itself. */
    private static final long STALLED_PACE = 100_000;

    private static final int PERIODS_AFTER_OVERRUN = 4;
    private static final int FEW_CORES = 4;

    private int periodsLeft;
    private int banLeft;
    private int nextBan = FIRST_BAN;
    private volatile boolean allowed;
    private volatile boolean begun;

    /** Takes note of a period: whether its pauses ran into their limit, and its calls in a nanosecond. */
    void endPeriod(boolean overrun, double rate) {
        banLeft = Math.max(0, banLeft - 1);
        if (begun && rate * STALLED_PACE < 1) {
            banLeft = nextBan;
            nextBan = Math.min(8 * nextBan, LONGEST_BAN);
        }
        periodsLeft = overrun || begun ? PERIODS_AFTER_OVERRUN : Math.max(0, periodsLeft - 1);
        allowed = periodsLeft > 0 && banLeft == 0;
        if (!allowed) {
            begun = false;
        }
    }

    /** Takes note that nobody sleeps. */
    void drained() {
        if (begun) {
            begun = false;
        }
    }

    int toRouse(int sleepers, int cores) {
        if (!allowed || cores <= FEW_CORES) {
            return 0;
        }
        if (!begun && sleepers >= LONG_LINE) {
            begun = true;
        }
        return begun && sleepers > 0 ? Math.min(cores / 2, MOST_ROUSED) : 0;
    }
}
