package io.github.fairsync.core.internal.ring;

/**
 * The state of a ring as one 64-bit word, and its transitions as pure functions.
 *
 * <pre>
 * bits   field  meaning
 *  0-23  open   members of the open group, which arrivals join
 * 24-47  old    members of the closed group that are still inside
 * 48-62  exits  exits from the open group; always below the bound
 *    63  phase  flips each time a group closes
 *
 * open  old
 *    0    0     idle, and then the whole word is 0
 *   >0    0     the open group is enabled
 *  any   >0     the closed group is enabled, and the open group waits for it
 * any   max    the state has moved to another word, and the other fields mean nothing
 * </pre>
 *
 * <p>Only an enabled member exits, and only an exit closes a group. So a group closes only while {@code old} is 0, and
 * the phase cannot flip twice while any one member stays. That is why one bit tells a member which group it is in, and
 * why an exit needs no record of its entry: it is from the closed group exactly if there is one. The last
 * member to leave clears the phase, which nobody then remembers, so that a lone member meets only two constants.
 */
public final class RingWord {
    static final long IDLE = 0L;

    /** What the doorway adds to the word, and so the word of a ring with one member that found it idle. */
    public static final long ARRIVAL = 1L;

    private static final int OLD_SHIFT = 24;
    private static final int EXITS_SHIFT = 48;
    private static final long COUNT_MASK = (1L << OLD_SHIFT) - 1;
    private static final long ONE_OLD = 1L << OLD_SHIFT;
    private static final long ONE_EXIT = 1L << EXITS_SHIFT;
    private static final long PHASE = Long.MIN_VALUE;

    /** What a word holds once the state has left it. An arrival that comes too late changes only {@code open}. */
    static final long MOVED = COUNT_MASK << OLD_SHIFT;

    private RingWord() {}

    static boolean hasMoved(long word) {
        return (word & MOVED) == MOVED;
    }

    static int open(long word) {
        return (int) (word & COUNT_MASK);
    }

    static int old(long word) {
        return (int) ((word >>> OLD_SHIFT) & COUNT_MASK);
    }

    static int exits(long word) {
        return (int) ((word & ~PHASE) >>> EXITS_SHIFT);
    }

    public static int members(long word) {
        return open(word) + old(word);
    }

    /** Whether a member whose doorway saw {@code seen} may enter. Once true, it stays true until the member leaves. */
    public static boolean isEnabled(long word, long seen) {
        return old(word) == 0 || hasClosed(word, seen);
    }

    /** The word after an enabled member exits. The exit that uses up the bound closes the group on those who remain. */
    public static long afterExit(long word, int bound) {
        if (members(word) == 1) {
            return IDLE;
        }
        if (old(word) > 0) {
            return word - ONE_OLD;
        }
        if (exits(word) + 1 < bound) {
            return word - ARRIVAL + ONE_EXIT;
        }
        return (~word & PHASE) | ((open(word) - 1L) << OLD_SHIFT);
    }

    /** The word after a member leaves without entering. It must not close a group, for another may still be closed. */
    static long afterGivingUp(long word, long seen) {
        if (members(word) == 1) {
            return IDLE;
        }
        return word - (hasClosed(word, seen) ? ONE_OLD : ARRIVAL);
    }

    /** Whether a step took the last member out of the closed group, and so enabled the open one. */
    public static boolean enablesWaiters(long before, long after) {
        return old(before) > 0 && old(after) == 0;
    }

    private static boolean hasClosed(long word, long seen) {
        return ((word ^ seen) & PHASE) != 0;
    }
}
