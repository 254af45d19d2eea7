package io.github.fairsync.stress.bench;

import io.github.fairsync.stress.process.Jvm;
import io.github.fairsync.stress.report.Metric;
import io.github.fairsync.stress.report.Row;
import io.github.fairsync.stress.report.Setting;
import io.github.fairsync.stress.subjects.Subject;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the methods of {@link OneOperation} under JMH, with a JVM for each subject. */
public final class Benchmarks {
    private static final int ITERATIONS = 3;

    private Benchmarks() {}

    public static List<String> names() {
        return OneOperation.SUBJECTS.keySet().stream().sorted().toList();
    }

    public static List<Row> run(String name, Duration iteration, PrintWriter progress) throws IOException {
        int cores = Runtime.getRuntime().availableProcessors();
        Setting setting =
                new Setting(name, "1", 0, false, cores, false, Jvm.current().version());
        List<Row> rows = new ArrayList<>();
        progress.printf("measuring %s ", name);
        for (Subject<?> subject : Objects.requireNonNull(OneOperation.SUBJECTS.get(name))) {
            if (subject.isDefault()) {
                Map<Metric, Double> figures =
                        measure(name, subject.name(), TimeValue.milliseconds(iteration.toMillis()));
                rows.add(new Row(setting, subject.name(), subject.peer(), subject.fairPeer(), figures));
                progress.printf(".");
            }
        }
        progress.println();
        return rows;
    }

    private static Map<Metric, Double> measure(String name, String subject, TimeValue iteration) throws IOException {
        Options options = new OptionsBuilder()
                .include(OneOperation.class.getName() + "." + name + "$")
                .param("subject", subject)
                .forks(1)
                .jvmArgs(Jvm.OPENS_FOR_AGRONA, "-Xms128m", "-Xmx128m", "-XX:+AlwaysPreTouch")
                .warmupIterations(ITERATIONS)
                .warmupTime(iteration)
                .measurementIterations(ITERATIONS)
                .measurementTime(iteration)
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build();
        try {
            RunResult result = new Runner(options).runSingle();
            double bytes = Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"))
                    .getScore();
            return Map.of(Metric.COST, result.getPrimaryResult().getScore(), Metric.ALLOCATION, bytes);
        } catch (RunnerException e) {
            throw new IOException(name + " failed on " + subject + ": " + e.getMessage(), e);
        }
    }
}
