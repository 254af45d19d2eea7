package io.github.fairsync.core.internal.roster;

/** What a structure's threads do between their calls, as far as that bears on stepping aside. */
public enum Callers {
    /** Work of their own. */
    PLAIN,
    /** Work that the call gave them, which others could do while they pause. */
    TAKERS,
    /** Work for which each holds one of several permits, and in which it may block. */
    HOLDERS
}
