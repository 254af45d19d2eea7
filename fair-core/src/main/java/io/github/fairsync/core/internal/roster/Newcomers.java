package io.github.fairsync.core.internal.roster;

/**
 * Keeps short-lived threads from shutting out those that pause. A thread that ends before it is busy never steps aside, so
 * each newcomer lets one pause end, unless the newcomers of late have stayed. Only the thread that is deciding may call
 * these methods.
 */
final class Newcomers {
    /** A few are enough to tell threads that stay, and those that come after them are not let off for long. */
    private static final int MOST_STAYERS = 4;

    /** Threads that have lately become busy for the first time. So many of the next newcomers let nobody back. */
    private int stayers;

    private boolean owesReturn;

    void arrived() {
        owesReturn = stayers == 0;
        stayers = Math.max(0, stayers - 1);
    }

    void stayed() {
        stayers = Math.min(stayers + 1, MOST_STAYERS);
    }

    /** Returns, once, whether the latest newcomer lets a thread back. */
    boolean takeReturn() {
        boolean owed = owesReturn;
        owesReturn = false;
        return owed;
    }
}
