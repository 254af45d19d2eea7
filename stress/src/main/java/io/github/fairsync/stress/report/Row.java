package io.github.fairsync.stress.report;

import java.util.List;
import java.util.Map;

/**
 * One subject's figures in one setting.
 *
 * @param peer the unfair subject that it is compared with, or empty
 * @param fairPeer the JDK's fair subject that it is compared with, or empty
 * @param machine the hardware that it was measured on, or empty if that is not known
 * @param basis how long and how often, such as {@code median of 3 runs of 1000 ms}, or empty
 * @param series the rows that were measured along with it, or empty if those are the rows that it is shown with
 */
public record Row(
        Setting setting,
        String subject,
        String peer,
        String fairPeer,
        Map<Metric, Double> figures,
        String machine,
        String basis,
        List<Row> series) {
    public Row(
            Setting setting,
            String subject,
            String peer,
            String fairPeer,
            Map<Metric, Double> figures,
            String machine,
            String basis) {
        this(setting, subject, peer, fairPeer, figures, machine, basis, List.of());
    }

    public Row(Setting setting, String subject, String peer, String fairPeer, Map<Metric, Double> figures) {
        this(setting, subject, peer, fairPeer, figures, "", "");
    }

    /** Returns a figure, or NaN if the workload has none of that kind. */
    public double get(Metric metric) {
        return figures.getOrDefault(metric, Double.NaN);
    }

    /** Returns the figures by which a paced workload is judged. */
    List<Metric> mainMetrics() {
        for (Metric own : List.of(Metric.SHARE_ERROR, Metric.IN_TIME)) {
            if (figures.containsKey(own)) {
                return List.of(Metric.SPEED, own);
            }
        }
        // Requests and tasks have no shares, and it is their usual time that a user feels.
        boolean ofTasks = figures.containsKey(Metric.P50) && !figures.containsKey(Metric.SHARE);
        return List.of(Metric.SPEED, ofTasks ? Metric.P50 : Metric.SHARE, Metric.P99, Metric.WORST);
    }

    /** Returns a copy that is compared with {@code rows} alone, whatever other rows it is shown with. */
    public Row inSeries(List<Row> rows) {
        return new Row(setting, subject, peer, fairPeer, figures, machine, basis, rows);
    }

    /** Returns another subject's figure in the same setting and series, or NaN if there is none. */
    double figureOf(String other, Metric metric, List<Row> shownWith) {
        List<Row> rows = series.isEmpty() ? shownWith : series;
        return rows.stream()
                .filter(row -> row.subject.equals(other) && row.setting.equals(setting))
                .mapToDouble(row -> row.get(metric))
                .findFirst()
                .orElse(Double.NaN);
    }
}
