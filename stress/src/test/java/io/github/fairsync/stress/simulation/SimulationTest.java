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

    private static final Simulation BRIEF = new Simulation(Costs.REFERENCE, 1, 10 * MILLISECOND);
    private static final Simulation SETTLED = new Simulation(Costs.REFERENCE, 1, 100 * MILLISECOND);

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
        Simulation simulation = new Simulation(Costs.parse("transfer=33"), 1, 100 * MILLISECOND);

        assertThat(simulation.run(Model.UNFAIR_JDK_LOCK, new Scene(2, 8, 2_000)).get(Metric.SPEED))
                .isGreaterThan(800_000);
    }

    @Test
    void withoutPausesALockFallsIntoAConvoy() {
        Scene scene = new Scene(8, 64, 2_000, 0);

        assertThat(speed(Model.FAIR_LOCK, scene)).isLessThan(0.25 * speed(Model.UNFAIR_JDK_LOCK, scene));
    }

    /** A convoy passes one thread for each wake-up on any machine, as the JDK's fair class does. */
    @ParameterizedTest
    @CsvSource({
        "FAIR_QUEUE, 2, 2000", "FAIR_QUEUE, 16, 2000", "FAIR_QUEUE, 128, 20000", "FAIR_QUEUE, 128, 200000",
        "FAIR_LOCK, 2, 2000", "FAIR_LOCK, 16, 2000", "FAIR_LOCK, 128, 20000", "FAIR_LOCK, 128, 200000"
    })
    void noConvoyLastsOnFewCoresOrMany(Model model, int cores, long work) {
        Scene scene = new Scene(cores, 4 * cores, work);

        assertThat(speed(model, scene))
                .isGreaterThan(0.3 * speed(model.family().get(1), scene))
                .isGreaterThan(3 * speed(model.family().get(2), scene));
    }

    /**
     * Waking these threads one at a time would take longer than a pause may last. They count as busy only after several
     * rounds of the convoy, so the run is long.
     */
    @Test
    void aLocksConvoyOfThousandsDrains() {
        Scene scene = new Scene(128, 2_048, 2_000);
        Simulation simulation = new Simulation(Costs.REFERENCE, 1, 400 * MILLISECOND);

        assertThat(simulation.run(Model.FAIR_LOCK, scene).get(Metric.SPEED))
                .isGreaterThan(10 * speed(Model.FAIR_JDK_LOCK, scene));
    }

    @ParameterizedTest
    @EnumSource(names = {"FAIR_QUEUE", "FAIR_LOCK"})
    void busyThreadsGetEvenSharesAndShortPauses(Model model) {
        Row ours = new Simulation(Costs.REFERENCE, 1, 400 * MILLISECOND).run(model, new Scene(8, 64, 20_000));

        assertThat(ours.get(Metric.SHARE)).isGreaterThan(0.7);
        assertThat(ours.get(Metric.WORST)).isLessThan(1.2 * Scene.USUAL_PAUSE);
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
