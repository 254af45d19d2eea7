package io.github.fairsync.stress.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** One family's results with a line for each class and point: its figures, those of its two peers, and the ratios. */
public final class Summary {
    private static final List<Metric> OF_THREADS = List.of(Metric.SPEED, Metric.SHARE, Metric.P99, Metric.WORST);

    /** Requests and tasks have no shares, and it is their usual time that a user feels. */
    private static final List<Metric> OF_TASKS = List.of(Metric.SPEED, Metric.P50, Metric.P99, Metric.WORST);

    private final List<Row> rows;
    private final List<Row> own;
    private final List<String> names;
    private final List<Metric> metrics;
    private final List<Column> columns = new ArrayList<>();

    /** Takes rows that have the same peers, those of the peers included. There must be at least one. */
    public Summary(List<Row> rows) {
        this.rows = rows;
        Row first = rows.get(0);
        List<Row> others = rows.stream()
                .filter(row ->
                        !row.subject().equals(row.peer()) && !row.subject().equals(row.fairPeer()))
                .toList();
        this.own = others.isEmpty() ? rows : others;
        this.names = own.stream().map(Row::subject).distinct().toList();
        this.metrics = first.isOfTasks() ? OF_TASKS : OF_THREADS;
        metrics.forEach(metric -> addColumns(metric, !first.fairPeer().isEmpty()));
    }

    /** Speed has a ratio to each peer. A call's time has one to the fair peer, if any, and a task's to the unfair one. */
    private void addColumns(Metric metric, boolean hasFairPeer) {
        columns.add(Column.of(metric.heading(), row -> row.get(metric), metric::format));
        columns.add(Column.of("unfair", row -> row.figureOf(row.peer(), metric, rows), metric::format));
        if (hasFairPeer) {
            columns.add(Column.of("fair", row -> row.figureOf(row.fairPeer(), metric, rows), metric::format));
        }
        boolean toFairPeer = hasFairPeer && (metric == Metric.SPEED || metrics.equals(OF_THREADS));
        for (Ratio ratio : Ratio.values()) {
            boolean wanted = ratio == Ratio.SPEED_VS_PEER || ratio.isToFairPeer() == toFairPeer;
            if (ratio.metric() == metric && wanted) {
                String heading = ratio.isToFairPeer() ? "/fair" : "/unfair";
                columns.add(Column.of(heading, row -> ratio.of(row, rows), Ratio::format));
            }
        }
    }

    String names() {
        return String.join(", ", names);
    }

    /** Returns who is compared with whom. */
    public String title() {
        Row first = rows.get(0);
        return names() + " beside unfair " + first.peer()
                + (first.fairPeer().isEmpty() ? "" : " and fair " + first.fairPeer());
    }

    /** Returns the heading of {@link #lines}. */
    public String heading(int labelWidth) {
        return line("", "", Column::heading, labelWidth);
    }

    /** Returns lines of a fixed width, which line up with those of the family's other points. */
    public String lines(int labelWidth) {
        return own.stream()
                .map(row -> line(
                        row.setting().size(),
                        row.subject(),
                        column -> column.cell().apply(row),
                        labelWidth))
                .collect(Collectors.joining());
    }

    private String line(String point, String subject, Function<Column, String> cells, int labelWidth) {
        StringBuilder line = new StringBuilder(padded("  " + point, labelWidth + 2));
        if (names.size() > 1) {
            line.append(padded(
                    "  " + subject,
                    names.stream().mapToInt(String::length).max().orElse(0) + 2));
        }
        for (Column column : columns) {
            boolean startsGroup = metrics.stream().map(Metric::heading).anyMatch(column.heading()::equals);
            line.append(String.format(startsGroup ? " |%7s" : " %7s", cells.apply(column)));
        }
        return line.toString().stripTrailing() + System.lineSeparator();
    }

    private static String padded(String text, int width) {
        return text + " ".repeat(Math.max(0, width - text.length()));
    }

    Table table() {
        List<Column> all =
                new ArrayList<>(List.of(new Column("point", row -> row.setting().size())));
        if (names.size() > 1) {
            all.add(new Column("subject", Row::subject));
        }
        all.addAll(columns);
        return Column.table(all, own);
    }
}
