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
 */
public record Row(
        Setting setting,
        String subject,
        String peer,
        String fairPeer,
        Map<Metric, Double> figures,
        String machine,
        String basis) {
    public Row(Setting setting, String subject, String peer, String fairPeer, Map<Metric, Double> figures) {
        this(setting, subject, peer, fairPeer, figures, "", "");
    }

    /** Returns a figure, or NaN if the workload has none of that kind. */
    public double get(Metric metric) {
        return figures.getOrDefault(metric, Double.NaN);
    }

    /** Returns another subject's figure in the same setting, or NaN if {@code rows} do not have it. */
    double figureOf(String other, Metric metric, List<Row> rows) {
        return rows.stream()
                .filter(row -> row.subject.equals(other) && row.setting.equals(setting))
                .mapToDouble(row -> row.get(metric))
                .findFirst()
                .orElse(Double.NaN);
    }
}
