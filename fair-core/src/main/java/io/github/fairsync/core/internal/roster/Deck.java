package io.github.fairsync.core.internal.roster;

/**
 * How many of the next in line are woken early and spin, so that their shifts begin without a wake-up's delay. Each needs
 * an idle core.
 */
enum Deck {
    NONE,
    ONE,
    /** As many as have their shifts within the time of a wake-up. */
    SEVERAL;

    /** The next to try, in a cycle that goes no further than {@code largest}. */
    Deck next(Deck largest) {
        return compareTo(largest) >= 0 ? NONE : this == NONE ? ONE : SEVERAL;
    }
}
