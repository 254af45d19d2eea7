package io.github.fairsync.stress.compare;

import io.github.fairsync.stress.process.BusyNeighbour;
import io.github.fairsync.stress.process.Jvm;
import io.github.fairsync.stress.report.Metric;
import io.github.fairsync.stress.workloads.Trial;
import io.github.fairsync.stress.workloads.TrialMain;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where trials run.
 *
 * @param jvm the JVM to fork
 * @param jvmOptions the user's options for it
 * @param oneCore whether to confine it to one core
 * @param busy whether another process competes for every core
 */
public record Environment(Jvm jvm, List<String> jvmOptions, boolean oneCore, boolean busy) {
    private static final Pattern COLLECTOR = Pattern.compile("-XX:\\+Use\\w+GC");
    private static final Pattern FIRST_ALLOWED_CORE = Pattern.compile("Cpus_allowed_list:\\s*(\\d+)");
    private static final Path STATUS = Path.of("/proc/self/status");

    public Environment {
        if (oneCore && !Files.exists(STATUS)) {
            throw new IllegalArgumentException("--one-core needs Linux");
        }
    }

    int cores() {
        return oneCore ? 1 : Runtime.getRuntime().availableProcessors();
    }

    /** Runs a trial in a new JVM. Returns no figures if it fails, and passes whatever else it prints to {@code log}. */
    Map<Metric, Double> run(Trial trial, Consumer<String> log) throws IOException, InterruptedException {
        if (!busy) {
            return fork(trial, log);
        }
        BusyNeighbour neighbour = BusyNeighbour.start(trial.limit());
        try (neighbour) {
            return fork(trial, log);
        }
    }

    private Map<Metric, Double> fork(Trial trial, Consumer<String> log) throws IOException, InterruptedException {
        Process process =
                new ProcessBuilder(command(trial)).redirectErrorStream(true).start();
        try {
            String output = new String(process.getInputStream().readAllBytes(), Charset.defaultCharset());
            Map<Metric, Double> figures = TrialMain.figures(output, log);
            return process.waitFor() == 0 ? figures : Map.of();
        } finally {
            process.destroyForcibly();
        }
    }

    private List<String> command(Trial trial) throws IOException {
        List<String> options = new ArrayList<>(trial.jvmOptions());
        if (jvmOptions.stream().anyMatch(COLLECTOR.asMatchPredicate())) {
            options.removeIf(COLLECTOR.asMatchPredicate());
        }
        options.add(Jvm.OPENS_FOR_AGRONA);
        options.addAll(jvmOptions);
        List<String> command = new ArrayList<>();
        if (oneCore) {
            Matcher core = FIRST_ALLOWED_CORE.matcher(Files.readString(STATUS));
            command.addAll(List.of("taskset", "-c", core.find() ? core.group(1) : "0"));
        }
        command.addAll(jvm.command(options, TrialMain.class, TrialMain.arguments(trial)));
        return command;
    }
}
