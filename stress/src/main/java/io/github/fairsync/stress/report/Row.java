package io.github.fairsync.stress.report;

import java.util.Map;

/**
 * One subject's figures in one setting.
 *
 * @param peer the unfair subject that it is compared with, or empty
 * @param fairPeer the JDK's fair subject that it is compared with, or empty
 */
public record Row(Setting setting, String subject, String peer, String fairPeer, Map<Metric, Double> figures) {
    /** Returns a figure, or NaN if the workload has none of that kind. */
    public double get(Metric metric) {
        return figures.getOrDefault(metric, Double.NaN);
    }
}
