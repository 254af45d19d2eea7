package io.github.fairsync.stress.compare;

import io.github.fairsync.stress.process.BusyNeighbour;
import io.github.fairsync.stress.process.Jvm;
import io.github.fairsync.stress.report.Metric;
import io.github.fairsync.stress.subjects.Tuning;
import io.github.fairsync.stress.workloads.Trial;
import io.github.fairsync.stress.workloads.TrialMain;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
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
 * @param maxPause the limit on a pause that our classes are given
 */
public record Environment(Jvm jvm, List<String> jvmOptions, boolean oneCore, boolean busy, Duration maxPause) {
    private static final Pattern COLLECTOR = Pattern.compile("-XX:\\+Use\\w+GC");
    private static final Pattern FIRST_ALLOWED_CORE = Pattern.compile("Cpus_allowed_list:\\s*(\\d+)");
    private static final Path STATUS = Path.of("/proc/self/status");

    /** Returns this JVM and this machine as they are. */
    public static Environment here() {
        return new Environment(Jvm.current(), List.of(), false, false, Tuning.USUAL_MAX_PAUSE);
    }

    public Environment {
        if (oneCore && !Files.exists(STATUS)) {
            throw new IllegalArgumentException("--one-core needs Linux");
        }
    }

    int cores() {
        return oneCore ? 1 : Runtime.getRuntime().availableProcessors();
    }

    /** Returns what the user has changed besides, such as {@code max pause 2 ms, -XX:+UseZGC}. */
    String options() {
        List<String> options = new ArrayList<>(jvmOptions);
        if (!maxPause.equals(Tuning.USUAL_MAX_PAUSE)) {
            options.add(
                    0,
                    "max pause "
                            + BigDecimal.valueOf(maxPause.toNanos(), 6)
                                    .stripTrailingZeros()
                                    .toPlainString() + " ms");
        }
        return String.join(", ", options);
    }

    /** Starts a JVM with room for {@code largest}. */
    Fork fork(Trial largest, Consumer<String> log) throws IOException {
        return new Fork(command(largest), log);
    }

    /** Returns no figures if the trial fails. */
    Map<Metric, Double> run(Trial trial, Fork fork) throws IOException {
        if (!busy) {
            return fork.run(trial);
        }
        BusyNeighbour neighbour = BusyNeighbour.start(trial.limit());
        try (neighbour) {
            return fork.run(trial);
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
        command.addAll(jvm.command(options, TrialMain.class, List.of()));
        return command;
    }
}
