package io.github.fairsync.stress.workloads;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.stress.report.Metric;
import io.github.fairsync.stress.subjects.Parts;
import io.github.fairsync.stress.subjects.ProgramSubjects;
import io.github.fairsync.stress.subjects.Subject;
import io.github.fairsync.stress.subjects.Tuning;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Test;

@SuppressWarnings("serial") // nothing is serialized
class ProgramsTest {
    private static final long MILLISECOND = TimeUnit.MILLISECONDS.toNanos(1);

    private final List<String> calls = new ArrayList<>();
    private final List<ReentrantLock> locks = new ArrayList<>();
    private final Parts recording = new Parts(
            this::recordingLock,
            new ConcurrentLinkedQueue<>() {
                @Override
                public boolean offer(Object element) {
                    calls.add(locks.stream().anyMatch(ReentrantLock::isLocked) ? "nested" : "queue");
                    return super.offer(element);
                }
            },
            (key, amount) -> calls.add("map"));

    private Lock recordingLock() {
        String name = "lock " + locks.size();
        ReentrantLock lock = new ReentrantLock() {
            @Override
            public void lock() {
                calls.add(name);
                super.lock();
            }
        };
        locks.add(lock);
        return lock;
    }

    private static void repeat(Operation operation, int times) throws Exception {
        for (int call = 0; call < times; call++) {
            operation.call(call);
        }
    }

    @Test
    void requestUsesTheFourStructuresInTurn() throws Exception {
        repeat(Programs.requests(recording, Calibration.NONE, 6, 0).apply(0), 1);
        assertThat(calls).containsExactly("lock 0", "queue", "map", "lock 1", "lock 0", "queue");
    }

    @Test
    void everySubjectServesRequestsAndLeavesItsQueueEmpty() throws Exception {
        for (Subject<Parts> subject : ProgramSubjects.parts()) {
            Parts parts = subject.factory().apply(new Tuning(1, 1, Duration.ZERO));
            repeat(Programs.requests(parts, Calibration.NONE, 40, 0).apply(0), 2);
            assertThat(parts.queue()).as(subject.name()).isEmpty();
        }
    }

    @Test
    void stripesUsesSixteenLocks() throws Exception {
        repeat(Programs.stripes(recording, 0).apply(0), 1_000);
        assertThat(calls.stream().distinct()).hasSize(16);
    }

    @Test
    void oneCallInTenIsNested() throws Exception {
        repeat(Programs.nested(recording).apply(0), 10_000);
        long nested = calls.stream().filter("nested"::equals).count();
        assertThat(nested).isBetween(900L, 1_100L);
        assertThat(calls.stream().filter("queue"::equals).count()).isEqualTo(10_000 - nested);
    }

    /** A slow machine only makes these times longer. */
    @Test
    void requestsThatTheServerNeverReachesCountWithTheTimeThatTheyWouldTake() throws InterruptedException {
        // 100 batches of 100 are due in the window, whatever the number of cores, and the one worker needs 10 s for
        // them.
        Shape shape = new Shape(1, 0, 0)
                .with(Knob.BURST, 100)
                .with(Knob.LOAD, 100)
                .with(Knob.WORK, 2_000L * Runtime.getRuntime().availableProcessors());
        Server server = new Server(shape, request -> Window.sleepUntil(System.nanoTime() + MILLISECOND));

        Map<Metric, Double> figures = server.run(List.of(new Stint(0, 0, 20 * MILLISECOND)));

        assertThat(figures.get(Metric.P50)).isGreaterThan(3_000.0 * MILLISECOND);
        assertThat(figures.get(Metric.SPEED)).isLessThanOrEqualTo(1_000);
    }
}
