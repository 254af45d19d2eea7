package io.github.fairsync.core.internal.roster;

/**
 * Sizes the shifts, so that a round of the line fits within the limit on a pause, and keeps the <em>level</em> against
 * which each {@link Shift} is balanced. Only the thread that is deciding may call {@link #fit} and {@link #shareOut}. Any
 * thread may call the rest, about its own shift.
 */
final class Rota {
    /** Shifts longer than this would save no more context switches worth having. */
    static final long LONGEST_SHIFT = 500_000;

    /** In a shift shorter than this, the wake-up is a noticeable part. */
    private static final long SHORT_SHIFT = 150_000;

    /** Shifts shorter than this would be mostly context switch. A line too long for them runs into the limit. */
    private static final long SHORTEST_SHIFT = 20_000;

    /** The same where other cores do the switching, for a deck of several threads. */
    private static final long SHORTEST_SHIFT_FROM_DECK = 6_000;

    /** Longer than most wake-ups. */
    private static final long WAKE_UP = 100_000;

    /** A deck holds as many threads as the seats get through in this time. One late wake-up holds up all of them. */
    private static final long DECK_TIME = 160_000;

    /** The part of the limit on a pause that a round should take. The rest is for wake-ups. */
    private static final double ROUND = 0.75;

    /** The same where shifts are shorter than {@link #WAKE_UP}, so that each microsecond of theirs counts. */
    private static final double FULL_ROUND = 0.9;

    /** How much longer than usual a shift may be for a thread that is owed calls. */
    private static final double CATCH_UP = 1.5;

    private static final int CORES_FOR_EACH_ON_DECK = 4;

    private final long maxPause;
    private final int mostOnDeck;

    private volatile long shiftTime = LONGEST_SHIFT;
    private volatile int deckSize = 1;
    private volatile double callsInShift;
    private volatile double level;

    /** Makes one for a machine that claims to have so many cores. */
    Rota(long maxPause, int cores) {
        this.maxPause = maxPause;
        mostOnDeck = Math.max(1, cores / CORES_FOR_EACH_ON_DECK);
    }

    /** Sizes the shifts for so many seats and pauses, and so many calls in a nanosecond. */
    void fit(int seats, Deck deck, int aside, double rate) {
        double whole = (double) maxPause * seats / Math.max(aside, 1);
        long fitting = (long) Math.max(ROUND * whole, Math.min(FULL_ROUND * whole, WAKE_UP));
        long time = Math.max(shortestShift(deck), Math.min(LONGEST_SHIFT, fitting));
        shiftTime = time;
        deckSize = deck == Deck.SEVERAL ? (int) Math.max(1, Math.min(seats * DECK_TIME / time, mostOnDeck)) : 1;
        callsInShift = rate * time / seats;
    }

    private long shortestShift(Deck deck) {
        return deck == Deck.SEVERAL ? Math.max(SHORTEST_SHIFT / mostOnDeck, SHORTEST_SHIFT_FROM_DECK) : SHORTEST_SHIFT;
    }

    /** Whether one seat could serve so many threads within the limit, though only from a deck of several. */
    boolean suitsSolo(int threads) {
        double time = ROUND * maxPause / threads;
        return mostOnDeck > 1 && time < SHORT_SHIFT && time >= shortestShift(Deck.SEVERAL);
    }

    /** Raises what each of so many busy threads is owed. */
    void shareOut(double calls, int threads) {
        double raised = level + calls / threads;
        level = raised;
    }

    double callsInShift() {
        return callsInShift;
    }

    /** The time after which a shift ends, however few calls it has held. */
    long longestRun() {
        return 2 * shiftTime;
    }

    boolean hasShortShifts() {
        return shiftTime < SHORT_SHIFT;
    }

    Deck largestDeck() {
        return mostOnDeck > 1 ? Deck.SEVERAL : Deck.ONE;
    }

    /** How many threads the deck holds, if there is one. */
    int deckSize() {
        return deckSize;
    }

    /** Whether a pause of this length has used up half of the time that a round leaves to spare. */
    boolean isLate(long paused) {
        return paused > maxPause * (1 + (shiftTime < WAKE_UP ? FULL_ROUND : ROUND)) / 2;
    }

    /** Begins the shift of a thread that has paused for so long. */
    void begin(Shift shift, long seat, long paused) {
        // If this thread came close to the limit, so will those behind it, unless it keeps its shift short.
        boolean late = isLate(paused);
        double calls = callsInShift;
        shift.seat = seat;
        shift.begin(level, calls, (late ? 1 / 2.0 : CATCH_UP) * calls);
    }
}
