package io.github.fairsync.collections.internal.lanes;

import org.jspecify.annotations.Nullable;

/**
 * A worker's hold on the lane from which it took its last element. It counts towards that lane's limit until the worker
 * comes back or ends. Only that worker uses it.
 */
public final class Claim {
    @Nullable
    Lane lane;

    /** Makes a claim on no lane. */
    public Claim() {}

    /** Whether the worker is busy with an element of this key. */
    public boolean isOn(Object key) {
        return lane != null && key.equals(lane.key.value);
    }
}
