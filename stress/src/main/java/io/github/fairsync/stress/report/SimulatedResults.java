package io.github.fairsync.stress.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jfree.chart.JFreeChart;

/** The table and the chart of a simulation, in which the number of cores varies too. */
public final class SimulatedResults {
    private static final String UNFAIR = "unfair JDK class";
    private static final String FAIR = "fair JDK class, at the most threads";

    private SimulatedResults() {}

    /** Returns a line for each run of one of the library's classes. */
    public static String text(List<Row> rows) {
        List<Column> columns = List.of(
                new Column("simulated", Row::subject),
                new Column("cores", row -> Integer.toString(row.setting().cores())),
                new Column("threads", row -> row.setting().threads()),
                new Column("work", row -> Setting.micros(row.setting().work())),
                Column.of("calls/s", row -> row.get(Metric.SPEED), Metric.SPEED::format),
                Column.of("unfair", row -> row.figureOf(row.peer(), Metric.SPEED, rows), Metric.SPEED::format),
                Column.of("fair", row -> row.figureOf(row.fairPeer(), Metric.SPEED, rows), Metric.SPEED::format),
                Column.of("/unfair", row -> Ratio.SPEED_VS_PEER.of(row, rows), Ratio::format),
                Column.of("share", row -> row.get(Metric.SHARE), Metric.SHARE::format),
                Column.of("worst", row -> row.get(Metric.WORST), Metric.WORST::format));
        return Column.table(
                        columns, rows.stream().filter(SimulatedResults::isOurs).toList())
                .text();
    }

    /** Draws speed against work, with a line of panels for each class and a panel for each number of cores. */
    public static void draw(List<Row> rows, Path file) throws IOException {
        int most = rows.stream()
                .mapToInt(SimulatedResults::threadsForEachCore)
                .max()
                .orElseThrow();
        List<Row> shown = rows.stream()
                .filter(row -> !row.subject().equals(row.fairPeer()) || threadsForEachCore(row) == most)
                .toList();
        Palette palette = new Palette(asCurves(shown));
        List<List<JFreeChart>> lines = new ArrayList<>();
        List<String> captions = new ArrayList<>();
        for (List<Row> family : Tables.group(shown, Row::peer).values()) {
            captions.add(family.get(0).subject() + ": simulated speed over that of "
                    + family.get(0).peer());
            Map<Integer, List<Row>> byCores =
                    Tables.group(family, row -> row.setting().cores());
            lines.add(byCores.values().stream().map(own -> panel(own, palette)).toList());
        }
        String title =
                "The paced workload on many cores (" + rows.get(0).setting().options() + ", not measured)";
        Files.write(file, new Picture(title, lines, captions, false, palette.legend()).png());
    }

    private static JFreeChart panel(List<Row> rows, Palette palette) {
        JFreeChart chart = Curves.againstWork(asCurves(rows), Metric.SPEED, palette);
        chart.getTitle().setText(rows.get(0).setting().cores() + " simulated cores");
        return chart;
    }

    /** Names each row for the curve that it belongs to. */
    private static List<Row> asCurves(List<Row> rows) {
        return rows.stream()
                .map(row -> new Row(row.setting(), curve(row), UNFAIR, FAIR, row.figures()))
                .toList();
    }

    private static String curve(Row row) {
        if (!isOurs(row)) {
            return row.subject().equals(row.peer()) ? UNFAIR : FAIR;
        }
        int threads = threadsForEachCore(row);
        return "Fairsync, " + threads + (threads == 1 ? " thread" : " threads") + " a core";
    }

    private static boolean isOurs(Row row) {
        return !row.subject().equals(row.peer()) && !row.subject().equals(row.fairPeer());
    }

    private static int threadsForEachCore(Row row) {
        return row.setting().threadCount() / row.setting().cores();
    }
}
