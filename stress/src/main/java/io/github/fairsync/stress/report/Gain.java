package io.github.fairsync.stress.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jfree.chart.JFreeChart;

/** The README's picture of what users gain: how long quiet tenants wait in a pool, and how long a server takes. */
final class Gain {
    private static final List<Scene> SCENES = List.of(
            new Scene(
                    "tenants",
                    "8x16 threads, 10 us work, backlog of 10000",
                    "One tenant floods a pool. How long do the other tenants' tasks wait to start?",
                    Map.of("FairExecutors-keyed", "fairsync's keyed pool", "LinkedBlockingQueue", "The JDK's pool")),
            new Scene(
                    "server",
                    "64 threads, 200 us work, bursts of 16, 40 calls, 50% load",
                    "A server with 64 workers, two locks, a queue and a map is at half load. How long does a request take?",
                    Map.of(
                            "fairsync", "fairsync's classes",
                            "JDK", "The JDK's unfair classes",
                            "JDK-fair", "The JDK's fair classes")));

    private Gain() {}

    /** Draws the scenes that have rows, under the first ordinary conditions among them. */
    static Optional<Picture> of(List<Row> rows) {
        List<Row> candidates = rows.stream()
                .filter(row -> row.setting().isOrdinary() && SCENES.stream().anyMatch(scene -> scene.shows(row)))
                .toList();
        return Tables.group(candidates, row -> row.setting().conditions()).entrySet().stream()
                .findFirst()
                .map(own -> picture(own.getKey(), own.getValue()));
    }

    private static Picture picture(String conditions, List<Row> rows) {
        List<List<JFreeChart>> lines = new ArrayList<>();
        List<String> captions = new ArrayList<>();
        for (Scene scene : SCENES) {
            List<Row> own =
                    rows.stream().filter(scene::shows).map(scene::labelled).toList();
            if (!own.isEmpty()) {
                Palette palette = new Palette(own);
                lines.add(Stream.of(Metric.P50, Metric.P99)
                        .map(metric -> Panels.ranking(own, metric, palette, metric == Metric.P50))
                        .toList());
                captions.add(scene.caption());
            }
        }
        return new Picture("fairsync beside the JDK (" + conditions + ")", lines, captions, true, null);
    }

    /** One point of a workload, with what the picture calls each of its subjects. */
    private record Scene(String workload, String point, String caption, Map<String, String> labels) {
        boolean shows(Row row) {
            return row.setting().workload().equals(workload)
                    && row.setting().size().equals(point)
                    && labels.containsKey(row.subject());
        }

        Row labelled(Row row) {
            return new Row(
                    row.setting(), label(row.subject()), label(row.peer()), label(row.fairPeer()), row.figures());
        }

        private String label(String subject) {
            return labels.getOrDefault(subject, subject);
        }
    }
}
