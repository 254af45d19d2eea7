package io.github.fairsync.stress;

import io.github.fairsync.stress.compare.Comparison;
import io.github.fairsync.stress.compare.Contest;
import io.github.fairsync.stress.compare.Environment;
import io.github.fairsync.stress.compare.Selection;
import io.github.fairsync.stress.process.Jvm;
import io.github.fairsync.stress.report.Charts;
import io.github.fairsync.stress.report.Csv;
import io.github.fairsync.stress.report.Row;
import io.github.fairsync.stress.report.Tables;
import io.github.fairsync.stress.subjects.Subject;
import io.github.fairsync.stress.workloads.Pace;
import io.github.fairsync.stress.workloads.Workload;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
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
                    + " runs. With no options it runs every workload, which takes 10 to 15 minutes."
        },
        footer = {"", "Example: stress compare -w pairs,lock -s 'FairQueue,FairLock*' -t 8,64 --csv results.csv"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class CompareCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Option(
            names = {"-w", "--workload"},
            split = ",",
            paramLabel = "NAME",
            description = "Which workloads to run; see --list.")
    List<String> workloads = new ArrayList<>();

    @Option(
            names = {"-s", "--subjects"},
            split = ",",
            paramLabel = "NAME",
            description = "Which subjects to run, beside their peers; * matches any text.")
    List<String> subjects = new ArrayList<>();

    @Option(names = "--no-peers", description = "Run only the subjects named.")
    boolean noPeers;

    @Option(
            names = {"-t", "--threads"},
            split = ",",
            paramLabel = "N",
            description = "Thread counts. For handoff, producers by consumers, such as 32x4; there 8 means 4x4.")
    List<String> threads = new ArrayList<>();

    @Option(names = "--keys", split = ",", paramLabel = "N", description = "Key counts for the map workloads.")
    List<Integer> keys = new ArrayList<>();

    @Option(
            names = {"-d", "--duration"},
            defaultValue = "500ms",
            paramLabel = "TIME",
            description = "How long to count calls, and then how long to time them (${DEFAULT-VALUE}).")
    Duration duration;

    @Option(
            names = "--warm-up",
            defaultValue = "400ms",
            paramLabel = "TIME",
            description = "How long to run before that (${DEFAULT-VALUE}); doubled by --one-core or --busy.")
    Duration warmUp;

    @Option(
            names = {"-r", "--runs"},
            defaultValue = "3",
            paramLabel = "N",
            description = "JVMs for each subject (${DEFAULT-VALUE}).")
    int runs;

    @Option(names = "--no-think", description = "Leave out the think time of about 70 ns after each call.")
    boolean noThink;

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

    @Option(names = "--charts", paramLabel = "DIR", description = "Also draw PNG charts in this directory.")
    @Nullable
    Path charts;

    @Option(names = "--list", description = "List the workloads and their subjects.")
    boolean list;

    @Override
    public Integer call() throws IOException, InterruptedException {
        PrintWriter out = spec.commandLine().getOut();
        if (list) {
            list(out);
            return ExitCode.OK;
        }
        Environment environment;
        List<Contest> contests;
        try {
            if (runs < 1) {
                throw new IllegalArgumentException("--runs must be at least 1, but is " + runs);
            }
            environment = new Environment(jvm == null ? Jvm.current() : Jvm.at(jvm), jvmArgs, oneCore, busy);
            contests = new Selection(workloads, subjects, !noPeers, threads, keys)
                    .contests(environment.jvm(), spec.commandLine().getErr()::println);
        } catch (IllegalArgumentException wrong) {
            throw new ParameterException(spec.commandLine(), wrong.getMessage(), wrong);
        }
        Pace pace = new Pace(warmUp.multipliedBy(oneCore || busy ? 2 : 1), duration, !noThink);
        return run(new Comparison(environment, pace, runs, spec.commandLine().getErr()), contests, out);
    }

    private int run(Comparison comparison, List<Contest> contests, PrintWriter out)
            throws IOException, InterruptedException {
        List<Row> rows = new ArrayList<>();
        save(rows); // a file that cannot be written should fail now
        if (charts != null) {
            Files.createDirectories(charts);
        }
        for (Contest contest : contests) {
            List<Row> results = comparison.run(contest);
            rows.addAll(results);
            save(rows);
            out.print(Tables.text(results));
            out.flush();
        }
        if (charts != null) {
            Charts.draw(rows, charts)
                    .forEach(file -> spec.commandLine().getErr().println("drew " + file));
        }
        return comparison.hasFailures() ? ExitCode.SOFTWARE : ExitCode.OK;
    }

    private void save(List<Row> rows) throws IOException {
        if (csv != null) {
            Csv.write(rows, csv);
        }
    }

    private static void list(PrintWriter out) {
        for (Workload workload : Workload.values()) {
            out.println(workload + ": " + workload.description());
            out.println(workload.subjects().stream()
                    .map(CompareCommand::describe)
                    .collect(Collectors.joining(System.lineSeparator())));
        }
    }

    private static String describe(Subject<?> subject) {
        return "    " + subject.name() + (subject.isDefault() ? "" : " (only when named)");
    }
}
