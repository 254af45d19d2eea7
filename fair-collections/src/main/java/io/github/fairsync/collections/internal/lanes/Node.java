package io.github.fairsync.collections.internal.lanes;

import org.jspecify.annotations.Nullable;

/** The place of one element. It is allocated before the lock is taken, and guarded by the lock from then on. */
class Node extends Chain.Link<Node> {
    final Object element;

    /** Null until it has been given room or waits for some. */
    @Nullable
    Lane lane;

    Node(Object element) {
        this.element = element;
    }

    final boolean isQueued() {
        return lane != null && chain == lane.nodes;
    }

    /** An element that was let in although there was no room. It occupies none, so it keeps no producer waiting. */
    static final class Extra extends Node {
        Extra(Object element) {
            super(element);
        }
    }
}
