package io.github.fairsync.stress;

import io.github.fairsync.stress.process.Jvm;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.openjdk.jcstress.infra.Status;
import org.openjdk.jcstress.infra.collectors.DiskReadCollector;
import org.openjdk.jcstress.infra.collectors.TestResult;
import org.openjdk.jcstress.infra.runners.TestList;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs jcstress and grades its result file, because jcstress itself exits with 0 when it skips a test. */
@Command(
        name = "races",
        description = {"Runs the jcstress tests.", "Fails if a test fails, errs or is skipped, or if none ran."})
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class RacesCommand implements Callable<Integer> {
    private static final String PACKAGE = "io.github.fairsync.stress.races.";

    @Spec
    CommandSpec spec;

    @Parameters(
            arity = "0..1",
            defaultValue = ".*",
            paramLabel = "FILTER",
            description = "A regular expression to find in the tests' names (all).")
    Pattern filter;

    @Option(
            names = {"-d", "--duration"},
            defaultValue = "2s",
            paramLabel = "TIME",
            description = "How long each JVM runs its test (${DEFAULT-VALUE}).")
    Duration duration;

    @Override
    public Integer call() throws IOException, InterruptedException, ClassNotFoundException {
        List<String> tests = TestList.tests().stream()
                .filter(test -> filter.matcher(shortName(test)).find())
                .sorted()
                .toList();
        if (tests.isEmpty()) {
            spec.commandLine().getErr().println("stress races: no test matches '" + filter + "'");
            return ExitCode.SOFTWARE;
        }
        Path directory = Files.createTempDirectory("fairsync-races");
        int exitCode = runJcstress(tests, directory);
        List<TestResult> results = readResults(directory);

        PrintWriter out = spec.commandLine().getOut();
        int passed = 0;
        for (String test : tests) {
            List<TestResult> own = results.stream()
                    .filter(result -> result.getName().equals(test))
                    .toList();
            Verdict verdict = Verdict.of(own);
            long samples = own.stream().mapToLong(TestResult::getTotalCount).sum();
            out.printf("%-7s %,13d samples  %s%n", verdict, samples, shortName(test));
            passed += verdict == Verdict.PASSED ? 1 : 0;
        }
        out.printf("%d of %d passed. The full report is in %s%n", passed, tests.size(), directory.resolve("results"));
        return passed == tests.size() && exitCode == 0 ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    private int runJcstress(List<String> tests, Path directory) throws IOException, InterruptedException {
        String names = tests.stream().map(Pattern::quote).collect(Collectors.joining("|", "^(", ")$"));
        List<String> arguments = new ArrayList<>(List.of("-m", "quick", "-sc", "false", "-af", "NONE", "-t", names));
        arguments.addAll(List.of("-iters", "5", "-time", Long.toString(Math.max(1, duration.toMillis() / 5))));
        // Naming any argument replaces jcstress's range of compilers with the default one. On Java 17 it still runs
        // that twice, with biased locking and without.
        arguments.addAll(List.of("-jvmArgs", Jvm.OPENS_FOR_AGRONA));
        return new ProcessBuilder(Jvm.current().command(List.of(), org.openjdk.jcstress.Main.class, arguments))
                .directory(directory.toFile())
                .inheritIO()
                .start()
                .waitFor();
    }

    private static List<TestResult> readResults(Path directory) throws IOException, ClassNotFoundException {
        List<TestResult> results = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(directory, "jcstress-results-*")) {
            for (Path file : files) {
                DiskReadCollector reader = new DiskReadCollector(file.toString(), results::add);
                try {
                    reader.dump();
                } finally {
                    reader.close();
                }
            }
        }
        return results;
    }

    private static String shortName(String test) {
        return test.replace(PACKAGE, "");
    }

    enum Verdict {
        PASSED,
        FAILED,
        ERROR,
        SKIPPED;

        /** Grades one test by the results of all its JVMs. */
        static Verdict of(List<TestResult> results) {
            if (results.stream().anyMatch(result -> result.status() != Status.NORMAL)) {
                return ERROR;
            }
            if (results.stream().allMatch(result -> result.getTotalCount() == 0)) {
                return SKIPPED;
            }
            return results.stream().allMatch(result -> result.grading().isPassed) ? PASSED : FAILED;
        }
    }
}
