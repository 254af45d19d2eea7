package io.github.fairsync.stress;

import io.github.fairsync.stress.compare.Selection;
import io.github.fairsync.stress.workloads.Knob;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The options of {@code compare} that choose workloads, subjects and points. */
final class PointOptions {
    private static final Duration LONGEST_WORK = Duration.ofSeconds(1);

    @Option(
            names = {"-w", "--workload"},
            split = ",",
            paramLabel = "NAME",
            description = "Which workloads to run; see --list.")
    List<String> workloads = new ArrayList<>();

    @Option(
            names = {"-s", "--subjects"},
            split = ",",
            paramLabel = "NAME",
            description = "Which subjects to run, beside their peers; * matches any text.")
    List<String> subjects = new ArrayList<>();

    @Option(names = "--no-peers", description = "Run only the subjects named.")
    boolean noPeers;

    @Option(
            names = {"-t", "--threads"},
            split = ",",
            paramLabel = "N",
            description = "Thread counts. For handoff, producers by consumers, such as 32x4; there 8 means 4x4."
                    + " For bursts, submitters by workers, and for tenants, quiet tenants by workers."
                    + " For costs and overload, tenants by workers."
                    + " For server, the workers; the rest is as at the usual point with the nearest count.")
    List<String> threads = new ArrayList<>();

    @Option(names = "--keys", split = ",", paramLabel = "N", description = "Key counts for the map and set workloads.")
    List<Integer> keys = new ArrayList<>();

    @Option(
            names = "--work",
            split = ",",
            paramLabel = "TIME",
            converter = FineDurationConverter.class,
            description =
                    "Work between calls in a paced workload, or in all of a pool's task or of a request to server:"
                            + " 0.7,20 (microseconds) or 700ns,1ms.")
    List<Duration> work = new ArrayList<>();

    @Option(
            names = "--inside",
            split = ",",
            paramLabel = "TIME",
            converter = FineDurationConverter.class,
            description = "Work while a lock or a permit is held in a paced workload, or the sleep of connections.")
    List<Duration> inside = new ArrayList<>();

    @Option(
            names = "--permits",
            split = ",",
            paramLabel = "N",
            description = "Permits, for connections and keyed-permits.")
    List<Long> permits = new ArrayList<>();

    @Option(names = "--burst", split = ",", paramLabel = "N", description = "Tasks in a burst, for bursts and server.")
    List<Long> burst = new ArrayList<>();

    @Option(
            names = "--sleep",
            split = ",",
            paramLabel = "TIME",
            converter = FineDurationConverter.class,
            description =
                    "How long a task or a thread sleeps, for tenants, occasional, costs, overload and keyed-permits.")
    List<Duration> sleep = new ArrayList<>();

    @Option(
            names = "--backlog",
            split = ",",
            paramLabel = "N",
            description = "Tasks that the flooder keeps outstanding, for tenants. Over HTTP each takes a connection.")
    List<Long> backlog = new ArrayList<>();

    @Option(names = "--writes", split = ",", paramLabel = "PERCENT", description = "Calls that write, for readers.")
    List<Long> writes = new ArrayList<>();

    @Option(
            names = "--calls",
            split = ",",
            paramLabel = "N",
            description = "Calls in a request, for server and several.")
    List<Long> calls = new ArrayList<>();

    @Option(
            names = "--load",
            split = ",",
            paramLabel = "PERCENT",
            description =
                    "The part of all cores that the requests' work needs, for server, or of all workers, for overload.")
    List<Long> load = new ArrayList<>();

    @Option(
            names = "--slow",
            split = ",",
            paramLabel = "TIME",
            converter = FineDurationConverter.class,
            description = "How long a slow tenant's task sleeps, for costs.")
    List<Duration> slow = new ArrayList<>();

    @Option(names = "--weight", split = ",", paramLabel = "N", description = "A quick tenant's weight, for costs.")
    List<Long> weight = new ArrayList<>();

    /** Returns what was asked for, or throws IllegalArgumentException if a value is out of range. */
    Selection selection() {
        Map<Knob, List<Long>> knobs = new EnumMap<>(Knob.class);
        knobs.put(Knob.WORK, nanos(Knob.WORK, work));
        knobs.put(Knob.INSIDE, nanos(Knob.INSIDE, inside));
        knobs.put(Knob.PERMITS, within(Knob.PERMITS, permits, 1, 1_000_000));
        knobs.put(Knob.BURST, within(Knob.BURST, burst, 1, 1_000_000));
        knobs.put(Knob.SLEEP, nanos(Knob.SLEEP, sleep));
        knobs.put(Knob.BACKLOG, within(Knob.BACKLOG, backlog, 1, 1_000_000));
        knobs.put(Knob.WRITES, within(Knob.WRITES, writes, 0, 100));
        knobs.put(Knob.CALLS, within(Knob.CALLS, calls, 1, 10_000));
        knobs.put(Knob.LOAD, within(Knob.LOAD, load, 1, 1_000));
        knobs.put(Knob.SLOW, nanos(Knob.SLOW, slow));
        knobs.put(Knob.WEIGHT, within(Knob.WEIGHT, weight, 1, 1_000));
        knobs.values().removeIf(List::isEmpty);
        return new Selection(workloads, subjects, !noPeers, threads, keys, knobs);
    }

    private static List<Long> nanos(Knob knob, List<Duration> times) {
        if (times.stream().anyMatch(time -> time.compareTo(LONGEST_WORK) > 0)) {
            throw new IllegalArgumentException(knob.option() + " must be at most a second");
        }
        return times.stream().map(Duration::toNanos).toList();
    }

    private static List<Long> within(Knob knob, List<Long> values, long least, long most) {
        if (values.stream().anyMatch(value -> value < least || value > most)) {
            throw new IllegalArgumentException(knob.option() + " must be from " + least + " to " + most);
        }
        return values;
    }
}
