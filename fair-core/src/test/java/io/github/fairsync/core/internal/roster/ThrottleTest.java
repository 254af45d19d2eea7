package io.github.fairsync.core.internal.roster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ThrottleTest {
    private static final long LIMIT = 10_000_000;

    /** Its deck of several is too small for a solo of the tests' thousand threads. */
    private Throttle throttle = new Throttle(new Rota(LIMIT, 8));

    private final SplittableRandom random = new SplittableRandom(1);
    private int cores = 2;
    private boolean shortShifts;
    private boolean overrun;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 8, 128})
    void findsTheCoresWithinAFewPeriodsAndLosesLittleToItsTrials(int count) {
        cores = count;
        run(20, this::running);

        assertThat(run(500, this::running)).isGreaterThan(0.9 * count);
    }

    @Test
    void runsOneThreadWhereASecondOnlySlowsIt() {
        throttle.startAt(2);
        run(20, setting -> 1.0 / setting.seats());

        assertThat(run(500, setting -> 1.0 / setting.seats())).isGreaterThan(0.97);
    }

    @Test
    void givesTheSchedulerTimeToSpreadANewThread() {
        int[] periodsWithTwo = {0};
        run(8, setting -> {
            periodsWithTwo[0] = setting.seats() > 1 ? periodsWithTwo[0] + 1 : 0;
            cores = periodsWithTwo[0] > 2 ? 2 : 1;
            return running(setting);
        });

        assertThat(periodsWithTwo[0]).isGreaterThan(4);
    }

    @Test
    void doesNotTakeNoiseForAGain() {
        int[] seats = IntStream.range(0, 2_000)
                .map(period -> {
                    run(1, setting -> running(setting) * random.nextDouble(0.5, 1));
                    return throttle.seats();
                })
                .toArray();

        assertThat(IntStream.of(seats).average().orElseThrow()).isBetween(1.9, 3.6);
    }

    @ParameterizedTest
    @CsvSource({"0.7, 0.5, NONE", "1.4, 0.5, ONE", "1, 1, NONE", "1.4, 1.4, ONE", "1, 2, SEVERAL", "1.4, 2, SEVERAL"})
    void keepsTheSmallestDeckThatPays(double withOne, double withSeveral, Deck best) {
        cores = 1;
        shortShifts = true;
        Map<Deck, Double> rates = Map.of(Deck.NONE, 1.0, Deck.ONE, withOne, Deck.SEVERAL, withSeveral);
        int withBest = 0;
        for (int period = 0; period < 400; period++) {
            run(1, setting -> rates.get(setting.deck()));
            withBest += throttle.deck() == best ? 1 : 0;
        }

        assertThat(withBest).isGreaterThan(250);
    }

    @Test
    void seldomTriesADeckOfSeveralOnCoresThatAreNotThere() {
        shortShifts = true;
        Map<Deck, Double> rates = Map.of(Deck.NONE, 1.0, Deck.ONE, 0.98, Deck.SEVERAL, 0.5);
        int withSeveral = 0;
        for (int period = 0; period < 2_000; period++) {
            run(1, setting -> running(setting) * rates.get(setting.deck()));
            withSeveral += throttle.deck() == Deck.SEVERAL ? 1 : 0;
        }

        assertThat(withSeveral).isBetween(2, 20);
    }

    @Test
    void addsASeatWithoutAGainWhilePausesRunIntoTheLimitButNoMoreThanCanBeUsed() {
        cores = 1;
        overrun = true;
        run(100, setting -> 1);
        while (throttle.isOnTrial()) {
            run(1, setting -> 1);
        }

        assertThat(throttle.seats()).isEqualTo(2);
    }

    @Test
    void findsOutManyThreadsThatOnlyTakeTurnsAtACacheLine() {
        throttle.startAt(8);
        for (int period = 0; period < 30; period++) {
            int seats = throttle.seats();
            Period.Line line = seats < 8 ? Period.Line.STANDING : Period.Line.EMPTY;
            throttle.endPeriod(new Period(seats == 1 ? 0.01 : 0.004, seats, 8, line, false, false, false, false));
        }

        assertThat(throttle.seats()).isLessThanOrEqualTo(2);
    }

    @Test
    void keepsItsSeatsThroughAConvoyButNotThroughALastingFall() {
        cores = 64;
        run(40, this::running);
        Period convoy = new Period(1, 1, 1_000, Period.Line.STANDING, true, false, false, false);
        for (int period = 0; period < 5; period++) {
            throttle.endPeriod(convoy);
            assertThat(throttle.seats()).isGreaterThan(40);
        }

        for (int period = 0; period < 100; period++) {
            throttle.endPeriod(convoy);
        }
        assertThat(throttle.seats()).isLessThan(4);
    }

    @Test
    void keepsFewSeatsBeyondTheCores() {
        cores = 64;
        throttle.startAt(90);
        run(2, this::running);

        assertThat(throttle.seats()).isBetween(64, 67);
    }

    @Test
    void doesNotCutManySeatsOneByOneWhereEachSpendsTimeOnWakeUps() {
        throttle.startAt(100);
        for (int period = 0; period < 300; period++) {
            double running = Math.min(0.94 * throttle.seats(), 100);
            throttle.endPeriod(new Period(running, running, 1_000, Period.Line.STANDING, false, false, false, false));
            assertThat(throttle.seats()).as("period %d", period).isGreaterThan(60);
        }
    }

    @Test
    void aProbeOfBusyCoresWaitsForTheLineToForm() {
        throttle.startAt(13);
        int periodsOnProbe = 0;
        for (int period = 0; period < 60; period++) {
            periodsOnProbe = throttle.seats() < 13 ? periodsOnProbe + 1 : 0;
            Period.Line line = periodsOnProbe > 2 ? Period.Line.STANDING : Period.Line.EMPTY;
            throttle.endPeriod(new Period(0.001, 2, 256, line, false, false, false, false));
        }
        assertThat(periodsOnProbe).as("periods with few seats").isGreaterThan(10);
    }

    @Test
    void addsSeatsThatAreDesertedBesideIdleCoresThoughNoGainShows() {
        throttle.startAt(8);
        throttle.endPeriod(new Period(1, 7, 200, Period.Line.EMPTY, false, false, false, false));
        for (int period = 0; period < 6; period++) {
            double rate = 1.0 / (period + 2);
            throttle.endPeriod(new Period(rate, 2, 200, Period.Line.STANDING, false, false, false, true));
        }
        assertThat(throttle.seats()).isGreaterThan(20);
    }

    @Test
    void leapsWhereOneSeatMoreMakesNoDifferenceToAnOverrunLine() {
        overrun = true;
        for (int period = 0; period < 20; period++) {
            cores = throttle.seats() < 10 ? 1 : 64;
            run(1, this::running);
            overrun = cores == 1;
        }

        assertThat(throttle.seats()).isGreaterThan(40);
    }

    @Test
    void goesSoloThoughEachStepTowardsThatLoses() {
        goSolo();

        assertThat(throttle.seats()).isOne();
        assertThat(throttle.deck()).isEqualTo(Deck.SEVERAL);
    }

    @Test
    void leavesASoloThatNoLongerPaysWithoutDroppingTheDeckFirst() {
        goSolo();
        run(150, setting -> setting.seats() < 4 && setting.deck() != Deck.SEVERAL ? 1e-4 : 1e-3 * running(setting));

        assertThat(throttle.seats()).isGreaterThan(3);
    }

    @Test
    void dropsARiskyTrialOnlyIfItWasThatWhichMadeTheLineLate() {
        goSolo();
        while (!throttle.isOnRiskyTrial()) {
            run(1, ThrottleTest::bestAlone);
        }

        assertThat(throttle.dropsTrial(true)).as("late from the start").isFalse();
        assertThat(throttle.dropsTrial(false)).isFalse();
        assertThat(throttle.dropsTrial(true)).isTrue();
        throttle.endPeriod(new Period(1e-4, 1, 1_000, Period.Line.FITFUL, false, true, false, false));
        assertThat(throttle.seats()).as("after the period that it spoilt").isOne();
        assertThat(throttle.deck()).isEqualTo(Deck.SEVERAL);
    }

    private void goSolo() {
        throttle = new Throttle(new Rota(LIMIT, 128));
        cores = 4;
        shortShifts = true;
        throttle.startAt(5);
        run(40, ThrottleTest::bestAlone);
        while (throttle.isOnTrial()) {
            run(1, ThrottleTest::bestAlone);
        }
    }

    private static double bestAlone(Throttle setting) {
        return setting.seats() == 1 && setting.deck() == Deck.SEVERAL ? 6e-3 : 5e-4 * Math.min(setting.seats(), 5);
    }

    private double running(Throttle setting) {
        return Math.min(setting.seats(), cores);
    }

    /** Returns the average rate. */
    private double run(int periods, ToDoubleFunction<Throttle> machine) {
        double sum = 0;
        for (int i = 0; i < periods; i++) {
            double rate = machine.applyAsDouble(throttle);
            sum += rate;
            throttle.endPeriod(new Period(
                    rate, running(throttle), 1_000, Period.Line.STANDING, false, shortShifts, overrun, false));
        }
        return sum / periods;
    }
}
