package io.github.fairsync.stress.report;

import java.util.Locale;

/** A kind of figure. Speeds are per second, and times in nanoseconds. */
public enum Metric {
    SPEED("calls/s", "calls_per_s"),
    SHARE("share", "share"),
    P50("p50", "p50_ns"),
    P99("p99", "p99_ns"),
    P99_9("p99.9", "p99_9_ns"),
    P99_99("p99.99", "p99_99_ns"),
    WORST("worst", "worst_ns"),
    SLOW_UPDATES("slow updates/s", "slow_updates_per_s"),
    ATTEMPTS("most attempts", "most_attempts"),
    BYTES_EMPTY("bytes empty", "bytes_empty"),
    BYTES_SMALL("bytes small", "bytes_small"),
    BYTES_PER_ELEMENT("bytes each", "bytes_per_element"),
    COST("time", "time_ns"),
    ALLOCATION("bytes allocated", "bytes_allocated"),
    /** The largest difference between a tenant's part of the workers' time and its due, as a fraction of its due. */
    SHARE_ERROR("error", "share_error"),
    /** The tasks that ended before their deadline, as a fraction of those that the workers could have run. */
    IN_TIME("in time", "in_time"),
    /** The fraction of the cores' time that a hypervisor took away. It describes the run, so tables leave it out. */
    STOLEN("stolen", "stolen_fraction");

    private final String heading;
    private final String csvName;

    Metric(String heading, String csvName) {
        this.heading = heading;
        this.csvName = csvName;
    }

    String heading() {
        return heading;
    }

    String heading(Setting setting) {
        return this == SPEED && setting.countsRequests() ? "req/s" : heading;
    }

    String csvName() {
        return csvName;
    }

    /** Returns a value as people read it, such as {@code 3.91 M} or {@code 12.0 ms}. */
    public String format(double value) {
        return switch (this) {
            case SPEED, SLOW_UPDATES -> scaled(value, "", " k", " M");
            case P50, P99, P99_9, P99_99, WORST -> scaled(value, " ns", " us", " ms", " s");
            case SHARE, IN_TIME -> String.format(Locale.ROOT, "%.2f", value);
            case SHARE_ERROR, STOLEN -> String.format(Locale.ROOT, "%.1f %%", 100 * value);
            case COST -> String.format(Locale.ROOT, "%.1f ns", value);
            case ATTEMPTS, BYTES_EMPTY, BYTES_SMALL, ALLOCATION -> String.format(Locale.ROOT, "%,.0f", value);
            case BYTES_PER_ELEMENT -> String.format(Locale.ROOT, "%.1f", value);
        };
    }

    /** Rounds to three digits, in units that are a thousand apart. */
    private static String scaled(double value, String... units) {
        double scaled = value;
        int unit = 0;
        while (scaled >= 999.5 && unit < units.length - 1) {
            scaled /= 1_000;
            unit++;
        }
        int decimals = unit == 0 || scaled >= 99.95 ? 0 : scaled >= 9.995 ? 1 : 2;
        return String.format(Locale.ROOT, "%." + decimals + "f%s", scaled, units[unit]);
    }
}
