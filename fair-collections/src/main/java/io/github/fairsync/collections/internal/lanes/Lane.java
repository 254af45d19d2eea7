package io.github.fairsync.collections.internal.lanes;

import org.jspecify.annotations.Nullable;

/** What is kept for one key. Every field that changes is guarded by the list's lock. */
final class Lane extends Chain.Link<Lane> {
    final Key key;
    final Chain<Node> nodes = new Chain<>();
    int size;

    /** The weight that came with the latest submission. */
    int weight;

    /** How many more elements it may give before it goes to the back of the rotation. */
    int turnLeft;

    /** Its share of the room: for its elements, for producers that wait for room in the whole, and room that is kept. */
    int occupied;

    /** How many claims are on it. */
    int claims;

    /** The producers that wait because this lane is full, oldest first. Null until there has been one. */
    @Nullable
    Chain<Request> blocked;

    Lane(Key key) {
        this.key = key;
    }
}
