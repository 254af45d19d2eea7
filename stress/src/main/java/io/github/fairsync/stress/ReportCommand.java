package io.github.fairsync.stress;

import io.github.fairsync.stress.report.Csv;
import io.github.fairsync.stress.report.Row;
import io.github.fairsync.stress.report.Tables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "report",
        description = "Prints Markdown tables from saved CSV files, and makes charts or a page of them.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class ReportCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "What compare or bench saved. A row replaces an earlier one for its subject and setting."
                    + " Its ratios are to the peers in its own file.")
    List<Path> files;

    @Mixin
    Outputs outputs;

    @Override
    public Integer call() throws IOException {
        List<Row> all = new ArrayList<>();
        for (Path file : files) {
            List<Row> series = latest(Csv.read(file));
            series.forEach(row -> all.add(row.inSeries(series)));
        }
        List<Row> rows = latest(all);
        if (rows.isEmpty()) {
            throw new IOException("there are no results in " + files);
        }
        spec.commandLine().getOut().printf("%s", Tables.markdown(rows));
        outputs.write(rows, spec.commandLine().getErr());
        return ExitCode.OK;
    }

    private static List<Row> latest(List<Row> rows) {
        Map<List<Object>, Row> latest = new LinkedHashMap<>();
        rows.forEach(row -> latest.put(List.of(row.setting(), row.subject()), row));
        return List.copyOf(latest.values());
    }
}
