package io.github.fairsync.stress.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jfree.chart.JFreeChart;

/** The pictures of the workloads that have a calibrated pace. */
final class PacedPictures {
    private PacedPictures() {}

    /** Returns one family's picture: curves against the work where that is what varies, and otherwise bars. */
    static Picture of(List<Row> family) {
        List<Row> rows = Tables.bySize(family);
        Setting first = rows.get(0).setting();
        String title = first.workload() + ": " + new Summary(rows).names() + " (" + first.conditions() + ")";
        Map<String, List<Row>> sweeps =
                Tables.group(rows, row -> row.setting().withoutWork().size());
        boolean curves = rows.stream().allMatch(row -> row.setting().work() > 0)
                && sweeps.values().stream()
                        .allMatch(own -> Tables.group(own, Row::setting).size() > 1);
        if (!curves) {
            return rankings(title, Tables.group(rows, row -> row.setting().size()));
        }
        Palette palette = new Palette(rows);
        List<List<JFreeChart>> lines = sweeps.values().stream()
                .map(own -> metrics(own).stream()
                        .map(metric -> Curves.againstWork(own, metric, palette))
                        .toList())
                .toList();
        return new Picture(title, lines, List.copyOf(sweeps.keySet()), false, palette.legend());
    }

    /** Returns a line of bars under each caption. */
    static Picture rankings(String title, Map<String, List<Row>> byCaption) {
        List<List<JFreeChart>> lines = new ArrayList<>();
        for (List<Row> own : byCaption.values()) {
            Palette palette = new Palette(own);
            lines.add(metrics(own).stream()
                    .map(metric -> Panels.ranking(own, metric, palette, metric == Metric.SPEED))
                    .toList());
        }
        return new Picture(title, lines, List.copyOf(byCaption.keySet()), true, null);
    }

    /** Most workloads are judged by their 99th percentile. Where every thread is busy, the worst call says more. */
    private static List<Metric> metrics(List<Row> rows) {
        boolean byWorst = Set.of("pairs", "lock", "paced", "connections")
                .contains(rows.get(0).setting().workload());
        return rows.get(0).mainMetrics().stream()
                .filter(metric -> metric != (byWorst ? Metric.P99 : Metric.WORST))
                .toList();
    }
}
