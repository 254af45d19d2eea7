package io.github.fairsync.stress;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.time.Duration;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The entry point. It exits with 0 on success, 1 if a run fails, and 2 if the command line is wrong. */
@Command(
        name = "stress",
        description = "Measures and checks fairsync's classes on this machine.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            DemoCommand.class,
            CompareCommand.class,
            BenchCommand.class,
            ReportCommand.class,
            SoakCommand.class,
            RacesCommand.class,
            CheckCommand.class,
            SimulateCommand.class,
        })
public final class Main {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    private Main() {}

    public static void main(String[] args) {
        System.setProperty("java.awt.headless", "true");
        System.exit(commandLine().execute(args));
    }

    static CommandLine commandLine() {
        return new CommandLine(new Main())
                .registerConverter(Duration.class, new DurationConverter())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpWidth(100)
                .setParameterExceptionHandler((wrong, args) -> reportUsage(wrong))
                .setExecutionExceptionHandler(Main::reportFailure);
    }

    private static int reportUsage(ParameterException wrong) {
        String command = wrong.getCommandLine().getCommandSpec().qualifiedName();
        String message = String.valueOf(wrong.getMessage()).replaceAll("\\R", " ");
        wrong.getCommandLine().getErr().printf("%s: %s (see %s --help)%n", command, message, command);
        return ExitCode.USAGE;
    }

    /** A file or a process that fails is the user's to mend. Anything else is a bug, and keeps its stack trace. */
    private static int reportFailure(Exception failure, CommandLine command, ParseResult parsed) throws Exception {
        if (!(failure instanceof IOException)) {
            throw failure;
        }
        // The message of a FileSystemException may be no more than a path.
        String message = failure instanceof FileSystemException ? failure.toString() : failure.getMessage();
        command.getErr().printf("%s: %s%n", command.getCommandSpec().qualifiedName(), message);
        return ExitCode.SOFTWARE;
    }
}
