package io.github.fairsync.stress;

import io.github.fairsync.stress.check.Report;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "check",
        description = {
            "Checks the classic algorithms against their papers' claims.",
            "Searches the schedules of the shipped code, and fails if a claim does not hold."
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class CheckCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Parameters(
            arity = "0..1",
            defaultValue = ".*",
            paramLabel = "FILTER",
            description = "A regular expression to find in the algorithms' names, in any case (all).")
    Pattern filter;

    @Override
    public Integer call() {
        Report report = new Report(
                Pattern.compile(filter.pattern(), Pattern.CASE_INSENSITIVE).asPredicate());
        if (report.isEmpty()) {
            throw new ParameterException(spec.commandLine(), "no algorithm matches '" + filter + "'");
        }
        return report.run(spec.commandLine().getOut()) ? ExitCode.OK : ExitCode.SOFTWARE;
    }
}
