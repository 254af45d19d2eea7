package io.github.fairsync.collections.internal.lanes;

import io.github.fairsync.core.internal.waiting.WaitRecorder;
import org.jspecify.annotations.Nullable;

/** One element's place in a lane, or in the line for that lane's room. It enters the lanes only once. */
@SuppressWarnings("NullAway.Init") // it gets its lane as it enters
public class Node extends Chain.Link<Node> {
    /** What the user gave. */
    public final Object element;

    final int cost;

    /** Times its stay for Flight Recorder, while that is recording. */
    private final @Nullable Object recording = WaitRecorder.begin();

    // The rest is guarded by the critical section.
    Lane lane;

    /** Its number among those that have waited for room. */
    long ticket;

    /** The insertion that waits with it for room. */
    Lanes.@Nullable Insertion producer;

    Node(Object element, int cost) {
        this.element = element;
        this.cost = cost;
    }

    /** Whether it stays in the line for room if its producer goes on without it. */
    boolean staysInLine() {
        return false;
    }

    final boolean isQueued() {
        return chain != null && chain == lane.nodes;
    }

    final boolean isInLine() {
        return chain != null && lane.line != null && chain == lane.line.nodes;
    }

    /** Tells Flight Recorder that it has left the queue. The thread that took it calls this, outside the critical section. */
    public final void recordWait(Lanes lanes) {
        if (recording != null) {
            WaitRecorder.end(recording, lanes, lane.key.value());
        }
    }
}
