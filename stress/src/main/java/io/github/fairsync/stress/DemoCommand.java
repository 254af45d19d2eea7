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
    private static final Set<Metric> COLUMNS =
            EnumSet.of(Metric.SPEED, Metric.SHARE, Metric.WORST, Metric.SLOW_UPDATES, Metric.ATTEMPTS);

    private static final Map<Knob, List<Long>> PACES = Map.of(Knob.WORK, List.of(100L, 20_000L));

    private static final Selection FLOOD = new Selection(
            List.of("tenants"),
            List.of("FairExecutors-keyed"),
            true,
            List.of("8x16"),
            List.of(),
            Map.of(Knob.WORK, List.of(10_000L), Knob.SLEEP, List.of(0L), Knob.BACKLOG, List.of(10_000L)));

    @Spec
    CommandSpec spec;

    @Option(
            names = {"-d", "--duration"},
            defaultValue = "700ms",
            paramLabel = "TIME",
            description = "How long each stall and each measurement lasts (${DEFAULT-VALUE}).")
    Duration duration;

    @Override
    public Integer call() throws IOException, InterruptedException {
        PrintWriter out = spec.commandLine().getOut();
        out.printf(
                "[1/5] One thread stalls for %d ms in the middle of an offer. How often does a rival overtake it?%n%n",
                duration.toMillis());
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
        out.println(
                "[2/5] 64 threads offer and poll, at a fast pace (0.1 us of work between calls) and a slow one (20 us).");
        out.printf("      Share is the slowest thread's calls over the fastest's.%n%n");
        show(comparison, "paced", PACES, "FairQueue");
        out.printf("[3/5] 64 threads take one lock, at the same two paces.%n%n");
        show(comparison, "paced", PACES, "FairLock");
        out.printf("[4/5] A thread with a slow update function races a quick one. How often must it try?%n%n");
        show(comparison, "slow-updater", Map.of(), "FairReference", "FairMap");
        out.println("[5/5] One tenant keeps 10,000 tasks of 10 us queued in a pool, and 8 send one every millisecond.");
        out.printf("      The times are theirs, from submit to start. The peer is a first-in-first-out pool.%n%n");
        show(comparison, FLOOD, EnumSet.of(Metric.SPEED, Metric.P50, Metric.P99));

        out.println("'vs peer' is the ratio to the JDK's usual class, and 'vs fair' to its fair one.");
        out.println("These are single runs. For medians: java -jar stress/target/stress.jar compare --help");
        return comparison.hasFailures() ? ExitCode.SOFTWARE : ExitCode.OK;
    }

    private String overtaken(UnaryOperator<Queue<Object>> wrapper) throws InterruptedException {
        return String.format(Locale.ROOT, "%,d", StalledOffer.overtakings(wrapper, duration));
    }

    private void show(Comparison comparison, String workload, Map<Knob, List<Long>> knobs, String... subjects)
            throws IOException, InterruptedException {
        Selection selection =
                new Selection(List.of(workload), List.of(subjects), true, List.of("64"), List.of(), knobs);
        show(comparison, selection, COLUMNS);
    }

    private void show(Comparison comparison, Selection selection, Set<Metric> columns)
            throws IOException, InterruptedException {
        PrintWriter out = spec.commandLine().getOut();
        for (Contest contest : selection.contests(Jvm.current(), out::println)) {
            comparison.run(contest, (rows, run, runs) -> out.printf("%s", Tables.text(rows, columns)));
        }
    }
}
