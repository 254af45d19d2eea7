package io.github.fairsync.stress;

import io.github.fairsync.stress.report.Csv;
import io.github.fairsync.stress.report.Row;
import io.github.fairsync.stress.report.SimulatedResults;
import io.github.fairsync.stress.simulation.Costs;
import io.github.fairsync.stress.simulation.Model;
import io.github.fairsync.stress.simulation.Probes;
import io.github.fairsync.stress.simulation.Scene;
import io.github.fairsync.stress.simulation.Simulation;
import io.github.fairsync.stress.simulation.Validation;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
        name = "simulate",
        description = "Runs the paced workload on a model of a machine with many cores.",
        showDefaultValues = true,
        sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class SimulateCommand implements Callable<Integer> {
    private static final Duration LONGEST = Duration.ofHours(1);

    @Spec
    CommandSpec spec;

    @Option(
            names = {"-s", "--subjects"},
            split = ",",
            paramLabel = "NAME",
            defaultValue = "FairQueue,FairLock",
            description = "Which classes to run, beside their peers.")
    List<String> subjects;

    @Option(names = "--cores", split = ",", paramLabel = "N", defaultValue = "8,32,128", description = "Core counts.")
    List<Integer> cores;

    @Option(
            names = "--per-core",
            split = ",",
            paramLabel = "N",
            defaultValue = "1,2,8",
            description = "Threads a core.")
    List<Integer> perCore;

    @Option(
            names = "--work",
            split = ",",
            paramLabel = "TIME",
            defaultValue = "0.1,0.7,2,5,20,200",
            converter = FineDurationConverter.class,
            description = "Work between calls: 0.7,20 (microseconds) or 700ns,1ms.")
    List<Duration> work;

    @Option(
            names = {"-d", "--duration"},
            paramLabel = "TIME",
            defaultValue = "300ms",
            description = "The simulated time that is measured.")
    Duration duration;

    @Option(
            names = "--seed",
            paramLabel = "N",
            defaultValue = "1",
            description = "The same seed gives the same result.")
    long seed;

    @Option(
            names = "--max-pause",
            paramLabel = "TIME",
            converter = FineDurationConverter.class,
            description = "The limit on a pause, such as 50ms, in place of the library's default.")
    @Nullable
    Duration maxPause;

    @Option(names = "--costs", paramLabel = "NAME=N,...", description = "Costs to use in place of the built-in ones.")
    @Nullable
    String costs;

    @Option(names = "--measure-costs", description = "Only measure this machine's costs, and print them for --costs.")
    boolean measureCosts;

    @Option(
            names = "--against",
            split = ",",
            paramLabel = "FILE",
            description =
                    "Only simulate the points that compare saved in these files, and set the speeds side by side.")
    @Nullable
    List<Path> against;

    @Option(names = "--csv", paramLabel = "FILE", description = "Also save the results.")
    @Nullable
    Path csv;

    @Option(names = "--chart", paramLabel = "FILE", description = "Also draw a PNG chart.")
    @Nullable
    Path chart;

    @Override
    public Integer call() throws IOException, InterruptedException {
        PrintWriter out = spec.commandLine().getOut();
        try {
            if ((measureCosts || against != null) && (csv != null || chart != null)) {
                throw new IllegalArgumentException("--csv and --chart go with neither --measure-costs nor --against");
            }
            out.printf("%s", measureCosts ? Probes.measure() + System.lineSeparator() : simulate());
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
        return ExitCode.OK;
    }

    private String simulate() throws IOException {
        if (duration.isZero() || duration.compareTo(LONGEST) > 0) {
            throw new IllegalArgumentException("the duration must be above zero and at most an hour");
        }
        Costs chosen = costs == null ? Costs.REFERENCE : Costs.parse(costs);
        Simulation simulation = new Simulation(chosen, seed, duration.toNanos());
        String results = against == null ? sweep(simulation) : Validation.against(read(against), simulation);
        return String.format("Simulated with seed %d and the costs %s%n%n%s", seed, chosen, results);
    }

    private static List<Row> read(List<Path> files) throws IOException {
        List<Row> rows = new ArrayList<>();
        for (Path file : files) {
            rows.addAll(Csv.read(file));
        }
        return rows;
    }

    private String sweep(Simulation simulation) throws IOException {
        List<Model> models =
                subjects.stream().distinct().map(SimulateCommand::model).toList();
        List<Scene> scenes = scenes();
        checkWritable(csv);
        checkWritable(chart);
        List<Row> rows = new ArrayList<>();
        for (Model ours : models) {
            for (Scene scene : scenes) {
                ours.family().forEach(model -> rows.add(simulation.run(model, scene)));
                spec.commandLine().getErr().printf(".");
            }
        }
        spec.commandLine().getErr().println();
        if (csv != null) {
            Csv.write(rows, csv);
        }
        if (chart != null) {
            SimulatedResults.draw(rows, chart);
        }
        return SimulatedResults.text(rows);
    }

    private static Model model(String name) {
        return Stream.of(Model.values())
                .filter(model -> model.isOurs() && model.toString().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("'" + name + "' is neither FairQueue nor FairLock"));
    }

    private List<Scene> scenes() {
        long limit = maxPause == null ? Scene.USUAL_PAUSE : maxPause.toNanos();
        List<Scene> scenes = new ArrayList<>();
        for (int coreCount : cores) {
            for (int each : perCore) {
                int threads = (int) Math.max(0, Math.min((long) coreCount * each, Integer.MAX_VALUE));
                work.forEach(time -> scenes.add(new Scene(coreCount, threads, time.toNanos(), limit)));
            }
        }
        return scenes;
    }

    /** Fails before the runs, and keeps what an earlier one wrote. */
    private static void checkWritable(@Nullable Path file) throws IOException {
        if (file != null) {
            Files.write(file, new byte[0], StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        }
    }
}
