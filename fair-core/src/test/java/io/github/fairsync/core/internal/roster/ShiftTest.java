package io.github.fairsync.core.internal.roster;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ShiftTest {
    private final Shift shift = new Shift();

    @Test
    void theShiftOfAThreadInDebtHoldsTwoCalls() {
        beginInDebt(6);

        assertThat(callsUntilOver()).isEqualTo(2);
    }

    @Test
    void theRunOfAThreadThatNobodyRecalledHoldsTwoCalls() {
        beginInDebt(6);
        callsUntilOver();
        shift.seat = Seats.NONE;
        shift.beginUnrecalled();

        assertThat(callsUntilOver()).isEqualTo(2);
    }

    @Test
    void oneCallEndsAShiftWhereTwoCouldNotPayOffADebt() {
        beginInDebt(2);

        assertThat(callsUntilOver()).isOne();
    }

    private void beginInDebt(int usual) {
        shift.seat = 1;
        shift.begin(0, usual, usual);
        shift.spend(4 * usual, 0);
        shift.begin(usual, usual, usual);
    }

    private int callsUntilOver() {
        int calls = 0;
        while (!shift.isOver(Rota.LONGEST_SHIFT)) {
            shift.spend(1, 2 * Shift.LEAST_WORK);
            calls++;
        }
        return calls;
    }
}
