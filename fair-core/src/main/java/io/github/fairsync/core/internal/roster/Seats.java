package io.github.fairsync.core.internal.roster;

/**
 * Counts the threads that are on a shift. Only the thread that is deciding may call these methods.
 *
 * <p>A thread may block, end or turn to other work without a word. So time is cut into <em>terms</em>, each longer than
 * a shift, and a seat that has not been given back by the end of the next term lapses.
 */
final class Seats {
    /** In place of a term, for a thread that has no seat. */
    static final long NONE = -1;

    /** A seat that lapses stands empty for up to four shifts. At this rate that is a quarter of the time. */
    private static final int SHIFTS_FOR_EACH_LAPSE = 12;

    /** A thread that comes back to its lapsed seat within so many terms was only kept waiting for a core. */
    private static final int TERMS_OF_DELAY = 8;

    private long term = 1;
    private long termStart;
    private int ofThisTerm;
    private int ofLastTerm;

    // Since haveOftenLapsed was last called.
    private int lapsed;
    private int returned;

    Seats(long now) {
        termStart = now;
    }

    /** Begins a new term if this one has lasted {@code length}. */
    void advance(long now, long length) {
        if (now - termStart <= length) {
            return;
        }
        lapsed += ofLastTerm;
        term++;
        termStart = now;
        ofLastTerm = ofThisTerm;
        ofThisTerm = 0;
    }

    /** The term to which a seat taken now belongs. */
    long term() {
        return term;
    }

    void take() {
        ofThisTerm++;
    }

    /** Frees a thread's seat, if it has one that has not lapsed. */
    void giveBack(Shift shift) {
        if (shift.seat == term) {
            ofThisTerm--;
            returned++;
        } else if (shift.seat == term - 1) {
            ofLastTerm--;
            returned++;
        } else if (shift.isSeated() && term - shift.seat < TERMS_OF_DELAY) {
            lapsed--;
        }
        shift.seat = NONE;
    }

    /** Whether, since the last call, so many threads have gone away that their seats stood empty for much of the time. */
    boolean haveOftenLapsed() {
        boolean often = SHIFTS_FOR_EACH_LAPSE * lapsed > returned;
        lapsed = 0;
        returned = 0;
        return often;
    }

    int taken() {
        return ofThisTerm + ofLastTerm;
    }
}
