package io.github.fairsync.stress.report;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;

/** Tells the reader of some results whether a hypervisor disturbed them. */
public final class BusyHost {
    /** The published figures were measured with less than this fraction of the time stolen. */
    private static final double QUIET = 0.01;

    private BusyHost() {}

    /** Returns how much time was stolen, unless no row says. */
    static Optional<String> describe(List<Row> rows) {
        DoubleSummaryStatistics stolen = stolen(rows);
        return stolen.getCount() == 0 ? Optional.empty() : Optional.of(describe(stolen));
    }

    /** Returns the same, but only if it is enough to matter. */
    public static Optional<String> warning(List<Row> rows) {
        return stolen(rows).getAverage() < QUIET ? Optional.empty() : describe(rows);
    }

    private static String describe(DoubleSummaryStatistics stolen) {
        String figures = "A hypervisor took away " + Metric.STOLEN.format(stolen.getAverage())
                + " of the cores' time, and up to " + Metric.STOLEN.format(stolen.getMax()) + " from one result.";
        return stolen.getAverage() < QUIET
                ? figures
                : figures + " So busy a host slows the classes that park threads more than the others.";
    }

    private static DoubleSummaryStatistics stolen(List<Row> rows) {
        return rows.stream()
                .mapToDouble(row -> row.get(Metric.STOLEN))
                .filter(Double::isFinite)
                .summaryStatistics();
    }
}
