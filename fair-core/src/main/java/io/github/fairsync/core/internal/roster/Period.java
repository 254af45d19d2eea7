package io.github.fairsync.core.internal.roster;

/**
 * What the {@link Throttle} is told of one period.
 *
 * @param rate calls for each nanosecond
 * @param running how many threads ran at once, on average
 * @param anyAside whether there is a thread to fill another seat
 * @param crowded whether there is any sign that threads get in each other's way
 * @param shortShifts whether a wake-up takes a noticeable part of a shift
 * @param overrun whether a round was too long, so that pauses ran into their limit
 */
record Period(double rate, double running, boolean anyAside, boolean crowded, boolean shortShifts, boolean overrun) {}
