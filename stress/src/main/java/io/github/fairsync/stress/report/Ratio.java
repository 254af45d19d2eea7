package io.github.fairsync.stress.report;

import java.util.List;
import java.util.Locale;

/** A subject's figure over its peer's in the same setting. */
enum Ratio {
    SPEED_VS_PEER(Metric.SPEED, "vs peer"),
    SPEED_VS_FAIR(Metric.SPEED, "vs fair"),
    P99_99_VS_PEER(Metric.P99_99, "vs peer"),
    WORST_VS_PEER(Metric.WORST, "vs peer"),
    BYTES_VS_PEER(Metric.BYTES_PER_ELEMENT, "vs peer"),
    TIME_VS_PEER(Metric.COST, "vs peer"),
    P99_VS_PEER(Metric.P99, "vs peer"),
    P99_VS_FAIR(Metric.P99, "vs fair"),
    WORST_VS_FAIR(Metric.WORST, "vs fair"),
    SMALL_VS_PEER(Metric.BYTES_SMALL, "vs peer"),
    P50_VS_PEER(Metric.P50, "vs peer");

    private final Metric metric;
    private final String heading;

    Ratio(Metric metric, String heading) {
        this.metric = metric;
        this.heading = heading;
    }

    Metric metric() {
        return metric;
    }

    String heading() {
        return heading;
    }

    boolean isToFairPeer() {
        return this == SPEED_VS_FAIR || this == P99_VS_FAIR || this == WORST_VS_FAIR;
    }

    String csvName() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Returns the ratio, or NaN if the peer is not among {@code rows} or has no figure to divide by. */
    double of(Row row, List<Row> rows) {
        String peer = isToFairPeer() ? row.fairPeer() : row.peer();
        double ratio = row.get(metric) / row.figureOf(peer, metric, rows);
        return Double.isFinite(ratio) ? ratio : Double.NaN;
    }

    static String format(double ratio) {
        int decimals = ratio >= 99.95 ? 0 : ratio >= 9.995 ? 1 : ratio >= 0.01 ? 2 : 4;
        return String.format(Locale.ROOT, "%." + decimals + "fx", ratio);
    }
}
