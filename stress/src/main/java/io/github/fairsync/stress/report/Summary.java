package io.github.fairsync.stress.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** One family's results with a line for each class and point: its figures, those of its two peers, and the ratios. */
public final class Summary {
    private final List<Row> rows;
    private final List<Row> own;
    private final List<String> names;
    private final List<Metric> metrics;
    private final List<String> groupHeadings = new ArrayList<>();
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
        this.metrics = first.mainMetrics();
        metrics.forEach(metric -> addColumns(metric, !first.fairPeer().isEmpty()));
    }

    /** Speed has a ratio to each peer. A call's time has one to the fair peer, if any, and a task's to the unfair one. */
    private void addColumns(Metric metric, boolean hasFairPeer) {
        String peer = hasFairPeer ? "unfair" : "peer";
        groupHeadings.add(metric.heading(rows.get(0).setting()));
        columns.add(Column.of(metric.heading(rows.get(0).setting()), row -> row.get(metric), metric::format));
        columns.add(Column.of(peer, row -> row.figureOf(row.peer(), metric, rows), metric::format));
        if (hasFairPeer) {
            columns.add(Column.of("fair", row -> row.figureOf(row.fairPeer(), metric, rows), metric::format));
        }
        boolean toFairPeer = hasFairPeer && (metric == Metric.SPEED || metrics.contains(Metric.SHARE));
        for (Ratio ratio : Ratio.values()) {
            boolean wanted = ratio == Ratio.SPEED_VS_PEER || ratio.isToFairPeer() == toFairPeer;
            if (ratio.metric() == metric && wanted) {
                String heading = ratio.isToFairPeer() ? "/fair" : "/" + peer;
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
        return first.fairPeer().isEmpty()
                ? names() + " beside " + first.peer()
                : names() + " beside unfair " + first.peer() + " and fair " + first.fairPeer();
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
            boolean startsGroup = groupHeadings.contains(column.heading());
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
