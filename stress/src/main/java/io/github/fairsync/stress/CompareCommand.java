package io.github.fairsync.stress;

import io.github.fairsync.stress.compare.Comparison;
import io.github.fairsync.stress.compare.Contest;
import io.github.fairsync.stress.compare.Environment;
import io.github.fairsync.stress.compare.Selection;
import io.github.fairsync.stress.compare.StandardSet;
import io.github.fairsync.stress.compare.Timing;
import io.github.fairsync.stress.compare.Transcript;
import io.github.fairsync.stress.process.Jvm;
import io.github.fairsync.stress.report.BusyHost;
import io.github.fairsync.stress.report.Csv;
import io.github.fairsync.stress.report.Row;
import io.github.fairsync.stress.subjects.Subject;
import io.github.fairsync.stress.subjects.Tuning;
import io.github.fairsync.stress.workloads.Workload;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
        name = "compare",
        sortOptions = false,
        abbreviateSynopsis = true,
        description = {
            "Measures our classes beside their peers.",
            "Each subject runs in a JVM of its own, in turn with the others, and every figure is the median of the"
                    + " runs. With no options it runs every workload but the paced ones, which takes 10 to 15 minutes."
        },
        footer = {
            "",
            "Examples:",
            "  stress compare -w pairs,lock -s 'FairQueue,FairLock*' -t 8,64 --csv results.csv",
            "  stress compare -w paced -s FairLock -t 64 --work 0.1,2,20 --jvm-arg=-XX:ActiveProcessorCount=1"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class CompareCommand implements Callable<Integer> {
    private static final String STANDARD_PAGE = "fairsync-results.html";

    @Spec
    CommandSpec spec;

    @Option(
            names = "--standard",
            description = "Run a standard set in about ten minutes, and write it to " + STANDARD_PAGE
                    + " or to the file that --html names.")
    boolean standard;

    @Mixin
    PointOptions points;

    @Option(
            names = {"-d", "--duration"},
            paramLabel = "TIME",
            description =
                    "How long to count calls, and then how long to time them (500ms). A paced workload does both at once (1s; for costs, 4s).")
    @Nullable
    Duration duration;

    @Option(
            names = "--warm-up",
            paramLabel = "TIME",
            description =
                    "How long each JVM runs before that (until its compiler has settled); doubled by --one-core or --busy.")
    @Nullable
    Duration warmUp;

    @Option(
            names = {"-r", "--runs"},
            defaultValue = "3",
            paramLabel = "N",
            description = "JVMs for each subject (${DEFAULT-VALUE}).")
    int runs;

    @Option(names = "--no-think", description = "Leave out the think time of about 70 ns after each call.")
    boolean noThink;

    @Option(
            names = "--max-pause",
            paramLabel = "TIME",
            converter = FineDurationConverter.class,
            description = "The limit on a pause for our classes, such as 2ms; with 0 no thread pauses.")
    Duration maxPause = Tuning.USUAL_MAX_PAUSE;

    @Option(names = "--one-core", description = "Confine each JVM to one core. Needs Linux's taskset.")
    boolean oneCore;

    @Option(names = "--busy", description = "Run beside a process that keeps every core busy.")
    boolean busy;

    @Option(names = "--jvm", paramLabel = "PATH", description = "The JDK, or its java command, to fork (this one).")
    @Nullable
    Path jvm;

    @Option(names = "--jvm-arg", paramLabel = "ARG", description = "A further argument for the forked JVMs.")
    List<String> jvmArgs = new ArrayList<>();

    @Option(names = "--csv", paramLabel = "FILE", description = "Also write the results to this file.")
    @Nullable
    Path csv;

    @Mixin
    Outputs outputs;

    @Option(names = "--list", description = "List the workloads and their subjects.")
    boolean list;

    @Override
    public Integer call() throws IOException, InterruptedException {
        PrintWriter out = spec.commandLine().getOut();
        if (list) {
            list(out);
            return ExitCode.OK;
        }
        Comparison comparison;
        List<Contest> contests;
        try {
            Timing timing = new Timing(warmUp, duration, !noThink, runs);
            Environment environment =
                    new Environment(jvm == null ? Jvm.current() : Jvm.at(jvm), jvmArgs, oneCore, busy, maxPause);
            contests = contests(environment);
            comparison = new Comparison(environment, timing, spec.commandLine().getErr());
        } catch (IllegalArgumentException wrong) {
            throw new ParameterException(spec.commandLine(), wrong.getMessage(), wrong);
        }
        if (standard && outputs.html == null) {
            outputs.html = Path.of(STANDARD_PAGE);
        }
        return run(comparison, contests, out);
    }

    private List<Contest> contests(Environment environment) {
        Consumer<String> notes = spec.commandLine().getErr()::println;
        Selection selection = points.selection();
        if (!standard) {
            return selection.contests(environment.jvm(), notes);
        }
        if (!selection.isUsual()) {
            throw new IllegalArgumentException("--standard chooses the workloads, subjects and points itself");
        }
        return StandardSet.contests(environment, notes);
    }

    private int run(Comparison comparison, List<Contest> contests, PrintWriter out)
            throws IOException, InterruptedException {
        List<Row> rows = new ArrayList<>();
        save(rows); // a file that cannot be written should fail now
        outputs.prepare();
        for (Contest contest : contests) {
            Transcript transcript =
                    new Transcript(comparison, contest, out, spec.commandLine().getErr());
            comparison.run(contest, (results, run, ofRuns) -> {
                transcript.print(results, run, ofRuns);
                if (run == ofRuns) {
                    rows.addAll(results);
                    save(rows);
                }
            });
        }
        BusyHost.warning(rows).ifPresent(spec.commandLine().getErr()::println);
        outputs.write(rows, spec.commandLine().getErr());
        return comparison.hasFailures() ? ExitCode.SOFTWARE : ExitCode.OK;
    }

    private void save(List<Row> rows) throws IOException {
        if (csv != null) {
            Csv.write(rows, csv);
        }
    }

    private static void list(PrintWriter out) {
        for (Workload workload : Workload.values()) {
            out.println(
                    workload + (workload.isPaced() ? " (paced; only when named): " : ": ") + workload.description());
            out.println(workload.subjects().stream()
                    .map(CompareCommand::describe)
                    .collect(Collectors.joining(System.lineSeparator())));
        }
    }

    private static String describe(Subject<?> subject) {
        return "    " + subject.name() + (subject.isDefault() ? "" : " (only when named)");
    }
}
