package io.github.fairsync.stress;

import io.github.fairsync.stress.soak.Soak;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
        name = "soak",
        sortOptions = false,
        description = {
            "Drives every class with mixed operations, interrupts, time-outs and threads that come and go.",
            "Fails with the seed and a thread dump if anything is lost, duplicated or reordered, if the heap grows,"
                    + " or if a thread stalls."
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class SoakCommand implements Callable<Integer> {
    private static final int MINUTES_IN_A_YEAR = 525_600;

    @Spec
    CommandSpec spec;

    @Option(
            names = "--minutes",
            defaultValue = "1",
            paramLabel = "N",
            description = "How long to run, which may be a fraction (${DEFAULT-VALUE}). Every class gets a round.")
    double minutes;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Repeats the threads' choices, though not their interleaving (random).")
    long seed = ThreadLocalRandom.current().nextLong(Long.MAX_VALUE);

    @Option(
            names = "--only",
            defaultValue = ".*",
            paramLabel = "FILTER",
            description = "A regular expression to find in the names of the classes to drive (all).")
    Pattern only;

    @Option(
            names = "--patience",
            defaultValue = "20s",
            paramLabel = "TIME",
            description = "How long a thread may go without progress (${DEFAULT-VALUE}).")
    Duration patience;

    @Override
    public Integer call() throws InterruptedException {
        if (!(minutes > 0 && minutes <= MINUTES_IN_A_YEAR)) {
            throw new ParameterException(
                    spec.commandLine(), "--minutes must be above 0 and at most a year, but is " + minutes);
        }
        Soak soak;
        try {
            soak = Soak.of(only, seed, patience, spec.commandLine().getOut());
        } catch (IllegalArgumentException wrong) {
            throw new ParameterException(spec.commandLine(), wrong.getMessage(), wrong);
        }
        return soak.run(Duration.ofMillis((long) (minutes * 60_000))) ? ExitCode.OK : ExitCode.SOFTWARE;
    }
}
