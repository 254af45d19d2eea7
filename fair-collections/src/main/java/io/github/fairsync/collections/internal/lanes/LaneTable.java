package io.github.fairsync.collections.internal.lanes;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The lane of each key that is remembered. It shrinks when most of its lanes have gone. The lane that has no key stays,
 * because a first-in-first-out pool would make it again for most tasks. Every method needs the critical section.
 */
final class LaneTable {
    private static final int SMALL = 12;
    private static final int SHRINK_FACTOR = 8;

    private Map<Key, Lane> lanes = new HashMap<>(2);
    private @Nullable Lane unkeyed;
    private int most;

    Collection<Lane> all() {
        return lanes.values();
    }

    @Nullable
    Lane find(Key key) {
        return key.value() == null ? unkeyed : lanes.get(key);
    }

    Lane create(Key key) {
        Lane lane = new Lane(key);
        lanes.put(key, lane);
        most = Math.max(most, lanes.size());
        if (key.value() == null) {
            unkeyed = lane;
        }
        return lane;
    }

    /** Never throws. */
    void forget(Lane lane) {
        try {
            if (lane != unkeyed
                    && lanes.remove(lane.key, lane)
                    && most > SMALL
                    && lanes.size() < most / SHRINK_FACTOR) {
                lanes = new HashMap<>(lanes);
                most = lanes.size();
            }
        } catch (RuntimeException | Error e) {
            // The heap is full, or a colliding key's equals has thrown. A node is on its way out and must not be lost
            // for that. An empty lane or a large table only takes space.
        }
    }
}
