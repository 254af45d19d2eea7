package io.github.fairsync.stress.soak;

import java.util.Locale;

/** How much has been done. */
record Totals(long steps, long threads, long interrupts, long timeouts) {
    static final Totals NONE = new Totals(0, 0, 0, 0);

    Totals plus(Totals other) {
        return new Totals(
                steps + other.steps, threads + other.threads, interrupts + other.interrupts, timeouts + other.timeouts);
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%,d steps, %,d threads, %,d interrupted calls, %,d time-outs",
                steps,
                threads,
                interrupts,
                timeouts);
    }
}
