package io.github.fairsync.stress.workloads;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The points at which the workloads with a calibrated pace are measured. */
final class Points {
    /** The rate of arrivals follows from a request's length, and one thread has to send them all. */
    private static final long LEAST_REQUEST = 10_000;

    private Points() {}

    /** Returns the usual points, with whatever the user asked for in place of the usual values. */
    static List<Shape> of(Workload workload, List<Shape> askedThreads, Map<Knob, List<Long>> askedKnobs) {
        List<Shape> points = usual(workload);
        if (!askedThreads.isEmpty()) {
            List<Shape> usual = points;
            points = askedThreads.stream()
                    .filter(count -> count.consumers() == 0 || workload.usesPools())
                    .flatMap(count ->
                            startingPoints(workload, usual, count).stream().map(point -> withThreads(point, count)))
                    .toList();
        }
        for (Knob knob : Knob.values()) {
            List<Long> values = askedKnobs.getOrDefault(knob, List.of());
            if (!values.isEmpty() && usual(workload).get(0).knobs().containsKey(knob)) {
                points = vary(
                        points, knob, values.stream().mapToLong(Long::longValue).toArray());
            }
        }
        if (workload == Workload.SERVER || workload == Workload.OVERLOAD) {
            Knob length = workload == Workload.SERVER ? Knob.WORK : Knob.SLEEP;
            if (points.stream().anyMatch(point -> point.get(length) < LEAST_REQUEST)) {
                throw new IllegalArgumentException(length.option() + " must be at least 10 us for " + workload);
            }
        }
        return points.stream().distinct().toList();
    }

    /** The server's points differ in everything, so a number of workers stands for the point that is nearest to it. */
    private static List<Shape> startingPoints(Workload workload, List<Shape> usual, Shape count) {
        if (workload != Workload.SERVER) {
            return usual;
        }
        return List.of(
                Collections.min(usual, Comparator.comparingInt(point -> Math.abs(point.threads() - count.threads()))));
    }

    /** Returns points that between them take the paths that a JVM's later points will, for its compiler to see. */
    static List<Shape> forWarmUp(Workload workload, Shape first) {
        if (workload == Workload.TENANTS) {
            // A long backlog would keep the workers busy through the rests, which are for the compiler.
            return List.of(first.with(Knob.BACKLOG, Math.min(first.get(Knob.BACKLOG), 200)));
        }
        if (workload.usesPools() || workload == Workload.CONNECTIONS) {
            return List.of(first);
        }
        if (workload == Workload.SERVER) {
            Shape brief = first.with(Knob.WORK, 20_000).with(Knob.CALLS, 40).with(Knob.LOAD, 30);
            return List.of(brief.withThreads(2, 0), brief.withThreads(16, 0));
        }
        Shape quick = first.with(Knob.WORK, 100)
                .with(Knob.WRITES, 10)
                .with(Knob.MONITOR, 0)
                .with(Knob.SLEEP, 0);
        if (workload.isProgram()) {
            return List.of(quick.withThreads(2, 0), first);
        }
        int crowd = workload == Workload.REQUESTS ? 200 : 16;
        return List.of(
                quick.withThreads(2, 0),
                quick.withThreads(crowd, 0).with(Knob.WORK, 5_000).with(Knob.MONITOR, 1),
                quick.withThreads(crowd, 0));
    }

    private static List<Shape> usual(Workload workload) {
        return switch (workload) {
            case PACED -> vary(threads(2, 8, 16, 64, 256), Knob.WORK, 100, 700, 2_000, 5_000, 20_000, 200_000);
            case QUIET -> vary(vary(threads(64), Knob.MONITOR, 0, 1), Knob.WORK, 100, 2_000, 20_000);
            case CONNECTIONS -> List.of(connections(200, 10, 200_000), connections(64, 32, 50_000));
            case REQUESTS -> vary(threads(200, 1_000, 10_000), Knob.WORK, 200);
            case BURSTS -> List.of(bursts(16, 2, 2_000, 300), bursts(64, 4, 500, 1_000), bursts(200, 8, 100, 5_000));
            // Eight tasks a millisecond that each worked for as long would need eight cores, so the long tasks sleep.
            case TENANTS -> List.of(tenants(16, 10_000, 0, 10_000), tenants(32, 0, 1_000_000, 5_000));
            case TENANTS_HTTP -> List.of(tenants(16, 0, 1_000_000, 2_000));
            case READERS -> {
                List<Shape> readers = vary(vary(threads(8, 32, 64), Knob.WORK, 200), Knob.INSIDE, 200, 2_000);
                yield vary(readers, Knob.WRITES, 0, 1, 10, 50);
            }
            case OCCASIONAL -> List.of(point(200, 20_000).with(Knob.INSIDE, 0).with(Knob.SLEEP, 7_000_000));
            case COSTS -> vary(List.of(costs(2), costs(50)), Knob.WEIGHT, 1, 3);
            case OVERLOAD ->
                List.of(new Shape(4, 4, 0).with(Knob.SLEEP, 10_000_000).with(Knob.LOAD, 200));
            case KEYED_PERMITS ->
                List.of(new Shape(200, 0, 0).with(Knob.PERMITS, 8).with(Knob.SLEEP, 10_000_000));
            case SERVER -> List.of(server(64, 50, 200_000, 40, 16), server(200, 70, 1_000_000, 200, 8));
            case SEVERAL -> List.of(point(48, 2_000).with(Knob.CALLS, 20));
            case STRIPES -> List.of(point(48, 2_000).with(Knob.INSIDE, 300));
            case NESTED -> List.of(point(48, 2_000));
            case FUNNEL -> List.of(point(32, 3_000));
            case MIXED -> List.of(point(32, 2_000));
            default -> throw new IllegalArgumentException(workload + " has no calibrated pace");
        };
    }

    /** A plain count leaves a pool its workers. */
    private static Shape withThreads(Shape point, Shape count) {
        return point.withThreads(count.threads(), count.consumers() == 0 ? point.consumers() : count.consumers());
    }

    private static List<Shape> threads(int... counts) {
        return IntStream.of(counts)
                .mapToObj(count -> new Shape(count, 0, 0).with(Knob.INSIDE, 0))
                .toList();
    }

    private static List<Shape> vary(List<Shape> points, Knob knob, long... values) {
        return points.stream()
                .flatMap(point -> Arrays.stream(values).mapToObj(value -> point.with(knob, value)))
                .toList();
    }

    private static Shape point(int threads, long work) {
        return new Shape(threads, 0, 0).with(Knob.WORK, work);
    }

    private static Shape server(int workers, int load, long work, int calls, int batch) {
        return point(workers, work)
                .with(Knob.LOAD, load)
                .with(Knob.CALLS, calls)
                .with(Knob.BURST, batch);
    }

    private static Shape costs(int tenants) {
        return new Shape(tenants, 8, 0).with(Knob.SLEEP, 1_000_000).with(Knob.SLOW, 20_000_000);
    }

    private static Shape connections(int threads, int permits, long sleep) {
        return point(threads, 0).with(Knob.PERMITS, permits).with(Knob.INSIDE, sleep);
    }

    private static Shape tenants(int workers, long work, long sleep, int backlog) {
        return new Shape(8, workers, 0)
                .with(Knob.WORK, work)
                .with(Knob.SLEEP, sleep)
                .with(Knob.BACKLOG, backlog);
    }

    private static Shape bursts(int workers, int submitters, int burst, long task) {
        return new Shape(submitters, workers, 0).with(Knob.BURST, burst).with(Knob.WORK, task);
    }
}
