package io.github.fairsync.stress.workloads;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The points at which the workloads with a calibrated pace are measured. */
final class Points {
    private Points() {}

    /** Returns the usual points, with whatever the user asked for in place of the usual values. */
    static List<Shape> of(Workload workload, List<Shape> askedThreads, Map<Knob, List<Long>> askedKnobs) {
        List<Shape> points = usual(workload);
        if (!askedThreads.isEmpty()) {
            List<Shape> usual = points;
            points = askedThreads.stream()
                    .filter(count -> count.consumers() == 0 || workload.usesPools())
                    .flatMap(count -> usual.stream().map(point -> withThreads(point, count)))
                    .toList();
        }
        for (Knob knob : Knob.values()) {
            List<Long> values = askedKnobs.getOrDefault(knob, List.of());
            if (!values.isEmpty() && usual(workload).get(0).knobs().containsKey(knob)) {
                points = vary(
                        points, knob, values.stream().mapToLong(Long::longValue).toArray());
            }
        }
        return points.stream().distinct().toList();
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
        Shape quick = first.with(Knob.WORK, 100).with(Knob.WRITES, 10).with(Knob.MONITOR, 0);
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

    private static Shape connections(int threads, int permits, long sleep) {
        return new Shape(threads, 0, 0)
                .with(Knob.WORK, 0)
                .with(Knob.PERMITS, permits)
                .with(Knob.INSIDE, sleep);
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
