package io.github.fairsync.core.internal.roster;

/**
 * What the {@link Throttle} is told of one period.
 *
 * @param rate calls for each nanosecond
 * @param running how many threads ran at once, on average
 * @param threads how many busy threads have been seen of late
 * @param line what the line of pauses did
 * @param sleepy whether calls often slept
 * @param shortShifts whether a wake-up takes a noticeable part of a shift
 * @param overrun whether a round was too long, so that pauses ran into their limit
 * @param lapsing whether seats often stood empty because their threads had gone away
 */
record Period(
        double rate,
        double running,
        int threads,
        Line line,
        boolean sleepy,
        boolean shortShifts,
        boolean overrun,
        boolean lapsing) {
    enum Line {
        /** Nobody paused. */
        EMPTY,

        /** The line ran empty, or held few of the busy threads: they come and go of their own accord. */
        FITFUL,

        /** The line held many threads throughout: more want to run than there are seats. */
        STANDING
    }
}
