package io.github.fairsync.collections.internal.lanes;

import io.github.fairsync.core.Fairness;
import java.util.function.ToIntFunction;

/**
 * The settings of a {@link LaneList}. A number that is {@link Integer#MAX_VALUE} sets no limit.
 *
 * @param capacity the most elements in all, to begin with
 * @param capacityPerKey the most elements in one lane
 * @param claimsPerKey the most workers that may be busy with one lane
 * @param weights gives a key's weight
 * @param fairness the producers' bound
 */
public record Rules(
        int capacity, int capacityPerKey, int claimsPerKey, ToIntFunction<Object> weights, Fairness fairness) {
    /** Returns a limit, or throws if it is below 1. */
    public static int checked(String name, int limit) {
        if (limit < 1) {
            throw new IllegalArgumentException("the " + name + " must be at least 1, but is " + limit);
        }
        return limit;
    }
}
