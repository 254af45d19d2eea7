package io.github.fairsync.core.internal.roster;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CrowdTest {
    private static final long WORK = 100_000;

    @ParameterizedTest
    @CsvSource({"35000, 2, true", "55000, 2, false", "55000, 64, true", "100000, 64, false"})
    void aSlowConvoyIsDrainedOnlyIfItMayBeWhatLimitsTheRate(long pace, int cores, boolean drained) {
        Crowd crowd = afterPeriod(Callers.PLAIN, pace, cores);

        assertThat(crowd.isSlowInConvoy(sleeperInEveryCall())).isEqualTo(drained);
    }

    /** Ten threads seem to run at once. */
    @ParameterizedTest
    @CsvSource({"HOLDERS, 2, false", "HOLDERS, 16, true", "PLAIN, 2, true"})
    void slowThreadsThatBlockWithTheirPermitsNeverPause(Callers callers, int cores, boolean pauses) {
        Crowd crowd = afterPeriod(callers, WORK / 10, cores);
        Account account = sleeperInEveryCall();

        assertThat(crowd.hasShifts(account) || crowd.isSlowInConvoy(account)).isEqualTo(pauses);
    }

    private static Crowd afterPeriod(Callers callers, long pace, int cores) {
        Meter meter = new Meter(0);
        Crowd crowd = new Crowd(meter, callers, cores);
        meter.add(1_000, 1_000 * WORK);
        double running = meter.running(1_000 * pace);
        crowd.endPeriod(meter.endPeriod(1_000 * pace), running);
        return crowd;
    }

    private static Account sleeperInEveryCall() {
        Account account = new Account(0);
        for (long now = WORK; now < 20 * WORK; now += WORK) {
            account.endLook();
            account.fallAsleep(now);
            account.wake(now);
            account.countCall();
            account.book(now);
        }
        return account;
    }
}
