package io.github.fairsync.collections.internal.lanes;

/** Jobs that can be shut down together: those of one view, or all of an executor. The critical section guards it. */
public final class Group {
    /** Any thread may read it. */
    volatile boolean closed;

    /** Its jobs that have entered the lanes, and have neither left nor ended. */
    int pending;

    /** Makes an open group with no jobs. */
    public Group() {}
}
