package io.github.fairsync.stress.check;

import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * A count of certain steps that are taken while a thread stays in a region, such as a rival's entries while it waits.
 *
 * @param starts the states of the region in which a count may begin
 */
record Tally(StateGraph graph, Region region, IntPredicate starts, Region.Steps counted) {
    /** Returns the highest count of any of the tallies, or {@link Region#UNBOUNDED}. */
    static int most(Stream<Tally> tallies) {
        return tallies.mapToInt(Tally::most).max().orElse(0);
    }

    /** Returns the shortest schedule in which any of the tallies passes a limit. */
    static Optional<Schedule> exceeding(int limit, Stream<Tally> tallies) {
        return limit == Region.UNBOUNDED
                ? Optional.empty()
                : Schedule.shortestOf(tallies.map(tally -> tally.exceeding(limit)));
    }

    private int most() {
        int[] counts = region.longestPaths(counted);
        int most = 0;
        for (int state = 0; state < counts.length; state++) {
            if (counts[state] > most && starts.test(state)) {
                most = counts[state];
            }
        }
        return most;
    }

    /** The mode is 0 before a count has begun, and then one more than the count. */
    private Optional<Schedule> exceeding(int limit) {
        return Schedule.shortest(
                graph,
                (mode, state, thread) -> {
                    if (!region.contains(state) || (mode == 0 && !starts.test(state))) {
                        return 0;
                    }
                    return Math.max(mode, 1) + (counted.includes(state, thread) ? 1 : 0);
                },
                (mode, state) -> mode > limit + 1);
    }
}
