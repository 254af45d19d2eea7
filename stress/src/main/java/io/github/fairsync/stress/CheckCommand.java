package io.github.fairsync.stress;

import io.github.fairsync.stress.check.Catalogue;
import io.github.fairsync.stress.check.Report;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "check",
        description = {
            "Checks the classic algorithms against their papers' claims.",
            "Searches the schedules of the shipped code. If a claim does not hold, prints the shortest schedule that"
                    + " refutes it, and fails."
        },
        footer = {
            "",
            "Examples:",
            "  stress check bakery",
            "  stress check Consensus --threads 4",
            "  stress check LockOne"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class CheckCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Parameters(
            paramLabel = "NAME",
            description =
                    "An algorithm's name as it is printed, or else a regular expression to find in the names, in any case (all).")
    List<String> names = new ArrayList<>();

    @Option(
            names = {"-t", "--threads"},
            split = ",",
            paramLabel = "N",
            description = "Numbers of threads, from 2 to " + Catalogue.MOST_THREADS
                    + " (2,3). With more than 3, many searches are too large.")
    List<Integer> threads = new ArrayList<>();

    @Option(names = "--list", description = "Print the names, and check nothing.")
    boolean list;

    @Override
    public Integer call() {
        PrintWriter out = spec.commandLine().getOut();
        Report report;
        try {
            Catalogue catalogue = new Catalogue(threads);
            if (list) {
                catalogue.list(out);
                return ExitCode.OK;
            }
            report = catalogue.select(names);
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage());
        }
        return report.run(out) ? ExitCode.OK : ExitCode.SOFTWARE;
    }
}
