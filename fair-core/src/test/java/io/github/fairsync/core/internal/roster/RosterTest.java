package io.github.fairsync.core.internal.roster;

import static io.github.fairsync.core.internal.roster.Team.MILLISECOND;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.internal.roster.Team.Member;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The decisions, on a simulated clock. */
class RosterTest {
    private static final long LIMIT = 10 * MILLISECOND;

    @ParameterizedTest
    @CsvSource({
        "1, 16, 500",
        "2, 8, 700",
        "2, 64, 2000",
        "2, 64, 20000",
        "2, 256, 5000",
        "8, 64, 5000",
        "32, 256, 20000"
    })
    void busyThreadsGetEvenSharesOfAllTheCoresWithinTheLimit(int cores, int threads, long gap) {
        Team team = new Team(cores, LIMIT);
        team.add(threads, gap);
        team.run(200 * MILLISECOND);
        team.run(500 * MILLISECOND);

        assertThat(Team.share(team.members)).as("share").isGreaterThan(0.9);
        assertThat(team.longestPause()).isPositive().isLessThanOrEqualTo(LIMIT);
        assertThat(team.calls()).as("calls").isGreaterThan((long) (0.85 * cores * 500 * MILLISECOND / gap));
    }

    @ParameterizedTest
    @ValueSource(longs = {100_000, MILLISECOND, 50 * MILLISECOND})
    void anyLimitHoldsEvenIfNoRoundFitsInIt(long limit) {
        Team team = new Team(2, limit);
        team.add(64, 1_000);
        team.run(100 * MILLISECOND);

        assertThat(team.longestPause()).isPositive().isLessThanOrEqualTo(limit);
    }

    @Test
    void slowWakeUpsDoNotEmptyTheShifts() {
        Team team = new Team(1, LIMIT);
        team.wakeUp = 200_000;
        team.add(16, 500);
        team.run(100 * MILLISECOND);
        team.run(200 * MILLISECOND);

        assertThat(team.calls() * 500).as("time spent on calls").isGreaterThan(50 * MILLISECOND);
    }

    @Test
    void sharesAreCountedInCallsAndNotInTime() {
        Team team = new Team(2, LIMIT);
        team.add(16, 1_000);
        team.add(16, 1_600);
        team.run(100 * MILLISECOND);
        team.run(300 * MILLISECOND);

        assertThat(Team.share(team.members)).isGreaterThan(0.9);
    }

    @ParameterizedTest
    @ValueSource(longs = {150_000, 400_000, MILLISECOND, 20 * MILLISECOND})
    void aThreadThatCallsNowAndThenNeverStepsAside(long gap) {
        Team team = new Team(8, LIMIT);
        List<Member> busy = team.add(64, 2_000);
        team.run(50 * MILLISECOND);
        Member quiet = team.add(1, gap).get(0);
        team.run(300 * MILLISECOND);

        assertThat(busy).allMatch(member -> member.pauses > 0);
        assertThat(quiet.calls).isPositive();
        assertThat(quiet.pauses).isZero();
    }

    @Test
    void threadsThatHaveACoreEachHardlyPauseAndTheCongestionEnds() {
        Team team = new Team(4, LIMIT);
        team.add(4, 5_000);
        team.run(Roster.CALM + 50 * MILLISECOND);

        assertThat(team.members).allMatch(member -> member.pauses == 0);
        assertThat(team.roster.isCalm(team.now)).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"16, 30, 20", "16, 100, 50", "16, 500, 200", "4, 25, 50", "4, 30, 25", "4, 50, 42", "4, 100, 83"})
    void aServerWithCoresToSpareLosesLittleTimeToPauses(int cores, int callsInRequest, int idleMillis) {
        Team team = new Team(cores, LIMIT);
        team.wakeUp = 20_000;
        team.addServers(200, 10_000, callsInRequest, idleMillis * MILLISECOND);
        team.run(500 * MILLISECOND);
        team.run(1_000 * MILLISECOND);

        long paused = team.members.stream().mapToLong(member -> member.paused).sum();
        assertThat((double) paused / (team.calls() * 10_000)).isLessThan(0.1);
    }

    /** Its threads are back so soon that their seats do not count as lapsed. */
    @ParameterizedTest
    @CsvSource({"115, 2000", "19, 10000"})
    void aServerWhoseThreadsBlockOnlyBrieflyKeepsItsCoresAtWork(int threads, long gap) {
        Team team = new Team(32, LIMIT);
        team.wakeUp = 20_000;
        team.addServers(threads, gap, 100, MILLISECOND);
        team.run(300 * MILLISECOND);
        team.run(500 * MILLISECOND);

        double requestsWithNoPause = threads * 500.0 * MILLISECOND / (100 * gap + MILLISECOND);
        assertThat(team.calls() / 100.0).isGreaterThan(0.9 * requestsWithNoPause);
    }

    @Test
    void aCrowdThatArrivesAtOnceIsInShiftsSoonThoughRecalledThreadsWaitBehindIt() {
        Team team = new Team(2, LIMIT);
        team.add(8, 20_000);
        team.run(20 * MILLISECOND);
        team.add(256, 20_000);
        team.run(70 * MILLISECOND);
        team.run(20 * MILLISECOND);

        assertThat(team.members).allMatch(member -> member.calls > 0 && member.pauses > 0);
    }

    @Test
    void threadsThatOutnumberTheCoresAreFoundOutEvenIfTheSeatsAreNeverFull() {
        Team team = new Team(8, LIMIT);
        team.add(8, 20_000);
        team.run(50 * MILLISECOND);
        team.cores = 2;
        team.run(100 * MILLISECOND);
        team.run(100 * MILLISECOND);

        assertThat(team.members).allMatch(member -> member.pauses > 20);
    }

    @Test
    void aRosterThatNobodyConsultsGoesStale() {
        Roster roster = pastFirstPeriod(Callers.PLAIN);

        assertThat(roster.isStale(Roster.CALM / 2)).isFalse();
        assertThat(roster.isStale(2 * Roster.CALM)).isTrue();
    }

    @Test
    void theSeatsOfThreadsThatStopCallingGoToThoseWhoPause() {
        Team team = new Team(2, 1_000 * MILLISECOND);
        team.add(8, 2_000);
        team.run(50 * MILLISECOND);
        assertThat(team.roster.isCalm(team.now + 2 * Roster.CALM)).isFalse();

        team.members.forEach(member -> member.gone = true);
        team.run(20 * MILLISECOND);

        assertThat(team.roster.latest()).isNull();
    }

    @ParameterizedTest
    @CsvSource({"2, 16", "16, 2"})
    void theSeatsFollowTheCoresThatAreFree(int before, int after) {
        Team team = new Team(before, LIMIT);
        team.add(128, 10_000);
        team.run(100 * MILLISECOND);
        team.cores = after;
        team.run(200 * MILLISECOND);
        team.run(200 * MILLISECOND);

        assertThat(team.calls()).isGreaterThan((long) (0.85 * after * 200 * MILLISECOND / 10_000));
        assertThat(team.members).allMatch(member -> member.pauses > 10);
    }

    @Test
    void aSleeperThatLeavesOthersAsleepStepsAsideUntilTheConvoyHasDrained() {
        Roster roster = pastFirstPeriod(Callers.PLAIN);
        long now = MILLISECOND;
        Account account = new Account(now);
        for (int i = 1; i < Account.SLEEPS_TO_BE_BUSY; i++) {
            assertThat(sleepsAndStepsAside(roster, account, now)).isFalse();
        }
        assertThat(sleepsAndStepsAside(roster, account, now)).isTrue();

        Pause pause = new Pause(now, true);
        roster.add(pause);
        assertThat(roster.recall(now + 1, true)).as("while others sleep").isNull();
        assertThat(roster.recall(now + 1, false)).as("once they have drained").isSameAs(pause);
    }

    @Test
    void theCallAfterAPauseDoesNotPauseAgainForAConvoy() {
        Team team = new Team(2, LIMIT);
        team.add(16, 2_000);
        team.run(50 * MILLISECOND);
        Account account = team.members.get(0).account;
        while (account.shift.isSeated()) {
            team.run(1);
        }
        while (!account.shift.isSeated()) {
            team.run(1);
        }

        assertThat(sleepsAndStepsAside(team.roster, account, team.now)).isFalse();
        assertThat(sleepsAndStepsAside(team.roster, account, team.now)).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"16, 2000", "5, 200000"})
    void theCallAfterAPauseThatRanIntoTheLimitDoesNotPauseAgain(int threads, long gap) {
        Team team = new Team(5, LIMIT);
        Member member = team.add(threads, gap).get(0);
        team.run(20 * MILLISECOND);
        Account account = member.account;
        while (!sleepsAndStepsAside(team.roster, account, team.now)) {
            team.now++;
        }
        Pause pause = new Pause(team.now, true);
        team.roster.add(pause);
        long now = team.now + LIMIT;
        team.roster.resume(account, pause, now);

        assertThat(sleepsAndStepsAside(team.roster, account, now)).isFalse();
        assertThat(sleepsAndStepsAside(team.roster, account, now)).isTrue();
    }

    @Test
    void inAConvoyThatDoesNotEndEvenTheCallAfterAPauseMayPause() {
        Roster roster = pastFirstPeriod(Callers.PLAIN);
        Account account = new Account(MILLISECOND);
        List<Boolean> pauses = new ArrayList<>();
        for (long now = MILLISECOND; now < MILLISECOND + LIMIT / 2; now += 20_000) {
            roster.endWait(account, now, true);
            pauses.add(sleepsAndStepsAside(roster, account, now));
        }

        assertThat(pauses.subList(0, Convoy.SAMPLE)).containsOnly(false);
        assertThat(pauses.subList(pauses.size() - Convoy.SAMPLE, pauses.size())).containsOnly(true);
    }

    @Test
    void theCallAfterAVainWaitToDecideDoesNotWaitAgain() {
        Roster roster = pastFirstPeriod(Callers.PLAIN);
        Account account = new Account(MILLISECOND);
        for (int i = 1; i < Account.SLEEPS_TO_BE_BUSY; i++) {
            sleepsAndStepsAside(roster, account, MILLISECOND);
        }
        long now = MILLISECOND + LIMIT;
        roster.endWait(account, now, true);

        assertThat(sleepsAndMustAsk(roster, account, now)).isFalse();
        assertThat(sleepsAndMustAsk(roster, account, now)).isTrue();
    }

    @Test
    void newcomersThatStayDoNotKeepALineFromForming() {
        Roster roster = pastFirstPeriod(Callers.PLAIN);
        long now = MILLISECOND;
        int recalled = 0;
        for (int thread = 0; thread < 20; thread++) {
            Account account = new Account(now);
            boolean aside = false;
            for (int call = 0; call < 300 && !aside; call++) {
                now += 1_000;
                aside = endsCallAside(roster, account, now, false);
                recalled += roster.recall(now, false) == null ? 0 : 1;
            }
            if (aside) {
                roster.add(new Pause(now, true));
            }
        }
        assertThat(roster.latest()).isNotNull();
        assertThat(recalled).isLessThan(3);
    }

    @Test
    void aPauseWithATimerDoesNotHideOneWithout() {
        Roster roster = pastFirstPeriod(Callers.PLAIN);
        long now = MILLISECOND;
        do {
            roster.add(new Pause(now, true));
        } while (roster.recall(now, false) != null);
        Pause untimed = new Pause(now + 1, false);
        roster.add(untimed);

        assertThat(roster.recall(now + LIMIT - 1, false)).isNotNull().isNotSameAs(untimed);
        assertThat(roster.recall(now + LIMIT - 1, false)).isSameAs(untimed);
    }

    @Test
    void aConvoyThatDoesNotDrainCannotKeepASeatEmpty() {
        Roster roster = pastFirstPeriod(Callers.PLAIN);
        long now = MILLISECOND;
        Account account = new Account(now);
        while (!sleepsAndStepsAside(roster, account, now)) {
            now++;
        }
        Pause pause = new Pause(now, true);
        roster.add(pause);

        assertThat(roster.recall(now + Roster.DRAIN, true)).isSameAs(pause);
    }

    @Test
    void aSleeperThatHoldsForLongDoesNotStepAside() {
        Roster roster = pastFirstPeriod(Callers.PLAIN);
        long now = MILLISECOND;
        Account account = new Account(now);
        for (int call = 0; call < 100; call++) {
            roster.fallAsleep(account, now);
            account.wake(now);
            now += 3 * Crowd.SLOW_PACE;
            assertThat(endsCallAside(roster, account, now, true))
                    .as("call %d", call)
                    .isFalse();
        }
    }

    @Test
    void slowThreadsPauseUntilTheirConvoyHasDrainedAndThenAllGoBack() {
        Team team = new Team(5, LIMIT);
        team.add(5, 200_000);
        team.run(20 * MILLISECOND);
        List<Pause> pauses = new ArrayList<>();
        for (Member member : team.members.subList(0, 4)) {
            assertThat(sleepsAndStepsAside(team.roster, member.account, team.now))
                    .isTrue();
            pauses.add(new Pause(team.now, true));
            team.roster.add(pauses.get(pauses.size() - 1));
        }
        assertThat(team.roster.recall(team.now, true)).as("while others sleep").isNull();

        pauses.forEach(pause -> assertThat(team.roster.recall(team.now, false)).isSameAs(pause));
    }

    @Test
    void slowThreadsHaveShiftsOnlyInACrowdThatIsFast() {
        Team few = new Team(2, LIMIT);
        few.add(16, 200_000);
        few.run(300 * MILLISECOND);
        assertThat(few.longestPause()).isZero();

        Team crowd = new Team(32, LIMIT);
        crowd.add(128, 200_000);
        crowd.run(300 * MILLISECOND);
        crowd.run(300 * MILLISECOND);
        assertThat(crowd.longestPause()).isPositive().isLessThanOrEqualTo(LIMIT + crowd.roster.tick());
        assertThat(crowd.calls()).isGreaterThan((long) (0.8 * 32 * 300 * MILLISECOND / 200_000));
    }

    @Test
    void aSlowThreadAmongFastOnesDoesNotPauseForTheirConvoy() {
        Team team = new Team(8, LIMIT);
        team.add(7, 2_000);
        Member slow = team.add(1, 200_000).get(0);
        team.run(20 * MILLISECOND);

        assertThat(sleepsAndStepsAside(team.roster, slow.account, team.now)).isFalse();
    }

    @Test
    void manyEmptySeatsAreFilledOneByOneWhileAConvoyLasts() {
        Team team = new Team(32, LIMIT);
        team.add(128, 20_000);
        team.run(100 * MILLISECOND);
        long now = team.now;
        for (int term = 0; term < 2; term++) {
            now += 3 * Rota.LONGEST_SHIFT;
            team.roster.advance(now);
        }

        assertThat(team.roster.recall(now, true)).isNotNull();
        assertThat(team.roster.recall(now, true)).isNull();
        assertThat(team.roster.recall(now, false)).as("once it has drained").isNotNull();
    }

    @Test
    void eachNewcomerLetsOnePausingThreadBack() {
        Roster roster = pastFirstPeriod(Callers.PLAIN);
        long now = MILLISECOND;
        List<Pause> line = List.of(new Pause(now, true), new Pause(now, true), new Pause(now, true));
        line.forEach(roster::add);
        assertThat(roster.recall(now, false)).isSameAs(line.get(0));
        assertThat(roster.recall(now, false)).as("with the last seat taken").isNull();

        Account newcomer = new Account(now);
        while (!newcomer.countCall()) {
            now++;
        }
        assertThat(roster.look(newcomer, now)).isTrue();
        assertThat(roster.stepsAside(newcomer, now, false)).isFalse();

        assertThat(roster.recall(now, false)).isSameAs(line.get(1));
        assertThat(roster.recall(now, false)).isNull();
    }

    @Test
    void aPauseThatWasGivenUpTakesNoSeat() {
        Roster roster = pastFirstPeriod(Callers.PLAIN);
        long now = MILLISECOND;
        Pause hasty = new Pause(now, true);
        Pause patient = new Pause(now, true);
        roster.add(hasty);
        roster.add(patient);
        roster.resume(new Account(now), hasty, now);

        assertThat(roster.recall(now, false)).isSameAs(patient);
        assertThat(roster.latest()).isNull();
    }

    @Test
    void takersThatWaitForWorkStopSteppingAside() {
        Roster roster = pastFirstPeriod(Callers.TAKERS);
        long now = MILLISECOND;
        Account taker = new Account(now);
        while (!sleepsAndStepsAside(roster, taker, now)) {
            now++;
        }
        for (int period = 0; period < Rest.SLOW_PERIODS; period++) {
            now += 4 * Meter.PERIOD;
            roster.advance(now);
        }
        roster.endWait(taker, now, false);

        assertThat(sleepsAndStepsAside(roster, taker, now)).isFalse();
    }

    @Test
    void aVirtualThreadSpinsOnlyAsLongAsTheCallsSinceTheLastSleepHaveEarned() {
        Roster roster = pastFirstPeriod(Callers.PLAIN);
        int earned = roster.spins(true);
        roster.fallAsleep(new Account(MILLISECOND), MILLISECOND);

        assertThat(roster.spins(true)).isPositive().isLessThan(earned / 10);
    }

    /** A decision comes after its operation has taken effect, so it must never throw. */
    @ParameterizedTest
    @ValueSource(longs = {1, LIMIT, Long.MAX_VALUE})
    void noOrderOfEventsAndNoClockMakesADecisionFail(long limit) {
        SplittableRandom random = new SplittableRandom(limit);
        List<Callers> callers = List.of(Callers.values());
        int recalled = 0;
        for (int round = 0; round < 200; round++) {
            long now = round % 2 == 0 ? random.nextLong() : Long.MAX_VALUE - MILLISECOND;
            Roster roster = new Roster(limit, callers.get(random.nextInt(callers.size())), 1 << random.nextInt(8), now);
            Account[] accounts = {new Account(now), new Account(now), new Account(now), new Account(now)};
            for (int event = 0; event < 1_000; event++) {
                now += random.nextLong(-2, 1L << random.nextInt(random.nextInt(50) == 0 ? 30 : 14));
                int thread = random.nextInt(accounts.length);
                if (random.nextInt(50) == 0) {
                    accounts[thread] = new Account(now + 1);
                }
                if (random.nextInt(4) == 0) {
                    roster.fallAsleep(accounts[thread], now);
                    accounts[thread].wake(now);
                }
                roster.advance(now);
                if (endsCallAside(roster, accounts[thread], now, random.nextBoolean())) {
                    Pause pause = new Pause(now, random.nextBoolean());
                    roster.add(pause);
                    recalled += roster.recall(now, false) == null ? 0 : 1;
                    roster.resume(accounts[thread], pause, now);
                }
                assertThat(accounts[thread].gap()).isNotNegative();
            }
            assertThat(roster.latest()).isNull();
        }
        assertThat(recalled).isPositive();
    }

    /** Returns a roster that has seen a call every microsecond for a millisecond, and has one seat left. */
    private static Roster pastFirstPeriod(Callers callers) {
        Roster roster = new Roster(LIMIT, callers, 2, 0);
        Account account = new Account(0);
        for (long now = 0; now < MILLISECOND; now += 1_000) {
            endsCallAside(roster, account, now, false);
        }
        roster.advance(MILLISECOND);
        roster.add(new Pause(MILLISECOND, true));
        assertThat(roster.recall(MILLISECOND, false)).isNotNull();
        return roster;
    }

    private static boolean sleepsAndStepsAside(Roster roster, Account account, long now) {
        roster.fallAsleep(account, now);
        account.wake(now);
        return endsCallAside(roster, account, now, true);
    }

    private static boolean sleepsAndMustAsk(Roster roster, Account account, long now) {
        roster.fallAsleep(account, now);
        account.wake(now);
        boolean must = account.countCall() && roster.look(account, now) && roster.mustAsk(account);
        account.endLook();
        return must;
    }

    private static boolean endsCallAside(Roster roster, Account account, long now, boolean sleepers) {
        if (!account.countCall()) {
            return false;
        }
        boolean aside = roster.look(account, now) && roster.stepsAside(account, now, sleepers);
        account.endLook();
        return aside;
    }
}
