package io.github.fairsync.core.internal.roster;

import static io.github.fairsync.core.internal.roster.Convoy.FIRST_BAN;
import static io.github.fairsync.core.internal.roster.Convoy.LARGEST_CREW;
import static io.github.fairsync.core.internal.roster.Convoy.PAIR;
import static io.github.fairsync.core.internal.roster.Convoy.STUCK;
import static io.github.fairsync.core.internal.roster.Team.MILLISECOND;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToLongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConvoyTest {
    private static final long LIMIT = 10 * MILLISECOND;
    private static final long WAKE_UP = 30_000;

    private Convoy convoy = new Convoy(LIMIT, 64, 0);
    private long now;

    @Test
    void aConvoyThatEndsSoonIsLeftAlone() {
        for (int round = 0; round < 10; round++) {
            assertThat(run(ConvoyTest::idleCores, LIMIT / 5)).containsOnlyKeys(0);
            assertThat(convoy.isLong()).isFalse();
            end();
        }
    }

    @Test
    void aHolderThatStallsMakesNoLongConvoy() {
        run(roused -> LIMIT, LIMIT);

        assertThat(run(ConvoyTest::idleCores, LIMIT / 5)).containsOnlyKeys(0);
        assertThat(convoy.isLong()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"1, 2", "2, 2", "8, 4", "128, 32"})
    void aLongOneIsHurriedByAsManyAsTheCoresAllowUntilItEnds(int cores, int roused) {
        convoy = new Convoy(LIMIT, cores, now);
        run(ConvoyTest::idleCores, LIMIT / 2);
        assertThat(convoy.isLong()).isTrue();
        assertThat(run(ConvoyTest::idleCores, LIMIT)).containsOnlyKeys(roused);

        end();
        assertThat(convoy.isLong()).isFalse();
        assertThat(convoy.toRouse()).isZero();
    }

    @Test
    void aCrewOnCoresThatAreNotThereGivesWayToThePair() {
        Map<Integer, Long> times = run(ConvoyTest::twoCores, 20 * LIMIT);

        assertThat(times.get(LARGEST_CREW)).isPositive();
        assertThat(times.get(PAIR)).isGreaterThan(17 * LIMIT);
    }

    @Test
    void aPairOutlivesAHiccup() {
        convoy = new Convoy(LIMIT, 2, now);
        run(ConvoyTest::twoCores, LIMIT / 2);
        run(roused -> 2 * MILLISECOND, 1);

        assertThat(run(ConvoyTest::twoCores, LIMIT)).containsOnlyKeys(PAIR);
    }

    @Test
    void rousingThatStallsIsBannedForLongerEachTime() {
        long first = timeUntilNextStall();
        long second = timeUntilNextStall();
        long third = timeUntilNextStall();

        assertThat(first).isLessThan(LIMIT);
        assertThat(second).isBetween(FIRST_BAN, 2 * FIRST_BAN);
        assertThat(third).isGreaterThan(3 * second);
    }

    @Test
    void convoysThatEndWellShortenTheNextBan() {
        convoy = new Convoy(LIMIT, 2, now);
        for (int stall = 0; stall < 3; stall++) {
            timeUntilNextStall();
        }
        now += 100 * FIRST_BAN;
        for (int round = 0; round < 10; round++) {
            end();
            run(ConvoyTest::twoCores, LIMIT);
        }
        end();
        timeUntilNextStall();

        assertThat(timeUntilNextStall()).isLessThan(2 * FIRST_BAN);
    }

    @ParameterizedTest
    @ValueSource(longs = {LIMIT / 30, LIMIT})
    void aBanHoldsUntilAConvoyIsStuckAndIsLiftedIfThePairEndsThat(long limit) {
        convoy = new Convoy(limit, 2, now);
        for (int stall = 0; stall < 3; stall++) {
            timeUntilNextStall();
        }

        assertThat(run(ConvoyTest::idleCores, STUCK)).containsOnlyKeys(0);
        assertThat(convoy.isLong()).isTrue();
        assertThat(run(ConvoyTest::idleCores, LIMIT)).containsKey(PAIR);
        end();
        assertThat(run(ConvoyTest::idleCores, LIMIT / 2)).containsKey(PAIR);
    }

    /** This machine, like the next two, is the time in which it passes a thread while so many are roused. */
    private static long idleCores(int roused) {
        return WAKE_UP / Math.max(roused, 1);
    }

    private static long twoCores(int roused) {
        return roused == PAIR ? WAKE_UP / 2 : WAKE_UP;
    }

    private static long busyCores(int roused) {
        return roused > 0 ? 3 * MILLISECOND : WAKE_UP;
    }

    /** Runs one convoy after another beside a busy process, each of which ends by itself. */
    private long timeUntilNextStall() {
        long start = now;
        boolean stalled = false;
        while (!stalled) {
            stalled = run(ConvoyTest::busyCores, LIMIT / 2).containsKey(PAIR);
            end();
        }
        return now - start;
    }

    /** Lets the convoy go on, and returns for how long it roused each number of threads. */
    private Map<Integer, Long> run(IntToLongFunction machine, long time) {
        Map<Integer, Long> times = new HashMap<>();
        for (long end = now + time; now < end; ) {
            long step = machine.applyAsLong(convoy.toRouse());
            times.merge(convoy.toRouse(), step, Long::sum);
            now += step;
            convoy.passed(now);
            convoy.observe(now, true);
        }
        return times;
    }

    private void end() {
        convoy.observe(now, false);
    }
}
