package io.github.fairsync.collections.internal.lanes;

/** What has become of an insertion. */
public enum Outcome {
    ADDED,
    LANE_FULL,
    FULL,
    CLOSED,

    /** Its producer waits for room, or has given up that wait. */
    IN_LINE
}
