package io.github.fairsync.core.internal.pause;

import static io.github.fairsync.core.internal.pause.Activity.BREAK;
import static io.github.fairsync.core.internal.pause.PauseRules.SLICE;
import static io.github.fairsync.core.internal.pause.PauseRules.STANDSTILL;
import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** One thread plays all the parts, on a clock of its own. */
class PauseRulesTest {
    private static final long LIMIT = 25_000_000;
    private static final long STEP = 1_000;

    private final PauseRules rules = new PauseRules(LIMIT);
    private long now = 1_000_000_000;

    @Test
    void aBusyThreadThatSleptAndLeavesOthersAsleepPauses() {
        Activity busy = busy();
        rules.fallingAsleep(new Activity(), now);

        assertThat(call(busy)).as("without a sleep").isFalse();
        sleep(rules, busy, 10 * BREAK);
        assertThat(call(busy)).isTrue();
        assertThat(call(busy)).as("a sleep counts once").isFalse();
    }

    @Test
    void theLastOfAConvoyRunsOn() {
        Activity busy = busy();
        sleep(rules, busy, STEP);

        assertThat(call(busy)).isFalse();
        assertThat(rules.isCongested()).isFalse();
    }

    @Test
    void aThreadThatWakesForTwoCallsAtATimeNeverPauses() {
        assertNeverPauses(call -> call % 2 == 0);
    }

    @Test
    void norDoesOneThatIsLateAndSoSkipsABreak() {
        assertNeverPauses(call -> call % 2 == 0 && call % 10 != 8);
    }

    private void assertNeverPauses(IntPredicate followsABreak) {
        Activity quiet = new Activity();
        rules.fallingAsleep(new Activity(), now);
        for (int call = 0; call < 100; call++) {
            now += followsABreak.test(call) ? BREAK : 0;
            sleep(rules, quiet, STEP);
            assertThat(call(quiet)).isFalse();
        }
    }

    @Test
    void aSlowThreadThatMostlyHoldsDoesNotPause() {
        Activity slow = new Activity();
        rules.fallingAsleep(new Activity(), now);
        call(slow);
        now += BREAK / 2;
        sleep(rules, slow, 5 * BREAK);
        now += 3 * BREAK / 4;

        assertThat(call(slow)).isFalse();
    }

    @Test
    void aBusyThreadStaysSoAfterLosingItsCoreButNotAfterSlowingDown() {
        Activity thread = busy();
        rules.fallingAsleep(new Activity(), now);
        boolean[] pauses = new boolean[5];
        for (int call = 0; call < pauses.length; call++) {
            now += BREAK;
            sleep(rules, thread, STEP);
            pauses[call] = call(thread);
        }

        assertThat(pauses).startsWith(true).endsWith(false);
    }

    @Test
    void aSlowThreadPausesOnlyIfItSleepsLongerThanItWorksAndHoldsBriefly() {
        assertThat(slowCall(5 * BREAK, STEP)).isTrue();
        assertThat(slowCall(2 * BREAK, STEP)).isFalse();
        assertThat(slowCall(50 * BREAK, BREAK)).isFalse();
    }

    private boolean slowCall(long sleep, long hold) {
        Activity slow = new Activity();
        rules.fallingAsleep(new Activity(), now);
        call(slow);
        now += 3 * BREAK;
        sleep(rules, slow, sleep);
        now += hold;
        return call(slow);
    }

    @Test
    void sleepersBehindLongCriticalSectionsAreNoConvoy() {
        Activity quick = busy();
        Pause paused = pause(false);
        slowCall(STEP, BREAK);
        assertThat(rules.callNext()).isSameAs(paused);
        rules.leave(paused, new Activity(), now);

        sleep(rules, quick, 10 * BREAK);
        assertThat(call(quick)).isFalse();
    }

    @Test
    void sleepersThatStandStillAreWrittenOff() {
        Activity sleeper = new Activity();
        int sleep = rules.fallingAsleep(sleeper, now);
        Pause paused = pause(false);

        now += rules.watch(paused, now) - 1;
        assertThat(rules.watch(paused, now)).isOne();
        assertThat(rules.callNext()).isNull();
        rules.watch(paused, ++now);
        assertThat(rules.callNext()).isSameAs(paused);

        rules.fallingAsleep(new Activity(), now);
        rules.wokeUp(sleeper, sleep, now);
        assertThat(rules.hasSleepers()).as("the later sleeper").isTrue();
    }

    /** Threads that put into a full queue and then take from it would otherwise make one call for each standstill. */
    @Test
    void afterAStandstillNobodyPausesForHavingSleptForAWhile() {
        rules.fallingAsleep(new Activity(), now);
        Pause paused = pause(false);
        now += STANDSTILL;
        rules.watch(paused, now);
        long end = now + PauseRules.SUSPENSION;

        Activity busy = busy();
        rules.fallingAsleep(new Activity(), now);
        while (now < end + BREAK) {
            sleep(rules, busy, STEP);
            assertThat(call(busy)).isEqualTo(now >= end);
        }
    }

    @Test
    void timeOutsAreNoMovement() {
        rules.fallingAsleep(new Activity(), now);
        Pause paused = pause(false);
        Activity poller = new Activity();
        int sleep = rules.fallingAsleep(poller, now);
        now += STANDSTILL;
        rules.wokeAlone(poller, sleep, now);
        rules.watch(paused, now);

        assertThat(rules.callNext()).isSameAs(paused);
    }

    @Test
    void aRunningThreadNoticesAStandstillToo() {
        rules.fallingAsleep(new Activity(), now);
        Pause paused = pause(false);
        now += STANDSTILL;
        call(new Activity());

        assertThat(rules.callNext()).isSameAs(paused);
    }

    @Test
    void aConvoyThatMovesOrHasJustBegunIsNotWrittenOff() {
        Pause paused = pause(false);
        now += 2 * STANDSTILL;
        rules.fallingAsleep(new Activity(), now);
        for (int wakeUps = 0; wakeUps < 5; wakeUps++) {
            rules.watch(paused, now);
            assertThat(rules.callNext()).isNull();
            sleep(rules, new Activity(), STANDSTILL / 2);
        }
    }

    @Test
    void oneThreadWatchesAndTheLastTakesOverFromIt() {
        List<Pause> paused = Stream.generate(() -> pause(false)).limit(4).toList();
        assertThat(paused.stream().map(pause -> rules.watch(pause, now)))
                .containsExactly(STANDSTILL, FOREVER, FOREVER, FOREVER);

        assertThat(rules.leave(paused.get(1), new Activity(), now)).isNull();
        assertThat(rules.leave(paused.get(0), new Activity(), now)).isSameAs(paused.get(3));
        assertThat(rules.watch(paused.get(3), now)).isEqualTo(STANDSTILL);
    }

    @Test
    void aCallUnderALockLeavesTheLocksSleepAlone() {
        PauseRules queue = new PauseRules(LIMIT);
        Activity busy = busy();
        rules.fallingAsleep(new Activity(), now);
        queue.fallingAsleep(new Activity(), now);
        sleep(rules, busy, STEP);

        assertThat(queue.mustPause(busy, false, now)).isFalse();
        assertThat(call(busy)).isTrue();
    }

    @Test
    void threadsAreCalledBackInOrderAFewAtATimeAndOnlyWhileNobodySleeps() {
        Activity sleeper = new Activity();
        int sleep = rules.fallingAsleep(sleeper, now);
        List<Pause> paused = Stream.generate(() -> pause(false))
                .limit(PauseRules.MOST_CALLED + 1)
                .toList();
        assertThat(rules.callNext()).isNull();

        rules.wokeUp(sleeper, sleep, now);
        assertThat(Stream.generate(rules::callNext).takeWhile(Objects::nonNull))
                .containsExactlyElementsOf(paused.subList(0, PauseRules.MOST_CALLED));
        rules.leave(paused.get(1), new Activity(), now);
        assertThat(rules.callNext()).isSameAs(paused.get(PauseRules.MOST_CALLED));
        assertThat(rules.callNext()).isNull();
    }

    @Test
    void congestionEndsWithTheLastPause() {
        Pause pause = pause(false);
        assertThat(rules.isCongested()).isTrue();

        rules.leave(pause, new Activity(), now);
        assertThat(rules.isCongested()).isFalse();
    }

    @Test
    void aThreadThatLeftAtItsLimitIsNotCalled() {
        Pause first = pause(false);
        Pause second = pause(false);
        rules.leave(first, new Activity(), now);

        assertThat(rules.callNext()).isSameAs(second);
    }

    @Test
    void aThreadMakesRoomForACalledOneAfterItsSlice() {
        Activity busy = busy();
        pause(false);
        rules.callNext();

        assertThat(runUntilItPauses(busy)).isBetween(9 * SLICE / 10, SLICE);
    }

    @Test
    void theSliceShrinksAsTheCalledThreadNearsItsLimit() {
        pause(false);
        rules.callNext();
        now += 3 * LIMIT / 4;

        assertThat(runUntilItPauses(busy())).isBetween(SLICE / 5, SLICE / 4);
    }

    @Test
    void nobodyMakesRoomUnlessAThreadOfItsKindWaitsForACore() {
        Activity busy = busy();
        assertThat(runUntilItPauses(busy)).isEqualTo(LIMIT);

        pause(true);
        rules.callNext();
        assertThat(runUntilItPauses(busy)).isEqualTo(LIMIT);
    }

    @Test
    void aSliceIsUsedUpAtAnyStructure() {
        Activity busy = busy();
        PauseRules other = new PauseRules(LIMIT);
        for (long end = now + SLICE; now < end; now += STEP) {
            other.mustPause(busy, false, now);
        }
        pause(false);
        rules.callNext();

        assertThat(call(busy)).isTrue();
    }

    private Activity busy() {
        Activity thread = new Activity();
        for (int call = 0; call <= Activity.BUSIEST; call++) {
            rules.mustPause(thread, false, now);
        }
        return thread;
    }

    private void sleep(PauseRules structure, Activity thread, long nanos) {
        int sleep = structure.fallingAsleep(thread, now);
        now += nanos;
        structure.wokeUp(thread, sleep, now);
    }

    private boolean call(Activity thread) {
        now += STEP;
        return rules.mustPause(thread, false, now);
    }

    private Pause pause(boolean virtual) {
        Pause pause = new Pause(now, LIMIT, virtual);
        rules.join(pause);
        return pause;
    }

    private long runUntilItPauses(Activity thread) {
        long start = now;
        while (now - start < LIMIT && !call(thread)) {
            // Each call moves the clock.
        }
        return now - start;
    }
}
