package io.github.fairsync.core.classic.model;

/** The entry and exit code of a ring or a lock, for threads in slots 0 to n - 1. */
public interface Protocol {
    /** The note of an algorithm that remembers nothing between entry and exit. */
    long NO_NOTE = 0;

    /** Enters, and returns a note: the private variables that the exit needs. */
    long enter(int me, Waiting waiting);

    void exit(int me, long note);

    /** A protocol whose guarantees survive a thread that stops waiting. */
    interface Abortable extends Protocol {
        /** Undoes an entry that ended with {@link GaveUp}. */
        default void withdraw(int me) {
            exit(me, NO_NOTE);
        }
    }
}
