package io.github.fairsync.core.internal.roster;

/**
 * Decides when a lock's convoy needs more than stepping aside. It passes one thread for each wake-up, so if it is long
 * enough, the first are back from their pauses before the last have left. Then the next few in line are <em>roused</em>:
 * woken before their turn, so that their wake-ups overlap.
 *
 * <p>That needs idle cores. Where the machine only claims to have them, it would slow the convoy and so keep it going.
 * So it stops for one spell in four, and a spell is long enough for a convoy that can drain by itself.
 *
 * <p>Only the thread that is deciding may call {@link #endPeriod}. Any thread may call {@link #toRouse}.
 */
final class Convoy {
    /** How many are awake at the front, at most. */
    static final int MOST_ROUSED = 32;

    /** Rousing begins with so many sleepers, and goes on until there are none. */
    static final int LONG_LINE = 32;

    static final int PERIODS_IN_SPELL = 4;
    private static final int SPELLS = 4;
    private static final int FEW_CORES = 4;

    private int periods;
    private volatile boolean allowed;
    private volatile boolean begun;

    /** Takes note of a period, and whether its pauses ran into their limit. */
    void endPeriod(boolean overrun) {
        periods = overrun || begun ? (periods + 1) % (SPELLS * PERIODS_IN_SPELL) : Math.max(0, periods - 1);
        allowed = periods > 0 && periods <= (SPELLS - 1) * PERIODS_IN_SPELL;
        begun &= allowed;
    }

    int toRouse(int sleepers, int cores) {
        if (!allowed || cores <= FEW_CORES) {
            return 0;
        }
        if (begun ? sleepers == 0 : sleepers >= LONG_LINE) {
            begun = sleepers > 0;
        }
        return begun ? Math.min(cores / 2, MOST_ROUSED) : 0;
    }
}
