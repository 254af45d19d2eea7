package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.report.Metric;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/**
 * Platform threads that call and work in turn, with speed, share and call times all taken from one window.
 *
 * <p>Every call is timed, since a sample would miss the worst. The cost of that is the same for every subject and
 * takes the place of as much work, so the calls are as far apart as the point says. Between calls a thread writes
 * nothing shared.
 */
final class PacedCrew {
    private static final long QUIET_PERIOD = TimeUnit.MILLISECONDS.toNanos(1);

    private final List<Stint> stints;
    private final List<Member> busy = new ArrayList<>();
    private final List<Member> quiet = new ArrayList<>();
    private final List<Member> unmeasured = new ArrayList<>();

    PacedCrew(List<Stint> stints) {
        this.stints = stints;
    }

    /** Adds the threads whose speed and share are measured. */
    PacedCrew busy(int size, int rounds, IntFunction<Operation> operations) {
        for (int number = 0; number < size; number++) {
            busy.add(new Member(operations.apply(number), working(rounds)));
        }
        return this;
    }

    /** Adds measured threads that sleep and work before each call. */
    PacedCrew occasional(int size, long sleep, int rounds, IntFunction<Operation> operations) {
        for (int number = 0; number < size; number++) {
            busy.add(new Member(operations.apply(number), (call, tick) -> {
                Window.sleepUntil(System.nanoTime() + sleep);
                Pace.work(call, rounds);
                return tick;
            }));
        }
        return this;
    }

    /** Adds threads that no figure counts. Each calls once in a period, or without a break if that is 0. */
    PacedCrew beside(int size, long period, Operation operation) {
        for (int number = 0; number < size; number++) {
            unmeasured.add(new Member(operation, every(period)));
        }
        return this;
    }

    /** Adds threads that call once a millisecond. The call times are then theirs alone. */
    PacedCrew quiet(int size, IntFunction<Operation> operations) {
        for (int number = 0; number < size; number++) {
            quiet.add(new Member(operations.apply(busy.size() + number), every(QUIET_PERIOD)));
        }
        return this;
    }

    Map<Metric, Double> run() throws InterruptedException {
        List<Member> members =
                Stream.of(busy, quiet, unmeasured).flatMap(List::stream).toList();
        Window window = Starter.run(
                members.size(), stints, (number, next) -> members.get(number).follow(next));

        LongSummaryStatistics counts =
                busy.stream().mapToLong(member -> member.counted).summaryStatistics();
        Histogram times = CallTimes.histogram();
        (quiet.isEmpty() ? busy : quiet).forEach(member -> times.add(member.times));
        Map<Metric, Double> figures = CallTimes.figures(window.perSecond(counts.getSum()), times);
        figures.put(Metric.SHARE, (double) counts.getMin() / Math.max(1, counts.getMax()));
        return figures;
    }

    private static Gap working(int rounds) {
        return (call, tick) -> {
            Pace.work(call, rounds);
            return tick;
        };
    }

    private static Gap every(long period) {
        return (call, tick) -> Window.awaitNextTick(tick, period);
    }

    /** What a thread does after each call. One that keeps a period returns the new tick, and others the old one. */
    private interface Gap {
        long pass(long call, long tick);
    }

    private static final class Member {
        private final Operation operation;
        private final Gap gap;
        private final Histogram times = CallTimes.histogram();
        private long counted;

        Member(Operation operation, Gap gap) {
            this.operation = operation;
            this.gap = gap;
        }

        void follow(Window window) throws InterruptedException, IOException {
            times.reset();
            window.awaitStart();
            long count = 0;
            long tick = window.start();
            for (long call = 0; ; call++) {
                long start = System.nanoTime();
                if (window.hasClosed(start)) {
                    break;
                }
                operation.call(call);
                long end = System.nanoTime();
                if (window.hasOpened(end)) {
                    count += window.hasClosed(end) ? 0 : 1;
                    if (operation.isTimed(call)) {
                        times.recordValue(end - start);
                    }
                }
                tick = gap.pass(call, tick);
            }
            counted = count;
        }
    }
}
