package io.github.fairsync.stress.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jfree.chart.JFreeChart;

/** Decides which pictures a set of results makes, and what each shows. */
public final class Charts {
    private static final List<Metric> BARS = List.of(
            Metric.SPEED,
            Metric.SHARE,
            Metric.ATTEMPTS,
            Metric.BYTES_PER_ELEMENT,
            Metric.BYTES_EMPTY,
            Metric.BYTES_SMALL,
            Metric.COST,
            Metric.ALLOCATION);

    private Charts() {}

    /** Draws a picture for each workload and peer, and the overviews. Returns the files. */
    public static List<Path> draw(List<Row> rows, Path directory) throws IOException {
        Files.createDirectories(directory);
        List<Path> files = new ArrayList<>();
        Map<String, Picture> pictures = byName(rows);
        pictures.putAll(overviews(rows));
        for (Map.Entry<String, Picture> picture : pictures.entrySet()) {
            files.add(Files.write(
                    directory.resolve(picture.getKey() + ".png"),
                    picture.getValue().png()));
        }
        return files;
    }

    /** Returns by name the pictures that sum up several workloads, as far as their rows are there. */
    static Map<String, Picture> overviews(List<Row> rows) {
        Map<String, Picture> pictures = new LinkedHashMap<>();
        Gain.of(rows).ifPresent(picture -> pictures.put("gain", picture));
        Headline.of(rows).ifPresent(picture -> pictures.put("headline", picture));
        return pictures;
    }

    /** Returns a picture for each workload and peer, under a name that is safe for a file. */
    static Map<String, Picture> byName(List<Row> rows) {
        Map<String, Picture> pictures = new LinkedHashMap<>();
        Tables.group(rows, row -> fileName(row.setting())).forEach((name, own) -> {
            if (Tables.isPaced(own)) {
                Tables.group(own, Row::peer)
                        .forEach((peer, family) -> pictures.put(safe(name + "-vs-" + peer), PacedPictures.of(family)));
            } else if (own.get(0).figures().containsKey(Metric.WORST)) {
                Tables.group(own, Row::peer)
                        .keySet()
                        .forEach(peer -> pictures.put(safe(name + "-vs-" + peer), picture(family(own, peer))));
            } else {
                pictures.put(name, picture(own));
            }
        });
        return pictures;
    }

    private static String fileName(Setting setting) {
        return safe(setting.workload() + "-java" + setting.java() + "-" + setting.cores() + "core"
                + (setting.think() ? "" : "-no-think") + (setting.busy() ? "-busy" : "")
                + (setting.options().isEmpty() ? "" : "-" + setting.options()));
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
        return new Picture(title, List.of(panels), List.of(), oneSize, oneSize ? null : palette.legend());
    }

    /** A lone thread's share is always 1. */
    private static boolean shows(Row row, Metric metric) {
        return row.figures().containsKey(metric)
                && (metric != Metric.SHARE || row.setting().threadCount() > 1);
    }
}
