package io.github.fairsync.stress.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Lays results out as tables. A column appears only if some row has a figure for it. */
public final class Tables {
    private Tables() {}

    /** Returns a table for each setting, for a terminal. */
    public static String text(List<Row> rows) {
        return text(rows, EnumSet.complementOf(EnumSet.of(Metric.P99_9, Metric.STOLEN)));
    }

    public static String text(List<Row> rows, Set<Metric> metrics) {
        StringBuilder text = new StringBuilder();
        group(rows, Row::setting)
                .forEach((setting, own) -> text.append(String.format(
                        "%s (%s)%n%s%n",
                        setting.brief(),
                        setting.conditions(),
                        table(own, metrics).text())));
        return text.toString();
    }

    /** Returns the tables of {@link #byTitle}, each under a heading. */
    public static String markdown(List<Row> rows) {
        StringBuilder text = new StringBuilder();
        byTitle(rows, workload -> "`" + workload + "`")
                .forEach((title, table) -> text.append(String.format("### %s%n%n%s%n", title, table.markdown())));
        return text.toString();
    }

    /**
     * Returns a table for each workload under each set of conditions, with its sizes together. A paced workload has
     * one for each family.
     */
    static Map<String, Table> byTitle(List<Row> rows, UnaryOperator<String> workloadStyle) {
        Set<Metric> metrics = EnumSet.complementOf(EnumSet.of(Metric.P99, Metric.P99_9, Metric.STOLEN));
        Map<String, Table> tables = new LinkedHashMap<>();
        for (List<Row> own : group(
                        rows,
                        row -> List.of(row.setting().workload(), row.setting().conditions()))
                .values()) {
            String workload = workloadStyle.apply(own.get(0).setting().workload());
            String conditions = " (" + own.get(0).setting().conditions() + ")";
            if (!isPaced(own)) {
                tables.put(workload + conditions, table(bySize(own), metrics));
                continue;
            }
            for (List<Row> family : group(own, Row::peer).values()) {
                Summary summary = new Summary(bySize(family));
                tables.put(workload + ": " + summary.title() + conditions, summary.table());
            }
        }
        return tables;
    }

    static boolean isPaced(List<Row> rows) {
        return rows.stream().map(Row::setting).anyMatch(Setting::isPaced);
    }

    static <K> Map<K, List<Row>> group(List<Row> rows, Function<Row, K> key) {
        return rows.stream().collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
    }

    static List<Row> bySize(List<Row> rows) {
        return rows.stream()
                .sorted(Comparator.comparing(Row::setting, Setting.BY_SIZE))
                .toList();
    }

    private static Table table(List<Row> rows, Set<Metric> metrics) {
        List<Column> columns = new ArrayList<>();
        columns.add(new Column("subject", Row::subject));
        for (Column size : List.of(
                new Column("threads", row -> row.setting().threads()),
                new Column(
                        "keys",
                        row -> String.format(Locale.ROOT, "%,d", row.setting().keys())))) {
            if (rows.stream().map(size.cell()).distinct().count() > 1) {
                columns.add(size);
            }
        }
        for (Metric metric : metrics) {
            columns.add(Column.of(metric.heading(rows.get(0).setting()), row -> row.get(metric), metric::format));
            for (Ratio ratio : Ratio.values()) {
                if (ratio.metric() == metric) {
                    columns.add(Column.of(ratio.heading(), row -> ratio.of(row, rows), Ratio::format));
                }
            }
        }
        return Column.table(columns, rows);
    }
}
