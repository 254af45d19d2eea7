package io.github.fairsync.core.internal.roster;

import org.jspecify.annotations.Nullable;

/**
 * Finds how many threads should run at once, by trial. Only the thread that is deciding may call these methods.
 *
 * <p>The best number depends on the cores that are really free, on the work between calls, and on what a shared cache
 * line costs. None of those can be asked for, and containers misreport the first. So the throttle makes one change for
 * one period, and keeps it if the rate of calls bears it out. A change that uses more cores must gain something; one
 * that uses fewer need only lose next to nothing. A failed trial is not repeated until its loss has been made up many
 * times over.
 */
final class Throttle {
    private static final double GAIN = 1.10;
    private static final double NO_LOSS = 0.95;

    /** Periods until a failed trial is repeated: at least the first, and the second more for losing a whole period. */
    private static final int LEAST_WAIT = 4;

    private static final int WAIT_FOR_LOSS = 50;

    private final Trial more = new Trial(1);
    private final Trial fewer = new Trial(3);
    private final Trial usableOnly = new Trial(0);
    private final Trial deckTrial = new Trial(2);

    private int seats = 1;
    private boolean deck;

    /** The trial of this period, and the setting to go back to if it fails. */
    private @Nullable Trial trial;

    private int settledSeats = 1;
    private boolean settledDeck;

    /** The rate at that setting: on average, and at its recent best. Noise must not pass for a gain. */
    private double usualRate;

    private double bestRate;
    private boolean overrun;
    private boolean fewerWithDeck;

    void startAt(int seatsSeen) {
        seats = seatsSeen;
        settledSeats = seatsSeen;
    }

    /** How many threads should be on a shift. */
    int seats() {
        return seats;
    }

    /** Whether the next in line should be woken early and spin, so that its shift begins without a wake-up's delay. */
    boolean hasDeck() {
        return deck;
    }

    /** Forgets the failed trials, because the load has changed. */
    void reconsider() {
        more.wait = 0;
        usableOnly.wait = 0;
        deckTrial.wait = 0;
        fewer.wait = Math.min(fewer.wait, LEAST_WAIT);
    }

    boolean isOnTrial() {
        return trial != null;
    }

    /** Judges the period that has ended, and picks the setting for the next. */
    void endPeriod(Period period) {
        more.tick();
        fewer.tick();
        usableOnly.tick();
        deckTrial.tick();
        Trial ended = trial;
        trial = null;
        double rate = period.rate();
        if (ended == null) {
            usualRate = usualRate == 0 ? rate : usualRate + (rate - usualRate) / 2;
            bestRate = Math.max(rate, bestRate + (rate - bestRate) / 4);
            overrun = period.overrun();
        } else if (!judge(ended, rate)) {
            return;
        }
        pickTrial(period);
    }

    private void pickTrial(Period period) {
        int usable = (int) Math.max(2, 1.5 * period.running() + 1);
        boolean mayShrink = seats > 1 && period.crowded() && !overrun;
        if (seats > usable && period.crowded() && usableOnly.isDue()) {
            begin(usableOnly, usable, false); // the seats are not being used, most likely for want of cores
        } else if (period.anyAside() && more.isDue() && (more.wait <= fewer.wait || !mayShrink)) {
            overrun &= seats < usable;
            begin(more, seats + Math.max(1, seats / 2), false);
        } else if (mayShrink && fewer.isDue()) {
            fewerWithDeck = !fewerWithDeck; // the core that is given up may pay only as a deck, or only left alone
            begin(fewer, seats - Math.max(1, seats / 3), period.shortShifts() && fewerWithDeck);
        } else if (period.anyAside() && period.shortShifts() && deckTrial.isDue()) {
            begin(deckTrial, seats, !deck);
        }
    }

    private void begin(Trial next, int trialSeats, boolean trialDeck) {
        trial = next;
        seats = trialSeats;
        deck = trialDeck;
    }

    /** Keeps or undoes a change, and returns whether it was kept. */
    private boolean judge(Trial ended, double rate) {
        boolean usesMore = ended == more || (ended == deckTrial && deck);
        // Another seat shortens a round that is too long. The gain from that comes a round later, so none is asked.
        boolean mustGain = usesMore && !(ended == more && overrun);
        if (rate <= (mustGain ? GAIN * bestRate : NO_LOSS * usualRate)) {
            seats = settledSeats;
            deck = settledDeck;
            // Too few threads is the worse mistake, so that one is tried less often.
            ended.wait =
                    LEAST_WAIT + (int) ((ended == fewer ? 3 : 1) * WAIT_FOR_LOSS * Math.max(0, 1 - rate / usualRate));
            return false;
        }
        settledSeats = seats;
        settledDeck = deck;
        bestRate = usesMore ? rate : Math.max(rate, bestRate);
        usualRate = rate;
        overrun = false;
        more.wait = LEAST_WAIT - 1;
        fewer.wait = LEAST_WAIT - 1;
        ended.wait = ended == deckTrial ? 4 * LEAST_WAIT : 0; // go on in a direction that pays
        return true;
    }

    private static final class Trial {
        /** Periods until this may be tried; -1 once it is overdue. */
        int wait;

        Trial(int wait) {
            this.wait = wait;
        }

        void tick() {
            wait = Math.max(wait - 1, -1);
        }

        boolean isDue() {
            return wait <= 0;
        }
    }
}
