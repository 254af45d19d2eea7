package io.github.fairsync.stress.compare;

import io.github.fairsync.stress.report.Metric;
import io.github.fairsync.stress.report.Row;
import io.github.fairsync.stress.report.Setting;
import io.github.fairsync.stress.subjects.Subject;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The figures of one contest, run by run, for the subjects that have not failed. */
final class Results {
    private final Map<Subject<?>, Map<Setting, List<Map<Metric, Double>>>> runs = new LinkedHashMap<>();

    Results(List<Subject<?>> subjects) {
        subjects.forEach(subject -> runs.put(subject, new HashMap<>()));
    }

    List<Subject<?>> subjects() {
        return List.copyOf(runs.keySet());
    }

    void add(Subject<?> subject, Setting setting, Map<Metric, Double> figures) {
        runsOf(subject, setting).add(figures);
    }

    void drop(Subject<?> subject) {
        runs.remove(subject);
    }

    List<Row> rows(Setting setting, String machine, String basis) {
        return subjects().stream()
                .map(subject -> new Row(
                        setting,
                        subject.name(),
                        subject.peer(),
                        subject.fairPeer(),
                        medians(runsOf(subject, setting)),
                        machine,
                        basis))
                .toList();
    }

    private List<Map<Metric, Double>> runsOf(Subject<?> subject, Setting setting) {
        return Objects.requireNonNull(runs.get(subject)).computeIfAbsent(setting, unused -> new ArrayList<>());
    }

    /** Returns each figure's median among the runs that have it. */
    static Map<Metric, Double> medians(List<Map<Metric, Double>> runs) {
        Map<Metric, Double> medians = new EnumMap<>(Metric.class);
        for (Metric metric : Metric.values()) {
            double[] sorted = runs.stream()
                    .filter(run -> run.containsKey(metric))
                    .mapToDouble(run -> Objects.requireNonNull(run.get(metric)))
                    .sorted()
                    .toArray();
            if (sorted.length > 0) {
                medians.put(metric, (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2);
            }
        }
        return medians;
    }
}
