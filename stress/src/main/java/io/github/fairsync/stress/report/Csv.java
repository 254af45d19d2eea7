package io.github.fairsync.stress.report;

import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.csv.CSVRecord;

/** Results as a CSV file. The ratios in it are for other readers: {@link #read} leaves them to be worked out again. */
public final class Csv {
    private static final CSVFormat FORMAT =
            CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();
    private static final MathContext DIGITS = new MathContext(5);

    private Csv() {}

    public static void write(List<Row> rows, Path file) throws IOException {
        List<String> header = new ArrayList<>(List.of(
                "workload", "threads", "keys", "think", "cores", "busy", "java", "subject", "peer", "fair_peer"));
        Arrays.stream(Metric.values()).map(Metric::csvName).forEach(header::add);
        Arrays.stream(Ratio.values()).map(Ratio::csvName).forEach(header::add);
        header.addAll(List.of("work_ns", "variant", "options", "machine", "basis"));
        try (CSVPrinter printer = new CSVPrinter(Files.newBufferedWriter(file), FORMAT)) {
            printer.printRecord(header);
            for (Row row : rows) {
                printer.printRecord(cells(row, rows));
            }
        }
    }

    public static List<Row> read(Path file) throws IOException {
        try (Reader reader = Files.newBufferedReader(file);
                CSVParser parser = FORMAT.builder().setHeader().get().parse(reader)) {
            return parser.stream().map(Csv::row).toList();
        } catch (IllegalArgumentException | UncheckedIOException e) {
            throw new IOException(file + " is not a file of results: " + e.getMessage(), e);
        }
    }

    private static List<Object> cells(Row row, List<Row> rows) {
        Setting setting = row.setting();
        List<Object> cells = new ArrayList<>(List.of(
                setting.workload(),
                setting.threads(),
                setting.keys(),
                setting.think(),
                setting.cores(),
                setting.busy(),
                setting.java(),
                row.subject(),
                row.peer(),
                row.fairPeer()));
        for (Metric metric : Metric.values()) {
            cells.add(number(row.get(metric)));
        }
        for (Ratio ratio : Ratio.values()) {
            cells.add(number(ratio.of(row, rows)));
        }
        cells.addAll(List.of(setting.work(), setting.variant(), setting.options(), row.machine(), row.basis()));
        return cells;
    }

    private static String number(double value) {
        return Double.isNaN(value)
                ? ""
                : new BigDecimal(value, DIGITS).stripTrailingZeros().toPlainString();
    }

    private static Row row(CSVRecord cells) {
        Setting setting = new Setting(
                cells.get("workload"),
                cells.get("threads"),
                Integer.parseInt(cells.get("keys")),
                Long.parseLong(optional(cells, "work_ns", "0")),
                optional(cells, "variant", ""),
                Boolean.parseBoolean(cells.get("think")),
                Integer.parseInt(cells.get("cores")),
                Boolean.parseBoolean(cells.get("busy")),
                Integer.parseInt(cells.get("java")),
                optional(cells, "options", ""));
        Map<Metric, Double> figures = new EnumMap<>(Metric.class);
        for (Metric metric : Metric.values()) {
            String cell = optional(cells, metric.csvName(), "");
            if (!cell.isEmpty()) {
                figures.put(metric, Double.valueOf(cell));
            }
        }
        return new Row(
                setting,
                cells.get("subject"),
                cells.get("peer"),
                cells.get("fair_peer"),
                figures,
                optional(cells, "machine", ""),
                optional(cells, "basis", ""));
    }

    /** A file from an earlier release lacks some columns. */
    private static String optional(CSVRecord cells, String column, String otherwise) {
        return cells.isMapped(column) ? cells.get(column) : otherwise;
    }
}
