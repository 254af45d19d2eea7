package io.github.fairsync.core.internal.roster;

/**
 * One thread's shift, and its balance of calls from shift to shift. Only that thread may call these methods.
 *
 * <p>Equal times do not give equal shares, since a thread's speed depends on its core and its rivals. So a shift is a
 * number of calls. The roster keeps a <em>level</em>: the calls that each busy thread should have made by now. A thread
 * is owed what the level has risen by, less what it has made, and catches up or pays back over its next shifts.
 */
final class Shift {
    /** A thread runs at least this long between two pauses, which is about what a pause costs. */
    static final long LEAST_WORK = 5_000;

    /** The largest balance either way, in usual shifts. Older wrongs are forgotten: to mend them would skew today. */
    static final int MOST_CLAIM = 4;

    static final int MOST_DEBT = 8;

    /** Where a usual shift holds so many calls, a thread can pay off a debt with shifts of two. */
    private static final int SEVERAL_CALLS = 3;

    /** The term in which the thread took its seat, or {@link Seats#NONE}. */
    long seat = Seats.NONE;

    /** The latest head count that this thread is in. */
    long headCount = -1;

    private boolean first = true;
    private double level;
    private long owed;

    /** The shift ends when no more than this is owed. */
    private long owedAtEnd;

    private long worked;
    private long made;
    private double usual = Double.MAX_VALUE;

    /** How much more than a usual shift's calls the thread was owed when this shift began. */
    private double surplus;

    /**
     * Begins a shift.
     *
     * @param level the roster's level
     * @param usual the calls of a usual shift
     * @param most the most calls that this shift may hold
     */
    void begin(double level, double usual, double most) {
        double due = first ? usual : owed + level - this.level;
        due = Math.max(-MOST_DEBT * (usual + 1), Math.min(MOST_CLAIM * (usual + 1), due));
        first = false;
        this.usual = usual;
        owed = (long) due;
        this.level = level - (due - owed); // the fraction carries over, which matters when a shift is a few calls
        owedAtEnd = (long) Math.max(0, due - most);
        surplus = due - usual;
        made = 0;
        worked = 0;
    }

    /** Begins a run after a pause that nobody ended. */
    void beginUnrecalled() {
        made = 0;
        worked = 0;
    }

    /** Returns the surplus of this shift, once. */
    double takeSurplus() {
        double taken = surplus;
        surplus = 0;
        return taken;
    }

    void spend(int calls, long time) {
        owed -= calls;
        made += calls;
        worked += time;
    }

    /** The calls of a usual shift when this one began, or a huge number before the first. */
    double usualCalls() {
        return usual;
    }

    private long callsLeft() {
        return owed - owedAtEnd;
    }

    /** The calls until the shift may end, at {@code gap} for each. A short one that overshot would make the line late. */
    long callsToEnd(long gap) {
        boolean tooSoon = isSeated() && worked < LEAST_WORK;
        return tooSoon ? Math.max(callsLeft(), (LEAST_WORK - worked) / (gap + 1) + 1) : callsLeft();
    }

    /** Whether the thread has made only one call in its present run, with a seat or without. */
    boolean hasJustBegun() {
        return made <= 1;
    }

    boolean hasBeenBusy() {
        return headCount >= 0;
    }

    boolean isSeated() {
        return seat != Seats.NONE;
    }

    /** Whether the thread must ask to go on: it has no seat, has made its calls, or has run for {@code longest}. */
    boolean isOver(long longest) {
        return worked >= LEAST_WORK && !isAtFirstOfSeveral() && (!isSeated() || callsLeft() <= 0 || worked > longest);
    }

    /** A cold cache can make one call last for the least work. An offer and the poll after it should not both pause. */
    private boolean isAtFirstOfSeveral() {
        return hasJustBegun() && usual >= SEVERAL_CALLS;
    }
}
