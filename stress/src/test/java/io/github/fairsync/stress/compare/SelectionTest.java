package io.github.fairsync.stress.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.fairsync.stress.process.Jvm;
import io.github.fairsync.stress.report.Charts;
import io.github.fairsync.stress.report.Metric;
import io.github.fairsync.stress.report.Row;
import io.github.fairsync.stress.subjects.Subject;
import io.github.fairsync.stress.subjects.Tuning;
import io.github.fairsync.stress.workloads.Knob;
import io.github.fairsync.stress.workloads.Shape;
import io.github.fairsync.stress.workloads.Workload;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SelectionTest {
    private static final Jvm JAVA_17 = new Jvm(Path.of("java"), 17);

    private final List<String> notes = new ArrayList<>();

    private List<Contest> select(List<String> workloads, List<String> subjects, String... threads) {
        return new Selection(workloads, subjects, true, List.of(threads), List.of(), Map.of())
                .contests(JAVA_17, notes::add);
    }

    @ParameterizedTest
    @EnumSource
    void namesAreUniqueAndEveryPeerExists(Workload workload) {
        List<String> names = workload.subjects().stream().map(Subject::name).toList();
        assertThat(names).doesNotHaveDuplicates();
        assertThat(workload.subjects().stream()
                        .flatMap(subject -> Stream.of(subject.peer(), subject.fairPeer()))
                        .filter(peer -> !peer.isEmpty()))
                .isSubsetOf(names);
    }

    @Test
    void patternPicksSubjectsTheirPeersAndTheirWorkloads() {
        List<Contest> contests = select(List.of(), List.of("fairsemaphore-bypass*"));
        assertThat(contests).extracting(Contest::workload).containsOnly(Workload.SEMAPHORE, Workload.PLENTY);
        assertThat(contests.get(0).subjects())
                .extracting(Subject::name)
                .containsExactly("FairSemaphore-bypass256", "Semaphore", "Semaphore-fair");
    }

    @Test
    void handoffSplitsAPlainCountAndAloneTakesTwoSides() {
        assertThat(select(List.of("lock", "handoff"), List.of(), "8", "32x4"))
                .extracting(
                        contest -> contest.workload() + " " + contest.largest().label())
                .containsExactly("lock 8", "handoff 4x4", "handoff 32x4");
    }

    @Test
    void virtualOnAnOldJavaIsSkippedWithANoteUnlessAskedFor() {
        assertThat(select(List.of(), List.of())).extracting(Contest::workload).doesNotContain(Workload.VIRTUAL);
        assertThat(notes).singleElement().asString().contains("virtual needs Java 21");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> select(List.of("virtual"), List.of()))
                .withMessageContaining("--jvm");
    }

    @Test
    void pacedHasAContestForEachFamilyAndWorkInsideOnlyWhereSomethingIsHeld() {
        Map<Knob, List<Long>> knobs = Map.of(Knob.WORK, List.of(700L), Knob.INSIDE, List.of(200L, 2_000L));
        List<Contest> contests = new Selection(
                        List.of("paced"), List.of("FairStack", "FairLock"), true, List.of("8"), List.of(), knobs)
                .contests(JAVA_17, notes::add);

        assertThat(contests).hasSize(2);
        assertThat(contests.get(0).subjects())
                .extracting(Subject::name)
                .containsExactly("FairStack", "ConcurrentLinkedDeque", "ConcurrentLinkedDeque-locked");
        assertThat(contests.get(0).shapes()).extracting(Shape::variant).containsExactly("");
        assertThat(contests.get(1).shapes()).extracting(Shape::variant).containsExactly("0.2 us inside", "2 us inside");
    }

    @Test
    void standardSetCoversThePacedWorkloadsThatTheJvmCanRun() {
        Environment old = new Environment(JAVA_17, List.of(), false, false, Tuning.USUAL_MAX_PAUSE);
        assertThat(StandardSet.contests(old, notes::add))
                .extracting(Contest::workload)
                .containsAll(Stream.of(Workload.values())
                        .filter(workload -> workload.isPaced()
                                && workload != Workload.REQUESTS
                                && workload != Workload.TENANTS_HTTP)
                        .toList());
        assertThat(notes).singleElement().asString().contains("requests needs Java 21");
    }

    @Test
    void numberOfWorkersPicksTheNearestPointOfTheServer() {
        assertThat(select(List.of("server"), List.of(), "48", "160").get(0).shapes())
                .extracting(shape -> shape.label() + " at " + shape.get(Knob.LOAD))
                .containsExactly("48 at 50", "160 at 70");
    }

    @Test
    void standardSetHasThePointsThatThePictureOfTheGainShows(@TempDir Path directory) throws IOException {
        Environment environment = new Environment(JAVA_17, List.of(), false, false, Tuning.USUAL_MAX_PAUSE);
        assumeTrue(environment.cores() > 1);
        Comparison comparison =
                new Comparison(environment, new Timing(null, null, true, 1), new PrintWriter(Writer.nullWriter()));
        List<Contest> contests = StandardSet.contests(environment, notes::add).stream()
                .filter(contest -> contest.workload() == Workload.SERVER || contest.workload() == Workload.TENANTS)
                .toList();
        assertThat(contests).hasSize(2);
        for (Contest contest : contests) {
            Subject<?> ours = contest.subjects().get(0);
            Row row = new Row(
                    comparison.setting(contest, contest.shapes().get(0)),
                    ours.name(),
                    ours.peer(),
                    "",
                    Map.of(Metric.SPEED, 1.0, Metric.P50, 1.0, Metric.P99, 2.0));
            assertThat(Charts.draw(List.of(row), directory)).contains(directory.resolve("gain.png"));
        }
    }

    @Test
    void eachFigureIsTheMedianOfTheRuns() {
        assertThat(Results.medians(speeds(90.0, 1.0, 2.0))).containsEntry(Metric.SPEED, 2.0);
        assertThat(Results.medians(speeds(90.0, 1.0, 4.0, 2.0))).containsEntry(Metric.SPEED, 3.0);
    }

    private static List<Map<Metric, Double>> speeds(Double... values) {
        return Stream.of(values).map(value -> Map.of(Metric.SPEED, value)).toList();
    }
}
