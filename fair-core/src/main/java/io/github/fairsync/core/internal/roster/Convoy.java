package io.github.fairsync.core.internal.roster;

import org.jspecify.annotations.Nullable;

/**
 * Decides when a convoy needs more than stepping aside. It may pass only one thread for each wake-up. If it has enough
 * threads, the first are then back from their pauses before the last have left, and it never ends. So one that keeps
 * passing threads for a good part of a pause is <em>long</em>, and is hurried in two ways:
 *
 * <ul>
 *   <li>A thread that comes back into it pauses again after one call, and not two.
 *   <li>The next in a lock's line are <em>roused</em>: woken before their turn, so that their wake-ups overlap.
 * </ul>
 *
 * <p>Rousing needs idle cores, which a machine may only claim to have, or give to other processes. So it goes up one
 * {@link Gear} at a time, from none to a pair of threads and then to a crew. A gear that does not keep up with the one
 * below is banned for a while, which holds only as long as convoys end without it.
 *
 * <p>Any thread may call {@link #isLong} and {@link #toRouse}. The rest is for the thread that is deciding.
 */
final class Convoy {
    /** The first in line, whom a release wakes anyway, and the one behind. */
    static final int PAIR = 2;

    static final int LARGEST_CREW = 32;

    /** So many threads must pass in a gear for its pace to be known. */
    static final int SAMPLE = 32;

    /** It is short, since a collection or a slow holder may have stopped the convoy instead. */
    static final long FIRST_BAN = 100_000_000;

    private static final long LONGEST_BAN = 60_000_000_000L;

    /**
     * The longest that a gear may take to pass a thread, as a multiple of what the one below took. A pair costs little
     * and is hard to do without, so noise must not ban it. A crew keeps many cores spinning, and has to earn that.
     */
    private static final double PAIR_ALLOWANCE = 2;

    private static final double CREW_ALLOWANCE = 0.85;

    /** By how much a gear may fall behind that pace: at first, and at most if it has been ahead. */
    private static final long FIRST_LEAD = 1_500_000;

    private static final long LONGEST_LEAD = 5_000_000;

    /** A convoy is long after one part in so many of the limit on a pause. */
    private static final int PARTS_OF_PAUSE = 4;

    /** After so long in one gear, and a pause or more, the convoy is not going to end in it. Many failed trials fit in it. */
    static final long STUCK = 30_000_000;

    /** With no thread passing for so long, it is waiting for a holder and not for wake-ups. */
    private static final long STALL = 1_000_000;

    private final long maxPause;
    private final Gear lowest;
    private Gear gear;
    private long gearStart;
    private long lastPass;

    // The sample that is being taken of the gear's pace.
    private long sampleStart;
    private int passes;

    /** When the gear will have fallen too far behind, unless more threads pass. */
    private long deadline;

    private volatile boolean isLong;
    private volatile int toRouse;

    /** Makes one for a machine that claims to have so many cores. */
    Convoy(long maxPause, int cores, long now) {
        this.maxPause = maxPause;
        lowest = new Gear(0, null, now);
        Gear pair = new Gear(PAIR, lowest, now);
        lowest.above = pair;
        int crew = Math.min(cores / 2, LARGEST_CREW); // the rest are for those who have passed
        pair.above = crew > PAIR ? new Gear(crew, pair, now) : null;
        gear = lowest;
        gearStart = now;
        lastPass = now;
        sampleStart = now;
    }

    /** Takes note, in each decision, of whether some threads sleep while others pause. */
    void observe(long now, boolean goesOn) {
        dropFailedGear(now);
        if (goesOn) {
            return;
        }
        if (isLong) {
            gear.relent(now);
            isLong = false;
            changeTo(lowest, now);
        }
        gearStart = now;
        beginSample(now);
    }

    /** Takes note of a call that slept. */
    void passed(long now) {
        dropFailedGear(now);
        Gear below = gear.below;
        boolean stalled = now - lastPass > STALL;
        lastPass = now;
        if (below == null && stalled) {
            gearStart = isLong ? gearStart : now;
            beginSample(now);
            return;
        }
        if (below != null) {
            double allowance = below == lowest ? PAIR_ALLOWANCE : CREW_ALLOWANCE;
            deadline = now + Math.min(deadline - now + (long) (allowance * below.pace), LONGEST_LEAD);
        }
        if (++passes < SAMPLE) {
            return;
        }
        gear.pace = (now - sampleStart) / SAMPLE;
        beginSample(now);
        long inGear = now - gearStart;
        if (inGear > maxPause / PARTS_OF_PAUSE) {
            isLong = true;
        }
        Gear above = gear.above;
        if (isLong && above != null && (!above.isBanned(now) || inGear > Math.max(STUCK, maxPause))) {
            changeTo(above, now);
        }
    }

    private void dropFailedGear(long now) {
        Gear below = gear.below;
        if (below != null && now - deadline > 0) {
            gear.ban(now);
            changeTo(below, now);
        }
    }

    private void changeTo(Gear next, long now) {
        gear = next;
        toRouse = next.roused;
        gearStart = now;
        deadline = now + FIRST_LEAD;
        beginSample(now);
    }

    private void beginSample(long now) {
        sampleStart = now;
        passes = 0;
    }

    boolean isLong() {
        return isLong;
    }

    /** How many at the front of a lock's line should be awake. */
    int toRouse() {
        return toRouse;
    }

    /** A number of threads to rouse. Each failure lengthens its bans. A convoy that ends in it lifts and shortens them. */
    private static final class Gear {
        final int roused;
        final @Nullable Gear below;

        @Nullable
        Gear above;

        /** The time from one thread's passing to the next, in its latest sample. */
        long pace;

        private long bannedUntil;
        private long nextBan = FIRST_BAN;

        Gear(int roused, @Nullable Gear below, long now) {
            this.roused = roused;
            this.below = below;
            bannedUntil = now;
        }

        boolean isBanned(long now) {
            return now - bannedUntil < 0;
        }

        void ban(long now) {
            bannedUntil = now + nextBan;
            nextBan = Math.min(4 * nextBan, LONGEST_BAN);
        }

        void relent(long now) {
            bannedUntil = now;
            nextBan = Math.max(nextBan / 2, FIRST_BAN);
        }
    }
}
