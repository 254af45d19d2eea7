package io.github.fairsync.stress.simulation;

import static java.util.Comparator.comparing;

import io.github.fairsync.stress.report.Metric;
import io.github.fairsync.stress.report.Row;
import io.github.fairsync.stress.report.Setting;
import io.github.fairsync.stress.report.Table;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Sets simulated speeds beside measured ones. */
public final class Validation {
    private static final double TOLERANCE = 0.3;

    private Validation() {}

    /**
     * Simulates each plain {@code paced} row of a class that has a model. Returns a table of the points, and one that
     * sums up each class on each number of cores.
     */
    public static String against(List<Row> measured, Simulation simulation) {
        if (Stream.of(Model.values()).allMatch(model -> rowsOf(model, measured).isEmpty())) {
            throw new IllegalArgumentException("there are no measured paced results for " + List.of(Model.values()));
        }
        Table points = new Table(List.of("class", "cores", "threads", "work", "measured", "simulated", "ratio"));
        Table summary = new Table(List.of("simulated / measured", "cores", "within 30 %", "least", "median", "most"));
        for (Model model : Model.values()) {
            List<Row> rows = rowsOf(model, measured);
            for (int cores :
                    rows.stream().map(row -> row.setting().cores()).distinct().toList()) {
                double[] ratios = rows.stream()
                        .filter(row -> row.setting().cores() == cores)
                        .mapToDouble(row -> compare(model, row, simulation, points))
                        .sorted()
                        .toArray();
                summary.add(summarize(model, cores, ratios));
            }
        }
        return points.text() + System.lineSeparator() + summary.text();
    }

    private static List<Row> rowsOf(Model model, List<Row> measured) {
        return measured.stream()
                .filter(row -> row.subject().equals(model.toString()) && row.get(Metric.SPEED) > 0)
                .filter(row -> isPlain(row.setting()))
                .sorted(comparing(row -> row.setting().cores()))
                .toList();
    }

    private static boolean isPlain(Setting setting) {
        return setting.workload().equals("paced")
                && setting.variant().isEmpty()
                && setting.options().isEmpty()
                && !setting.busy();
    }

    /** Adds a line to {@code points}, and returns its ratio. */
    private static double compare(Model model, Row row, Simulation simulation, Table points) {
        Setting setting = row.setting();
        Scene scene = new Scene(setting.cores(), Integer.parseInt(setting.threads()), setting.work());
        double real = row.get(Metric.SPEED);
        double simulated = simulation.run(model, scene).get(Metric.SPEED);
        points.add(List.of(
                row.subject(),
                Integer.toString(setting.cores()),
                setting.threads(),
                Setting.micros(setting.work()),
                Metric.SPEED.format(real),
                Metric.SPEED.format(simulated),
                format(simulated / real)));
        return simulated / real;
    }

    private static List<String> summarize(Model model, int cores, double[] sorted) {
        long close = DoubleStream.of(sorted)
                .filter(ratio -> Math.abs(ratio - 1) <= TOLERANCE)
                .count();
        return List.of(
                model.toString(),
                Integer.toString(cores),
                close + " of " + sorted.length,
                format(sorted[0]),
                format((sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2),
                format(sorted[sorted.length - 1]));
    }

    private static String format(double ratio) {
        return String.format(Locale.ROOT, "%.2f", ratio);
    }
}
