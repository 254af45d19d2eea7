package io.github.fairsync.stress.workloads;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.stress.report.Metric;
import io.github.fairsync.stress.subjects.PacedSubjects;
import io.github.fairsync.stress.subjects.Subject;
import io.github.fairsync.stress.subjects.Tuning;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PacedTest {
    private static final Duration BRIEF = Duration.ofMillis(2);

    private static Trial trial(String subject, Shape shape) {
        return new Trial(
                Workload.PACED,
                subject,
                shape,
                new Pace(new WarmUp(BRIEF, 1), BRIEF, true),
                Duration.ofNanos(1_500),
                new Calibration(2.5, 50));
    }

    @Test
    void everySubjectCanBeCalled() throws Exception {
        for (Subject<?> subject : PacedSubjects.callees()) {
            Tuning tuning = new Tuning(1, 1, Duration.ZERO);
            Object instance = subject.factory().apply(tuning);
            Operation operation = Calls.on(instance, 1).apply(0);
            operation.call(0);
            operation.call(1); // this would wait for ever if the first had kept the only permit
            if (instance instanceof Queue<?> queue) {
                assertThat(queue).as(subject.name()).isEmpty();
            }
        }
    }

    @Test
    void forkReadsTheTrialThatWasSent() {
        Trial trial =
                trial("FairLock", new Shape(8, 200, 0).with(Knob.WORK, 700).with(Knob.BURST, 5));
        assertThat(TrialMain.parse(TrialMain.request(trial))).isEqualTo(trial);
    }

    @Test
    void timingACallTakesThePlaceOfWork() {
        Calibration calibration = new Calibration(2.5, 50);
        assertThat(calibration.rounds(100)).isEqualTo(40);
        assertThat(calibration.roundsBetweenTimedCalls(100)).isEqualTo(20);
        assertThat(calibration.roundsBetweenTimedCalls(10)).isZero();
    }

    @Test
    void callThatOutlastsTheWindowIsTimedButNotCounted() {
        Window window = new Window(0, 100, 200);
        Tally tally = new Tally();
        tally.record(window, 0, 99);
        tally.record(window, 90, 110);
        tally.record(window, 50, 250);
        assertThat(tally.figures(window, 1))
                .containsEntry(Metric.SPEED, window.perSecond(1))
                .containsEntry(Metric.P50, 20.0)
                .containsEntry(Metric.WORST, 200.0);
    }

    @Test
    void readersTimesOnlyTheWritesAndWritesAsOftenAsAsked() {
        Operation operation = Calls.readOrWrite(new ReentrantReadWriteLock(), 10, 0, 3);
        assertThat(IntStream.range(0, 10_000).filter(operation::isTimed).count())
                .isBetween(900L, 1_100L);
    }
}
