package io.github.fairsync.stress.compare;

import io.github.fairsync.stress.report.Metric;
import io.github.fairsync.stress.report.Row;
import io.github.fairsync.stress.report.Setting;
import io.github.fairsync.stress.subjects.Subject;
import io.github.fairsync.stress.workloads.Pace;
import io.github.fairsync.stress.workloads.Trial;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Runs contests. The subjects take turns, so that a change in the machine's load falls on them all. */
public final class Comparison {
    private final Environment environment;
    private final Pace pace;
    private final int runs;
    private final PrintWriter progress;
    private boolean failures;

    public Comparison(Environment environment, Pace pace, int runs, PrintWriter progress) {
        this.environment = environment;
        this.pace = pace;
        this.runs = runs;
        this.progress = progress;
    }

    /** Returns a row for each subject. One that fails is reported and left out, and the others go on. */
    public List<Row> run(Contest contest) throws IOException, InterruptedException {
        Setting setting = setting(contest);
        Map<Subject<?>, List<Map<Metric, Double>>> results = new LinkedHashMap<>();
        contest.subjects().forEach(subject -> results.put(subject, new ArrayList<>()));
        int rounds = contest.workload().isExact() ? 1 : runs;

        progress.printf("measuring %s ", setting.brief());
        for (int round = 0; round < rounds; round++) {
            for (Subject<?> subject : List.copyOf(results.keySet())) {
                Trial trial = new Trial(contest.workload(), subject.name(), contest.shape(), pace);
                Map<Metric, Double> figures = environment.run(trial, progress::println);
                if (figures.isEmpty()) {
                    progress.printf("%nFAILED: %s on %s%n", subject.name(), setting.brief());
                    results.remove(subject);
                    failures = true;
                } else {
                    Objects.requireNonNull(results.get(subject)).add(figures);
                    progress.printf(".");
                }
            }
        }
        progress.println();

        List<Row> rows = new ArrayList<>();
        results.forEach((subject, figures) ->
                rows.add(new Row(setting, subject.name(), subject.peer(), subject.fairPeer(), medians(figures))));
        return rows;
    }

    public boolean hasFailures() {
        return failures;
    }

    private Setting setting(Contest contest) {
        return new Setting(
                contest.workload().toString(),
                contest.shape().label(),
                contest.shape().keys(),
                pace.think(),
                environment.cores(),
                environment.busy(),
                environment.jvm().version());
    }

    static Map<Metric, Double> medians(List<Map<Metric, Double>> runs) {
        Map<Metric, Double> medians = new EnumMap<>(Metric.class);
        for (Metric metric : runs.get(0).keySet()) {
            double[] sorted = runs.stream()
                    .mapToDouble(run -> Objects.requireNonNull(run.get(metric)))
                    .sorted()
                    .toArray();
            medians.put(metric, (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2);
        }
        return medians;
    }
}
