package io.github.fairsync.stress;

import io.github.fairsync.stress.bench.Benchmarks;
import io.github.fairsync.stress.report.Csv;
import io.github.fairsync.stress.report.Row;
import io.github.fairsync.stress.report.Tables;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "bench", description = "Measures the time and allocation of one uncontended operation, with JMH.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class BenchCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Parameters(
            paramLabel = "NAME",
            description = "Any of enterExit, lockUnlock, acquireRelease, offerPoll, putTake, mapGet, mapPut and update"
                    + " (all, in about two minutes).")
    List<String> names = new ArrayList<>();

    @Option(
            names = {"-d", "--duration"},
            defaultValue = "250ms",
            paramLabel = "TIME",
            description = "The length of an iteration; three warm up and three count (${DEFAULT-VALUE}).")
    Duration duration;

    @Option(names = "--csv", paramLabel = "FILE", description = "Also write the results to this file.")
    @Nullable
    Path csv;

    @Override
    public Integer call() throws IOException {
        for (String name : names) {
            if (!Benchmarks.names().contains(name)) {
                throw new ParameterException(spec.commandLine(), "no benchmark is called '" + name + "'");
            }
        }
        List<Row> rows = new ArrayList<>();
        save(rows); // a file that cannot be written should fail now
        for (String name : names.isEmpty() ? Benchmarks.names() : names) {
            List<Row> results =
                    Benchmarks.run(name, duration, spec.commandLine().getErr());
            rows.addAll(results);
            save(rows);
            spec.commandLine().getOut().printf("%s", Tables.text(results));
        }
        return ExitCode.OK;
    }

    private void save(List<Row> rows) throws IOException {
        if (csv != null) {
            Csv.write(rows, csv);
        }
    }
}
