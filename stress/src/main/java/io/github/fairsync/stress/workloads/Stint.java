package io.github.fairsync.stress.workloads;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * A rest, in which the compiler gets the cores that it could not win from dozens of busy threads, and then a spell of
 * running whose first part is not measured. All times are in nanoseconds.
 */
record Stint(long rest, long settling, long measuring) {
    private static final long BRIEF = TimeUnit.MILLISECONDS.toNanos(20);
    private static final long LONGEST_SETTLING = TimeUnit.MILLISECONDS.toNanos(100);

    /** Returns brief stints that last about {@code time} in all. */
    static List<Stint> warmUp(Duration time) {
        long nanos = time.toNanos();
        return Collections.nCopies((int) Math.max(1, nanos / (2 * BRIEF)), brief(nanos / 2));
    }

    /** Returns a rehearsal, which shows the compiler whatever is new at this point, and then the stint that counts. */
    static List<Stint> measurement(Duration time) {
        long nanos = time.toNanos();
        Stint rehearsal = brief(nanos / 4);
        return List.of(rehearsal, new Stint(rehearsal.rest, Math.min(LONGEST_SETTLING, nanos / 4), nanos));
    }

    private static Stint brief(long limit) {
        long nanos = Math.min(BRIEF, limit);
        return new Stint(nanos, nanos / 2, nanos / 2);
    }

    /** Places this stint on the clock. */
    Window after(long now) {
        return new Window(now + rest, now + rest + settling, now + rest + settling + measuring);
    }
}
