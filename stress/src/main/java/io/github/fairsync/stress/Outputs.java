package io.github.fairsync.stress;

import io.github.fairsync.stress.report.Charts;
import io.github.fairsync.stress.report.Page;
import io.github.fairsync.stress.report.Row;
import io.github.fairsync.stress.workloads.Workload;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options with which {@code compare} and {@code report} turn results into charts and a page. */
final class Outputs {
    @Option(names = "--charts", paramLabel = "DIR", description = "Also draw PNG charts in this directory.")
    @Nullable
    Path charts;

    @Option(
            names = "--html",
            paramLabel = "FILE",
            description = "Also write one self-contained page, with the charts, the tables and the hardware.")
    @Nullable
    Path html;

    /** Fails now, rather than after the measuring, if something cannot be written. An earlier page is kept. */
    void prepare() throws IOException {
        if (charts != null) {
            Files.createDirectories(charts);
        }
        if (html != null) {
            Files.write(html, new byte[0], StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        }
    }

    void write(List<Row> rows, PrintWriter progress) throws IOException {
        if (charts != null) {
            Charts.draw(rows, charts).forEach(file -> progress.println("drew " + file));
        }
        if (html != null) {
            Page.write(
                    rows,
                    Stream.of(Workload.values()).collect(Collectors.toMap(Workload::toString, Workload::description)),
                    html);
            progress.println("wrote " + html);
        }
    }
}
