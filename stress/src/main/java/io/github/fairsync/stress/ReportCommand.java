package io.github.fairsync.stress;

import io.github.fairsync.stress.report.Csv;
import io.github.fairsync.stress.report.Row;
import io.github.fairsync.stress.report.Tables;
import java.io.IOException;
import java.nio.file.Path;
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
            description = "What compare or bench saved. A row replaces an earlier one for its subject and setting.")
    List<Path> files;

    @Mixin
    Outputs outputs;

    @Override
    public Integer call() throws IOException {
        Map<List<Object>, Row> latest = new LinkedHashMap<>();
        for (Path file : files) {
            Csv.read(file).forEach(row -> latest.put(List.of(row.setting(), row.subject()), row));
        }
        List<Row> rows = List.copyOf(latest.values());
        if (rows.isEmpty()) {
            throw new IOException("there are no results in " + files);
        }
        spec.commandLine().getOut().printf("%s", Tables.markdown(rows));
        outputs.write(rows, spec.commandLine().getErr());
        return ExitCode.OK;
    }
}
