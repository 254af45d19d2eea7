package io.github.fairsync.stress.simulation;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A value for each {@link Cost}. It is immutable. */
public final class Costs {
    /** Those of the machine that docs/simulation.md describes. */
    public static final Costs REFERENCE =
            new Costs(Stream.of(Cost.values()).mapToLong(cost -> cost.reference).toArray());

    private static final long MOST = 1_000_000_000;

    private final long[] values;

    private Costs(long[] values) {
        this.values = values;
    }

    /** Reads what {@link #toString} writes. A cost that is left out keeps its reference value. */
    public static Costs parse(String text) {
        Costs costs = REFERENCE;
        for (String entry : text.split(",", -1)) {
            Cost named = Stream.of(Cost.values())
                    .filter(cost -> entry.matches(cost + "=\\d{1,18}"))
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException(
                            "'" + entry + "' is not NAME=NUMBER with a name among " + List.of(Cost.values())));
            costs = costs.with(named, Long.parseLong(entry.substring(entry.indexOf('=') + 1)));
        }
        return costs;
    }

    @SuppressWarnings("EnumOrdinal") // the model reads a cost at every step, and the index is never stored
    Costs with(Cost cost, long value) {
        long least = cost.isPercentage() ? 0 : 1;
        long most = cost.isPercentage() ? 100 : MOST;
        if (value < least || value > most) {
            throw new IllegalArgumentException(cost + " must be from " + least + " to " + most + ", not " + value);
        }
        long[] changed = Arrays.copyOf(values, values.length);
        changed[cost.ordinal()] = value;
        return new Costs(changed);
    }

    @SuppressWarnings("EnumOrdinal")
    long of(Cost cost) {
        return values[cost.ordinal()];
    }

    @Override
    public String toString() {
        return Stream.of(Cost.values()).map(cost -> cost + "=" + of(cost)).collect(joining(","));
    }
}
