package io.github.fairsync.stress;

import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.stress.compare.Comparison;
import io.github.fairsync.stress.compare.Contest;
import io.github.fairsync.stress.compare.Environment;
import io.github.fairsync.stress.compare.Selection;
import io.github.fairsync.stress.compare.Timing;
import io.github.fairsync.stress.process.Jvm;
import io.github.fairsync.stress.report.Metric;
import io.github.fairsync.stress.report.Table;
import io.github.fairsync.stress.report.Tables;
import io.github.fairsync.stress.workloads.Knob;
import io.github.fairsync.stress.workloads.StalledOffer;
import io.github.fairsync.stress.workloads.Workload;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "demo", description = "Shows the guarantee and its price in about half a minute.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class DemoCommand implements Callable<Integer> {
    private static final Duration STALL = Duration.ofMillis(200);
    private static final Set<Metric> OF_TASKS = EnumSet.of(Metric.SPEED, Metric.P50, Metric.P99);

    private static final List<Scene> SCENES = List.of(
            new Scene("""
                    A server has 64 workers and is at half load. Each request uses two locks, a queue and a map.
                    The times run from a request's arrival to its completion, and p50 is their median.""", Selection.of(Workload.SERVER, List.of(), List.of("64"), Map.of()), OF_TASKS),
            new Scene(
                    """
                    64 threads offer and poll, with 2 us of work between calls.
                    Share is the slowest thread's calls over the fastest's.""",
                    Selection.of(
                            Workload.PACED, List.of("FairQueue"), List.of("64"), Map.of(Knob.WORK, List.of(2_000L))),
                    EnumSet.of(Metric.SPEED, Metric.SHARE, Metric.WORST)),
            new Scene(
                    """
                    One tenant keeps 10,000 tasks of 10 us queued in a pool, and 8 send one every millisecond.
                    The times are theirs, from submit to start. The peer is a first-in-first-out pool.""",
                    Selection.of(
                            Workload.TENANTS,
                            List.of("FairExecutors-keyed"),
                            List.of("8x16"),
                            Map.of(
                                    Knob.WORK,
                                    List.of(10_000L),
                                    Knob.SLEEP,
                                    List.of(0L),
                                    Knob.BACKLOG,
                                    List.of(10_000L))),
                    OF_TASKS),
            new Scene(
                    """
                    Two tenants keep a pool of 8 busy, one with tasks of 1 ms and the other with tasks of 20 ms.
                    Each is due half of the workers' time. The error is how far the worse off is from that.""",
                    Selection.of(
                            Workload.COSTS,
                            List.of("FairExecutors-keyed"),
                            List.of("2"),
                            Map.of(Knob.WEIGHT, List.of(1L))),
                    EnumSet.of(Metric.SPEED, Metric.SHARE_ERROR)));

    @Spec
    CommandSpec spec;

    @Option(
            names = {"-d", "--duration"},
            defaultValue = "700ms",
            paramLabel = "TIME",
            description = "How long each measurement lasts (${DEFAULT-VALUE}).")
    Duration duration;

    @Override
    public Integer call() throws IOException, InterruptedException {
        PrintWriter out = spec.commandLine().getOut();
        introduce(
                out,
                1,
                "One thread stalls for " + STALL.toMillis()
                        + " ms in the middle of an offer. How often does a rival overtake it?");
        Table stalls = new Table(List.of("queue", "bound", "overtaken"));
        stalls.add(List.of("ConcurrentLinkedQueue, no ring", "none", overtaken(queue -> queue)));
        for (Fairness fairness : List.of(Fairness.strict(), Fairness.bypass(256))) {
            stalls.add(List.of(
                    "the same in a FairQueue, " + fairness,
                    Integer.toString(fairness.bound()),
                    overtaken(queue -> FairQueue.wrap(queue, fairness))));
        }
        out.println(stalls.text());

        Comparison comparison = new Comparison(Environment.here(), new Timing(null, duration, true, 1), out);
        int number = 2;
        for (Scene scene : SCENES) {
            introduce(out, number++, scene.text());
            for (Contest contest : scene.selection().contests(Jvm.current(), out::println)) {
                comparison.run(contest, (rows, run, runs) -> out.printf("%s", Tables.text(rows, scene.columns())));
            }
        }

        out.println("'vs peer' is the ratio to the JDK's usual class, and 'vs fair' to its fair one.");
        out.println("These are single runs. For medians: java -jar stress/target/stress.jar compare --help");
        return comparison.hasFailures() ? ExitCode.SOFTWARE : ExitCode.OK;
    }

    private static void introduce(PrintWriter out, int number, String text) {
        String lines = text.replace("\n", System.lineSeparator() + "      ");
        out.printf("[%d/%d] %s%n%n", number, SCENES.size() + 1, lines);
    }

    private static String overtaken(UnaryOperator<Queue<Object>> wrapper) throws InterruptedException {
        return String.format(Locale.ROOT, "%,d", StalledOffer.overtakings(wrapper, STALL));
    }

    /** A measurement, with the words that introduce it and the figures that its table shows. */
    private record Scene(String text, Selection selection, Set<Metric> columns) {}
}
