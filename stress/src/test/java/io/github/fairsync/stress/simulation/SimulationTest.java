package io.github.fairsync.stress.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.fairsync.stress.report.Metric;
import io.github.fairsync.stress.report.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SimulationTest {
    private static final long MILLISECOND = 1_000_000;

    /** Measured on a host that is slow to wake threads, where convoys start sooner and are harder to end. */
    private static final String SLOW_HOST = "spin=29,account=30,refusal=8,switch=13420,unpark=12268,wake=41092,"
            + "wake-mean=45804,wake-soon=26450,stray-percent=9,interrupt-gap=725952,interrupt=12987,drag-percent=7,"
            + "slice=4033994,fair-queue=57,unfair-jdk-queue=40,fair-jdk-queue=34,fair-lock=15,unfair-jdk-lock=14,"
            + "fair-jdk-lock=14";

    private static final Simulation BRIEF = new Simulation(Costs.REFERENCE, 1, 10 * MILLISECOND);
    private static final Simulation SETTLED = new Simulation(Costs.parse(SLOW_HOST), 1, 200 * MILLISECOND);

    @ParameterizedTest
    @EnumSource
    void theSeedAloneDecidesTheResult(Model model) {
        Scene scene = new Scene(4, 16, 5_000);
        Row first = BRIEF.run(model, scene);

        assertThat(BRIEF.run(model, scene)).isEqualTo(first);
        assertThat(new Simulation(Costs.REFERENCE, 2, BRIEF.duration())
                        .run(model, scene)
                        .figures())
                .isNotEqualTo(first.figures());
    }

    @ParameterizedTest
    @EnumSource
    void aLoneThreadPaysForItsWorkAndItsCallsOnly(Model model) {
        Simulation dragged = new Simulation(Costs.parse("drag-percent=20,interrupt=1"), 1, BRIEF.duration());
        double expected = 1e9 / (600 + Costs.REFERENCE.of(model.call));

        assertThat(dragged.run(model, new Scene(2, 1, 500)).get(Metric.SPEED)).isCloseTo(expected, withinPercentage(3));
    }

    @Test
    void interruptsTakeTheirShareOfACore() {
        Costs costs = Costs.parse("drag-percent=0,interrupt-gap=30000,interrupt=10000");
        Row lone = new Simulation(costs, 1, 100 * MILLISECOND).run(Model.UNFAIR_JDK_LOCK, new Scene(2, 1, 20_000));

        assertThat(lone.get(Metric.SPEED)).isCloseTo(0.75 * 50_000, withinPercentage(3));
    }

    /** On the real machine, few of its collisions end in a park. */
    @Test
    void theUnfairLockKeepsTwoCloseCoresAtWork() {
        Simulation simulation = new Simulation(Costs.parse(SLOW_HOST + ",transfer=33"), 1, 100 * MILLISECOND);

        assertThat(simulation.run(Model.UNFAIR_JDK_LOCK, new Scene(2, 8, 2_000)).get(Metric.SPEED))
                .isGreaterThan(800_000);
    }

    @Test
    void theInterruptsOfManyCoresSeldomStartAConvoy() {
        assertThat(speed(Model.FAIR_LOCK, new Scene(128, 128, 20_000))).isGreaterThan(1.2e6);
    }

    @Test
    void withoutPausesALockFallsIntoAConvoy() {
        Scene scene = new Scene(8, 64, 2_000, 0);

        assertThat(speed(Model.FAIR_LOCK, scene)).isLessThan(0.25 * speed(Model.UNFAIR_JDK_LOCK, scene));
    }

    /** Left to itself, the convoy would take longer to pass each thread twice than a pause may last. */
    @ParameterizedTest
    @CsvSource({"2, 256", "2, 512", "4, 512"})
    void aLocksConvoyEndsOnFewCoresThatAreSlowToWake(int cores, int threads) {
        Costs slow = Costs.parse(SLOW_HOST + ",transfer=33,unpark=17000,wake=56000,wake-mean=58000,wake-soon=25000");
        Simulation simulation = new Simulation(slow, 1, 100 * MILLISECOND);

        assertThat(simulation
                        .run(Model.FAIR_LOCK, new Scene(cores, threads, 100))
                        .get(Metric.SPEED))
                .isGreaterThan(2e6);
    }

    @ParameterizedTest
    @CsvSource({
        "FAIR_QUEUE, 32, 64, 20000",
        "FAIR_QUEUE, 128, 1024, 200000",
        "FAIR_LOCK, 32, 256, 20000",
        "FAIR_LOCK, 128, 128, 200000",
        "FAIR_LOCK, 32, 256, 100"
    })
    void manyCoresAreUsedWithEvenSharesAndShortPauses(Model model, int cores, int threads, long work) {
        Scene scene = new Scene(cores, threads, work);
        Row ours = SETTLED.run(model, scene);

        assertThat(ours.get(Metric.SPEED))
                .isGreaterThan(0.6 * speed(model.family().get(1), scene));
        assertThat(ours.get(Metric.SHARE)).isGreaterThan(0.8);
        assertThat(ours.get(Metric.WORST)).as("a convoy and a pause").isLessThan(2.0 * Scene.USUAL_PAUSE);
    }

    /** It takes longer to settle, since nobody steps aside until the first convoy has passed each thread three times. */
    @ParameterizedTest
    @CsvSource({"FAIR_QUEUE, 100, 0.5", "FAIR_QUEUE, 20000, 0.45", "FAIR_LOCK, 100, 0.9"})
    void aThousandThreadsStayOutOfConvoys(Model model, long work, double ofUnfair) {
        Scene scene = new Scene(128, 1_024, work);
        Row ours = new Simulation(Costs.parse(SLOW_HOST), 1, 400 * MILLISECOND).run(model, scene);

        assertThat(ours.get(Metric.SPEED))
                .isGreaterThan(ofUnfair * speed(model.family().get(1), scene));
        assertThat(ours.get(Metric.SHARE)).isGreaterThan(0.9);
        assertThat(ours.get(Metric.WORST)).isLessThan(1.1 * Scene.USUAL_PAUSE);
    }

    @Test
    void costsAreReadAsTheyAreWritten() {
        Costs changed = Costs.parse("transfer=7,stray-percent=0");

        assertThat(changed.of(Cost.TRANSFER)).isEqualTo(7);
        assertThat(changed.of(Cost.SPIN)).isEqualTo(Costs.REFERENCE.of(Cost.SPIN));
        assertThat(Costs.parse(changed.toString())).hasToString(changed.toString());
    }

    private static double speed(Model model, Scene scene) {
        return SETTLED.run(model, scene).get(Metric.SPEED);
    }
}
