package io.github.fairsync.stress.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jfree.chart.JFreeChart;

/** Decides which pictures a set of results makes, and what each shows. */
public final class Charts {
    private static final List<Metric> BARS = List.of(
            Metric.SPEED,
            Metric.SHARE,
            Metric.ATTEMPTS,
            Metric.BYTES_PER_ELEMENT,
            Metric.BYTES_EMPTY,
            Metric.COST,
            Metric.ALLOCATION);

    private static final String HEADLINE_THREADS = "64";
    private static final Set<String> HEADLINE_SUBJECTS = Set.of(
            "FairQueue",
            "ConcurrentLinkedQueue",
            "ArrayBlockingQueue-fair",
            "FairLock",
            "FairLock-bypass256",
            "ReentrantLock",
            "ReentrantLock-fair");

    private Charts() {}

    /** Draws a picture for each workload and peer, and the headline if its rows are there. Returns the files. */
    public static List<Path> draw(List<Row> rows, Path directory) throws IOException {
        Files.createDirectories(directory);
        List<Path> files = new ArrayList<>();
        for (Map.Entry<String, List<Row>> group :
                Tables.group(rows, row -> fileName(row.setting())).entrySet()) {
            List<Row> own = group.getValue();
            if (!own.get(0).figures().containsKey(Metric.WORST)) {
                files.add(picture(own).save(directory.resolve(group.getKey() + ".png")));
                continue;
            }
            for (String peer : Tables.group(own, Row::peer).keySet()) {
                Path file = directory.resolve(safe(group.getKey() + "-vs-" + peer) + ".png");
                files.add(picture(family(own, peer)).save(file));
            }
        }
        List<Row> headline = headlineRows(rows);
        if (!headline.isEmpty()) {
            files.add(headline(headline).save(directory.resolve("headline.png")));
        }
        return files;
    }

    private static String fileName(Setting setting) {
        return safe(setting.workload() + "-java" + setting.java() + "-" + setting.cores() + "core"
                + (setting.think() ? "" : "-no-think") + (setting.busy() ? "-busy" : ""));
    }

    /** Names come from CSV files, and must not lead out of the directory. */
    private static String safe(String name) {
        return name.replaceAll("[^\\w-]", "_");
    }

    /** Returns the subjects that are compared with one peer, and their peers. */
    private static List<Row> family(List<Row> rows, String peer) {
        List<String> fairPeers = rows.stream()
                .filter(row -> row.peer().equals(peer))
                .map(Row::fairPeer)
                .toList();
        return rows.stream()
                .filter(row ->
                        row.peer().equals(peer) || row.subject().equals(peer) || fairPeers.contains(row.subject()))
                .toList();
    }

    private static Picture picture(List<Row> unsorted) {
        List<Row> rows = Tables.bySize(unsorted);
        Palette palette = new Palette(rows);
        Setting largest = rows.get(rows.size() - 1).setting();
        boolean oneSize = rows.stream().allMatch(row -> row.setting().equals(largest));
        List<JFreeChart> panels = new ArrayList<>();
        for (Metric metric : BARS) {
            if (rows.stream().anyMatch(row -> shows(row, metric))) {
                boolean named = panels.isEmpty();
                panels.add(
                        oneSize ? Panels.ranking(rows, metric, palette, named) : Panels.bySize(rows, metric, palette));
            }
        }
        if (rows.get(0).figures().containsKey(Metric.WORST)) {
            List<Row> own =
                    rows.stream().filter(row -> row.setting().equals(largest)).toList();
            panels.add(Panels.percentiles(own, palette));
        }
        String title = (oneSize ? largest.brief() : largest.workload()) + " (" + largest.conditions() + ")";
        return new Picture(title, List.of(panels), oneSize, oneSize ? null : palette.legend());
    }

    /** A lone thread's share is always 1. */
    private static boolean shows(Row row, Metric metric) {
        return row.figures().containsKey(metric)
                && (metric != Metric.SHARE || row.setting().threadCount() > 1);
    }

    private static List<Row> headlineRows(List<Row> rows) {
        List<Row> candidates = rows.stream()
                .filter(row -> HEADLINE_SUBJECTS.contains(row.subject()))
                .filter(row -> isHeadline(row.setting()))
                .toList();
        return Tables.group(candidates, row -> row.setting().conditions()).values().stream()
                .findFirst()
                .orElse(List.of());
    }

    private static boolean isHeadline(Setting setting) {
        return Set.of("pairs", "lock").contains(setting.workload())
                && setting.threads().equals(HEADLINE_THREADS)
                && setting.think()
                && !setting.busy()
                && setting.cores() > 1;
    }

    private static Picture headline(List<Row> rows) {
        List<List<JFreeChart>> lines = new ArrayList<>();
        for (List<Row> own : Tables.group(rows, Row::setting).values()) {
            Palette palette = new Palette(own);
            lines.add(List.of(
                    Panels.ranking(own, Metric.SPEED, palette, true),
                    Panels.ranking(own, Metric.SHARE, palette, false),
                    Panels.ranking(own, Metric.WORST, palette, false)));
        }
        String title = HEADLINE_THREADS + " threads on one queue or one lock ("
                + rows.get(0).setting().conditions() + ")";
        return new Picture(title, lines, true, null);
    }
}
