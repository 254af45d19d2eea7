package io.github.fairsync.core.internal.roster;

/**
 * Judges which threads may be asked to step aside, from their own pace and that of all callers together. A thread that is
 * not {@linkplain Account busy} never is. One that is slow has shifts only in a crowd that is fast, and otherwise pauses
 * only to drain a convoy that leaves cores idle. Slow threads that block while they hold permits do neither.
 *
 * <p>Only the thread that is deciding may end a period. Any thread may call the rest, about its own account.
 */
final class Crowd {
    /** A thread's time between calls above which a context switch for each is no great loss. */
    static final long SLOW_PACE = 40_000;

    /** A taker with more time than this between its calls has work in hand that should not wait. */
    private static final long SLOW_TAKER = 4_000;

    /** About a wake-up. Where the calls of all threads together come faster, a convoy is a loss however slow each is. */
    private static final long CROWD_PACE = 30_000;

    /** How much slower a crowd may become before it loses its shifts. */
    private static final double CROWD_SLACK = 1.4;

    /** Time for each call, of all threads together, that no convoy explains: somebody holds the structure for long. */
    private static final long SLOW_STRUCTURE = 250_000;

    /** A convoy that keeps this part of the cores at work costs less than draining it would. */
    private static final double CORES_AT_WORK = 0.6;

    private final Meter meter;
    private final boolean takers;
    private final boolean holders;
    private final int cores;

    private volatile boolean slowHaveShifts;
    private volatile boolean convoyIsLoss;

    /** The time between one thread's calls, averaged over all the calls of the last period. */
    private volatile double usualGap;

    /** How many threads have run at once in the last few periods. */
    private double usualRunning;

    /** Makes one for a machine that claims to have so many cores. */
    Crowd(Meter meter, Callers callers, int cores) {
        this.meter = meter;
        takers = callers == Callers.TAKERS;
        holders = callers == Callers.HOLDERS;
        this.cores = cores;
    }

    /** Follows the meter's end of a period: its calls in a nanosecond, and how many threads ran at once. */
    void endPeriod(double rate, double running) {
        usualGap = running / rate;
        usualRunning = Math.max(running, usualRunning + (running - usualRunning) / 8);
        // More seem to run than the cores can hold, so they block with their permits. To pause them only lengthens the
        // tail.
        boolean blocking = holders && usualRunning > 2 * cores + 1;
        // A trial of fewer seats must not end the shifts, or it would look like a gain.
        slowHaveShifts = !blocking && meter.rate() * CROWD_PACE * (slowHaveShifts ? CROWD_SLACK : 1) > 1;
        // A convoy passes one call for each wake-up. Where those are slow, only idle cores show that it is the limit.
        convoyIsLoss = !blocking && meter.rate() * SLOW_PACE * (usualRunning < CORES_AT_WORK * cores ? 2 : 1) > 1;
    }

    /** Whether most calls come from threads that are slow. */
    boolean isMostlySlow() {
        return usualGap > SLOW_PACE;
    }

    /** Whether calls wait for a holder, so that neither spinning nor draining can speed them up. */
    boolean isHeldUp() {
        return !meter.isInFirstPeriod() && meter.rate() * (takers ? SLOW_STRUCTURE / 4 : SLOW_STRUCTURE) < 1;
    }

    boolean hasShifts(Account account) {
        // In a convoy, a cold cache and the waking of others lengthen a taker's gap.
        long longestGap = !takers ? SLOW_PACE : account.hasSlept() ? 8 * SLOW_TAKER : SLOW_TAKER;
        return account.isBusy()
                && !meter.isInFirstPeriod()
                && (account.gap() <= longestGap || (slowHaveShifts && isMember(account)));
    }

    /** Whether a thread that is too slow for shifts helps to keep a convoy going, at a loss. */
    boolean isSlowInConvoy(Account account) {
        return convoyIsLoss && account.isBusy() && account.hasSlept() && !hasShifts(account) && isMember(account);
    }

    /**
     * A thread far slower than the rest adds little to a convoy, and one that holds on for long after waking waited for a
     * holder and not for a wake-up.
     */
    private boolean isMember(Account account) {
        return !takers && account.gap() < 4 * usualGap && account.timeAfterSleep() < 2 * SLOW_PACE;
    }
}
