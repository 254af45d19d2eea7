package io.github.fairsync.core.internal.roster;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccountTest {
    private final Account account = new Account(0);
    private long now;
    private int looks;
    private boolean everBusy;

    @ParameterizedTest
    @ValueSource(longs = {50, 700, 5_000})
    void readsTheClockAtAboutTheSameIntervalsAtAnyPace(long gap) {
        long time = 1_000 * Account.LOOK;
        call((int) (time / gap), gap);

        assertThat(looks).isBetween(700, 2_100);
        assertThat(account.gap()).isBetween(gap - 4, gap);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4})
    void callsThatComeTogetherBeforeLongWorkDoNotMakeAThreadLookFast(int together) {
        for (int round = 0; round < 100; round++) {
            call(1, 300_000);
            call(together - 1, 100);
        }

        assertThat(account.gap()).isGreaterThan(Crowd.SLOW_PACE);
    }

    @Test
    void aFirstCallThatIsQuickDoesNotMakeASlowThreadLookFast() {
        account.wake(now);
        call(1, 100);
        call(1, 200_000);
        call(1, 100);
        call(1, 200_000);

        assertThat(account.gap()).isGreaterThan(Crowd.SLOW_PACE);
    }

    @Test
    void aThreadInDebtLooksBeforeItHasMadeAUsualShiftsCalls() {
        call(1_000, 50);
        account.shift.begin(0, 20, 30);
        account.resume(now);
        looks = 0;
        call(19, 50);

        assertThat(looks).isPositive();
    }

    @Test
    void aShiftOfFewCallsEndsSoonAfterTheLeastWork() {
        call(1_000, 100);
        account.shift.seat = 1;
        account.shift.begin(0, 80, 40);
        account.resume(now);
        long start = now;
        while (!account.shift.isOver(Long.MAX_VALUE)) {
            call(1, 100);
        }

        assertThat(now - start).isBetween(Shift.LEAST_WORK, Shift.LEAST_WORK + 500);
    }

    @Test
    void burstsWithBreaksBetweenThemNeverMakeAThreadBusy() {
        for (int burst = 0; burst < 100; burst++) {
            call(1, 1_000_000);
            call(20, 5_000);
        }

        assertThat(everBusy).isFalse();
    }

    @Test
    void twoSleepsInEachRareVisitNeverMakeAThreadBusy() {
        for (int call = 0; call < 200; call++) {
            now += call % 2 == 0 ? 1_000_000 : 0;
            account.fallAsleep(now);
            now += 5_000_000;
            account.wake(now);
            call(1, 100);
        }

        assertThat(everBusy).isFalse();
    }

    @Test
    void aBusyThreadIsStillBusyAfterAPreemptionButNotAfterALongAbsence() {
        call(10_000, 1_000);
        now += 30_000_000;
        call(20, 1_000);
        assertThat(account.isBusy()).isTrue();

        now += 1_000_000_000;
        call(20, 1_000);
        assertThat(account.isBusy()).isFalse();
    }

    private void call(int times, long gap) {
        for (int i = 0; i < times; i++) {
            now += gap;
            if (account.countCall()) {
                looks++;
                account.book(now);
                everBusy |= account.isBusy();
                account.endLook();
            }
        }
    }
}
