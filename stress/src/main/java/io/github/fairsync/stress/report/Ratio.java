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
    TIME_VS_PEER(Metric.COST, "vs peer");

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

    String csvName() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Returns the ratio, or NaN if the peer is not among {@code rows} or has no figure to divide by. */
    double of(Row row, List<Row> rows) {
        String peer = this == SPEED_VS_FAIR ? row.fairPeer() : row.peer();
        return rows.stream()
                .filter(other ->
                        other.setting().equals(row.setting()) && other.subject().equals(peer))
                .mapToDouble(other -> row.get(metric) / other.get(metric))
                .filter(Double::isFinite)
                .findFirst()
                .orElse(Double.NaN);
    }

    static String format(double ratio) {
        int decimals = ratio >= 99.95 ? 0 : ratio >= 9.995 ? 1 : ratio >= 0.01 ? 2 : 4;
        return String.format(Locale.ROOT, "%." + decimals + "fx", ratio);
    }
}
