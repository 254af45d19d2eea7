package io.github.fairsync.stress.check;

/** Where a thread is in an operation. */
enum Phase {
    /** It has taken no step of its next operation, and need never do so. */
    IDLE,
    DOORWAY,
    /** It is past its doorway. */
    WAITING,
    /** It has entered, and taken no step of its exit. */
    INSIDE,
    EXITING,
    /** It has failed, and its variables are on their way back to their first values. */
    FAILED,
    /** Its one-shot operation has returned. */
    DONE;

    boolean isActive() {
        return this != IDLE && this != DONE;
    }

    /** Whether the thread has just got what it was waiting for. */
    boolean isServed() {
        return this == INSIDE || this == DONE;
    }

    boolean isUnserved() {
        return this == IDLE || this == DOORWAY || this == WAITING;
    }
}
