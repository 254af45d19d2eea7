package io.github.fairsync.core.internal.roster;

import static io.github.fairsync.core.internal.roster.Trial.LEAST_WAIT;

import io.github.fairsync.core.internal.roster.Period.Line;
import org.jspecify.annotations.Nullable;

/**
 * Finds how many threads should run at once, by trial. Only the thread that is deciding may call these methods.
 *
 * <p>The best number depends on the cores that are really free, on the work between calls, and on what a shared cache
 * line costs. None of those can be asked for, and containers misreport the first. So the throttle makes one change for
 * one period, and keeps it if the rate of calls bears it out. A change that uses more cores must gain something; one
 * that uses fewer need only lose next to nothing. A trial that keeps failing is not repeated until its loss has been
 * made up many times over.
 *
 * <p>If the line is far too long for the seats, most calls come from threads that return at the limit, and one seat more
 * makes no difference that can be seen. Then the throttle tries a <em>leap</em> to many more.
 *
 * <p>Threads that do little else are fastest one at a time, since the cache lines then stay put. Hundreds of them can take
 * turns at one seat only with a {@link Deck} of several, and each step towards that is a loss. So the throttle tries such
 * a <em>solo</em> in one step. A line behind that deck has only a millisecond to spare, so a trial that takes up the
 * deck, or starts from it, is dropped as soon as it makes the line late.
 *
 * <p>The rate decides only while a line stands. Without one, pausing must be shown to be needed:
 *
 * <ul>
 *   <li>If the load comes in bursts, its rate is the same with any seats that can carry it. Then seats are added until
 *       nobody pauses.
 *   <li>If there are more seats than cores, the scheduler shares out the cores, in long and uneven slices, and nobody
 *       finds the seats full. So the throttle now and then <em>probes</em> with only as many seats as threads ran. Each
 *       core that a pause frees then goes to a thread that was waiting for one, and a line forms at once.
 * </ul>
 */
final class Throttle {
    private static final double GAIN = 1.10;
    private static final double NO_LOSS = 0.95;

    /** More than ending shifts of the usual length saves in context switches, and so a sign that cores were idle. */
    private static final double GAIN_FROM_IDLE_CORES = 1.25;

    /** A leap goes to a seat for so many threads, at which a round of shifts fits the usual limit with ease. */
    private static final int THREADS_FOR_EACH_SEAT = 48;

    private static final double LEAP_GAIN = 1.5;

    /** Even shares are worth a loss, but a probe that costs more than this has cut the seats too far. */
    private static final double LOSS_FOR_SHARES = 0.6;

    /** Times for each call, of two threads and of more, below which shared cache lines may be the main cost. */
    private static final long CONTENDED_PACE_OF_TWO = 190;

    private static final long CONTENDED_PACE = 600;

    /** A thread's own time for each call, rivals included, above which it would not outrun them all if it were alone. */
    private static final long SOLO_PACE = 2_000;

    /** Periods that a trial of more seats, or a probe, may stay undecided. */
    private static final int LONGEST_TRIAL = 4;

    /** What is left after a period of the most threads seen running at once. */
    private static final double FADING = 0.998;

    /** Seats are full if threads ran for this part of their time. */
    private static final double FULL = 0.8;

    /** A rate that has held for so many periods is that of busy cores, and not of bursts. */
    private static final int STEADY_PERIODS = 8;

    /** Seats that stand empty for so many periods beside idle cores are too few, whatever the rate says. */
    private static final int PERIODS_DESERTED = 2;

    /** A burst can make a line stand for one period, so a probe must succeed in so many. */
    private static final int PERIODS_OF_PROBE = 2;

    /** So many seats are a large machine, where a convoy is long and a mistake takes many periods to mend. */
    private static final int MANY_SEATS = 6;

    /** A spare seat hides the delay of a wake-up. Each also invites a preemption, and so a convoy. */
    private static final int MOST_SPARE_SEATS = 3;

    /** A cut of less than one seat in so many loses too little to be seen, and a run of such cuts would lose much. */
    private static final int LEAST_CUT = 8;

    /** Periods for which a collapse of the rate is taken for a convoy that will drain. */
    private static final int LONGEST_CONVOY = 8;

    /** The loss in a trial with a deck of several counts so many times. Without idle cores it also makes pauses late. */
    private static final int WEIGHT_OF_CROWDED_DECK = 16;

    private final Trial more = new Trial(1);
    private final Trial fewer = new Trial(3);
    private final Trial usableOnly = new Trial(0);
    private final Trial deckTrial = new Trial(2);
    private final Trial probe = new Trial(0);
    private final Trial leap = new Trial(0);
    private final Trial solo = new Trial(0);

    /** Whether other trials may use a deck of several. Their cheap failures must not make up for its dear ones. */
    private final Trial several = new Trial(0);

    private final Rota rota;

    private int seats = 1;
    private Deck deck = Deck.NONE;

    /** The trial of this period, and the setting to go back to if it fails. */
    private @Nullable Trial trial;

    /** Whether the line has been on time in this trial. If it never was, the trial is not to blame. */
    private boolean wasOnTime;

    /** Whether this period has had two settings, so that its rate is that of neither. */
    private boolean droppedTrial;

    private int periodsOnTrial;
    private int periodsStanding;
    private int steadyPeriods;
    private int periodsDeserted;
    private double mostRunning;
    private int periodsInConvoy;
    private int settledSeats = 1;
    private Deck settledDeck = Deck.NONE;

    /** The rate at that setting: on average, and at its recent best. Noise must not pass for a gain. */
    private double usualRate;

    private double bestRate;
    private boolean overrun;

    // The decks that were last tried with fewer seats, and with as many.
    private Deck deckWithFewer = Deck.NONE;
    private Deck deckTried = Deck.NONE;

    /** Whether seats are much spent on wake-ups or left empty, so that a doubtful trial should end with more of them. */
    private boolean cramped;

    /** How many threads were busy when the failed trials were last forgotten. */
    private int threadsConsidered;

    Throttle(Rota rota) {
        this.rota = rota;
    }

    void startAt(int seatsSeen) {
        seats = seatsSeen;
        settledSeats = seatsSeen;
    }

    /** Drops any trial and the rates that it went by, because the seats were far too few. */
    void startAgainAt(int seatsSeen) {
        startAt(seatsSeen);
        trial = null;
        deck = settledDeck;
        usualRate = 0;
        bestRate = 0;
    }

    /** How many threads should be on a shift. */
    int seats() {
        return seats;
    }

    Deck deck() {
        return deck;
    }

    boolean hasManySeats() {
        return settledSeats >= MANY_SEATS;
    }

    boolean isOnTrial() {
        return trial != null;
    }

    private boolean needsDeckOfSeveral() {
        return settledDeck == Deck.SEVERAL;
    }

    /** Whether the line may have too little time to spare for this trial to fail, so that {@link #dropsTrial} is due. */
    boolean isOnRiskyTrial() {
        return trial != null && (deck == Deck.SEVERAL || needsDeckOfSeveral());
    }

    /** Ends the trial at once if it has made the line late, and returns whether it has. */
    boolean dropsTrial(boolean late) {
        Trial present = trial;
        wasOnTime |= !late;
        if (present == null || !late || !wasOnTime) {
            return false;
        }
        undo(present, 0);
        droppedTrial = true;
        trial = null;
        return true;
    }

    /** Judges the period that has ended, and picks the setting for the next. */
    void endPeriod(Period period) {
        boolean newLoad = Math.abs(period.threads() - threadsConsidered) > 2 + threadsConsidered / 4;
        if (newLoad) {
            threadsConsidered = period.threads();
        }
        more.tick(newLoad);
        fewer.tick(newLoad);
        usableOnly.tick(newLoad);
        deckTrial.tick(newLoad);
        several.tick(newLoad);
        probe.tick(false);
        leap.tick(false);
        solo.tick(newLoad);
        if (droppedTrial) {
            droppedTrial = false;
            return;
        }
        Trial ended = trial;
        trial = null;
        double rate = period.rate();
        steadyPeriods = rate > FULL * usualRate && FULL * rate < usualRate ? steadyPeriods + 1 : 0;
        periodsInConvoy = hasManySeats() && period.sleepy() && rate < bestRate / 4 ? periodsInConvoy + 1 : 0;
        if (periodsInConvoy > 0 && periodsInConvoy <= LONGEST_CONVOY) {
            // Hardly anybody runs in a convoy, so it says nothing of the cores. It does count against a trial.
            if (ended != null) {
                undo(ended, rate);
            }
            return;
        }
        if (isDeserted(period)) {
            startAgainAt(Math.max(moreSeats(), settledSeats));
            return;
        }
        if (ended == null) {
            usualRate = usualRate == 0 ? rate : usualRate + (rate - usualRate) / 2;
            bestRate = Math.max(rate, bestRate + (rate - bestRate) / 4);
            overrun = period.overrun();
        } else if (succeeded(ended, period)) {
            if (ended == probe && ++periodsStanding < PERIODS_OF_PROBE) {
                trial = probe;
                return;
            }
            keep(ended, rate);
        } else if (isUndecided(ended, period) && ++periodsOnTrial < LONGEST_TRIAL) {
            trial = ended;
            periodsStanding = 0;
            return;
        } else {
            undo(ended, rate);
            return;
        }
        if (period.line() == Line.STANDING) {
            pickTrialWithLine(period);
        } else {
            pickTrialWithoutLine(period);
        }
    }

    /** Whether a line stands only because the seats' threads go away, while cores that have been seen at work are idle. */
    private boolean isDeserted(Period period) {
        mostRunning = Math.max(period.running(), mostRunning * FADING);
        boolean deserted = period.line() == Line.STANDING
                && period.lapsing()
                && !period.sleepy()
                && period.running() < Math.min(0.5 * seats, 0.6 * mostRunning);
        periodsDeserted = deserted ? periodsDeserted + 1 : 0;
        return periodsDeserted >= PERIODS_DESERTED;
    }

    private void pickTrialWithLine(Period period) {
        int usable = usableSeats(period);
        boolean oneMayDo = period.running() < 1 || isContended(period, CONTENDED_PACE);
        boolean mayShrink = !overrun && seats > (oneMayDo ? 1 : 2);
        cramped = (period.shortShifts() || period.lapsing()) && seats <= usable;
        int seatsForLine = period.threads() / THREADS_FOR_EACH_SEAT;
        if (period.overrun() && seatsForLine > 2 * seats && leap.isDue()) {
            begin(leap, seatsForLine, Deck.NONE);
        } else if (mayGoSolo(period)) {
            begin(solo, 1, Deck.SEVERAL);
        } else if (seats - seats / LEAST_CUT > usable && usableOnly.isDue()) {
            begin(usableOnly, usable, Deck.NONE);
        } else if (more.isDue() && (more.wait <= fewer.wait || !mayShrink)) {
            overrun &= seats < usable;
            cramped &= seats < usable;
            begin(more, moreSeats(), needsDeckOfSeveral() && period.shortShifts() ? Deck.SEVERAL : Deck.NONE);
        } else if (mayShrink && fewer.isDue()) {
            // The core that is given up may pay only as a deck, or only left alone.
            deckWithFewer = nextDeck(deckWithFewer);
            begin(fewer, fewerSeats(), period.shortShifts() ? deckWithFewer : Deck.NONE);
        } else if (period.shortShifts() && deckTrial.isDue()) {
            deckTried = nextDeck(deckTried);
            if (deckTried == deck) {
                deckTried = nextDeck(deck);
            }
            begin(deckTrial, seats, deckTried);
        }
    }

    private boolean mayGoSolo(Period period) {
        return seats > 1
                && rota.suitsSolo(period.threads())
                && period.running() < period.rate() * SOLO_PACE
                && solo.isDue()
                && several.isDue();
    }

    private Deck nextDeck(Deck last) {
        return last.next(several.isDue() ? rota.largestDeck() : Deck.ONE);
    }

    private static int usableSeats(Period period) {
        double spare = Math.min(period.running() / 2 + 1, MOST_SPARE_SEATS);
        return period.lapsing() ? period.threads() : (int) Math.max(2, period.running() + spare);
    }

    private void pickTrialWithoutLine(Period period) {
        int running = (int) Math.max(1, period.running() + 0.6);
        boolean contended = isContended(period, seats > 2 ? CONTENDED_PACE : CONTENDED_PACE_OF_TWO);
        cramped = false;
        if (seats > running && period.threads() > running + 1 && probe.isDue()) {
            begin(probe, running, Deck.NONE);
        } else if (contended && seats > 1 && fewer.isDue()) {
            begin(fewer, fewerSeats(), Deck.NONE);
        } else if (period.line() == Line.FITFUL && !period.sleepy() && seats < period.threads()) {
            startAt(moreSeats());
        }
    }

    /** Many threads wait in turn for a contended line, which makes each look slow. Only their joint pace shows it. */
    private static boolean isContended(Period period, long pace) {
        return period.sleepy() || period.rate() * pace > 1;
    }

    private int moreSeats() {
        return seats + Math.max(1, seats / 2);
    }

    private int fewerSeats() {
        return seats - Math.max(1, seats / 3);
    }

    private void begin(Trial next, int trialSeats, Deck trialDeck) {
        trial = next;
        periodsOnTrial = 0;
        wasOnTime = false;
        periodsStanding = 0;
        seats = trialSeats;
        deck = trialDeck;
    }

    private boolean succeeded(Trial ended, Period period) {
        boolean standing = period.line() == Line.STANDING;
        if (ended == probe) {
            return standing && period.rate() > LOSS_FOR_SHARES * usualRate;
        }
        if (ended == leap || ended == solo) {
            return period.rate() > (ended == leap ? LEAP_GAIN : GAIN) * bestRate;
        }
        if (ended == more && !standing && period.threads() > seats) {
            // A smaller gain may have come from leaving the shares to the scheduler.
            return period.lapsing() || period.rate() > GAIN_FROM_IDLE_CORES * bestRate;
        }
        // Another seat shortens a round that is too long. The gain from that comes a round later, so none is asked.
        boolean largerDeck = ended == deckTrial && deck.compareTo(settledDeck) > 0;
        boolean mustGain = ended == more ? !overrun && !cramped : ended == fewer ? cramped : largerDeck;
        return period.rate() > (mustGain ? GAIN * bestRate : NO_LOSS * usualRate);
    }

    private boolean isUndecided(Trial ended, Period period) {
        if (ended == probe) {
            // A line can begin only when the scheduler turns to a waiting thread, and a slice may outlast a period.
            return period.running() > FULL * seats && steadyPeriods >= STEADY_PERIODS;
        }
        // A scheduler may put a woken thread behind its waker, and take some milliseconds to move it to an idle core.
        return ended == more
                && period.running() < settledSeats + 0.25
                && period.rate() > usualRate / GAIN
                && (period.line() == Line.STANDING || period.threads() <= seats);
    }

    private void keep(Trial ended, double rate) {
        bestRate = seats > settledSeats || ended == probe ? rate : Math.max(rate, bestRate);
        usualRate = rate;
        settledSeats = seats;
        settledDeck = deck;
        if (deck == Deck.SEVERAL) {
            several.succeed(0);
        }
        overrun = false;
        more.wait = LEAST_WAIT - 1;
        fewer.wait = LEAST_WAIT - 1;
        ended.succeed(ended == deckTrial ? 4 * LEAST_WAIT : 0); // go on in a direction that pays
    }

    private void undo(Trial ended, double rate) {
        double loss = Math.max(0, 1 - rate / usualRate);
        if (deck == Deck.SEVERAL && settledDeck != Deck.SEVERAL) {
            several.fail(WEIGHT_OF_CROWDED_DECK * loss);
        }
        seats = settledSeats;
        deck = settledDeck;
        // Too few threads is the worse mistake, so that one is tried less often. Probes and leaps cost latency.
        ended.fail(ended == probe || ended == leap ? 2 : (ended == fewer ? 3 : 1) * loss);
    }
}
