package io.github.fairsync.stress.wakeups;

import static io.github.fairsync.stress.wakeups.Mutation.failing;
import static io.github.fairsync.stress.wakeups.Mutation.returning;
import static io.github.fairsync.stress.wakeups.Mutation.withoutCall;
import static io.github.fairsync.stress.wakeups.Mutation.withoutReturnAfter;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.EnumSource.Mode;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.tree.ClassNode;

/** Searches the schedules of the shipped code for a lost wake-up, a broken bound, or two threads in one lock. */
class WakeUpTest {
    private static final boolean THOROUGH = Boolean.getBoolean("fairsync.thorough");
    private static final int MOST_PREEMPTIONS = 3;
    private static final int RANDOM_SCHEDULES = THOROUGH ? 20_000 : 1_000;

    /** One more preemption means about fifty times the schedules. It is allowed after a round of at most this many. */
    private static final int AFFORDABLE_ROUND = Integer.getInteger("fairsync.round", THOROUGH ? 2_500 : 300);

    private static final ScheduledLoader SHIPPED = new ScheduledLoader(type -> {});

    private static final ScheduledLoader ROUSING = new ScheduledLoader(WakeUpTest::alwaysRouse);

    /** Every sleeper of a ring leads a block, as only a few of many would. */
    private static final ScheduledLoader LEADING = new ScheduledLoader(returning("Sleeper", "leads", 1)::applyTo);

    private final List<Player> company = new ArrayList<>();
    private final Set<String> blockers = new TreeSet<>();

    @AfterEach
    void dismissPlayers() {
        company.forEach(Player::dismiss);
    }

    @ParameterizedTest
    @EnumSource(mode = Mode.MATCH_NONE, names = "(CONVOY|LIST|LONG|UNDERSTATED)_.*")
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void everyScheduleKeepsThePromises(Scenario scenario) throws Exception {
        search(SHIPPED, scenario);
        assertThat(blockers).isNotEmpty();
    }

    @ParameterizedTest
    @EnumSource(mode = Mode.MATCH_ALL, names = "LIST_.*")
    void everyScheduleKeepsAListAndItsSize(Scenario scenario) throws Exception {
        search(SHIPPED, scenario);
    }

    @ParameterizedTest
    @EnumSource(mode = Mode.MATCH_ALL, names = "CONVOY_.*")
    void threadsThatStepAsideComeBack(Scenario scenario) throws Exception {
        perform(SHIPPED.load(scenario), new Strategy.Seeded(RANDOM_SCHEDULES / 200));
        assertThat(blockers).contains("Sideline");
    }

    @ParameterizedTest
    @EnumSource(names = {"LOCK", "LOCK_WITH_TIME_OUT", "CONDITION_BEHIND_A_TIME_OUT"})
    void rousingLosesNoWakeUpAndLetsNobodyPass(Scenario scenario) throws Exception {
        search(ROUSING, scenario);
        assertThat(blockers).isNotEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"LOCK", "READ_WRITE_WITH_RIVAL_WRITERS"})
    void aReleaseDoesRouse(Scenario scenario) {
        ScheduledLoader broken = new ScheduledLoader(type -> {
            alwaysRouse(type);
            failing("Waiter", "rouse").applyTo(type);
        });
        assertThatThrownBy(() -> search(broken, scenario)).hasStackTraceContaining("Waiter.rouse");
    }

    /** Has each release rouse a pair, as in a long convoy. They do not spin, which would only repeat a test. */
    private static void alwaysRouse(ClassNode type) {
        returning("Congestion", "toRouse", 2).applyTo(type);
        returning("Waiter", "isPatient", 0).applyTo(type);
    }

    @ParameterizedTest
    @EnumSource(mode = Mode.MATCH_ALL, names = "RING.*")
    void helpingToWakeLosesNoWakeUpAndLetsNobodyPass(Scenario scenario) throws Exception {
        search(LEADING, scenario);
        assertThat(blockers).isNotEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"wakeLeaders", "helpToWake"})
    void aRingDoesShareOutItsWakeUps(String method) {
        ScheduledLoader broken = new ScheduledLoader(failing("Sleeper", method)::applyTo);
        assertThatThrownBy(() -> search(broken, Scenario.RING)).hasStackTraceContaining("Sleeper." + method);
    }

    @Test
    void theWritersBoundIsReached() {
        assertThatThrownBy(() -> search(SHIPPED, Scenario.UNDERSTATED_BOUND_OF_WRITERS))
                .hasMessageContaining("bypass");
    }

    @Test
    void attemptsInTheDoorwayKeepTheBound() throws Exception {
        perform(SHIPPED.load(Scenario.LONG_QUEUE_ON_CONTENTION), new Strategy.Seeded(RANDOM_SCHEDULES / 5));
        assertThat(blockers).contains("EnqueueRing");
    }

    @ParameterizedTest
    @MethodSource
    void findsALostWakeUp(Mutation mutation, Scenario scenario) {
        assertThatThrownBy(() -> search(new ScheduledLoader(mutation::applyTo), scenario))
                .hasMessageContaining("lost wake-up");
    }

    static List<Arguments> findsALostWakeUp() {
        List<Arguments> cases = new ArrayList<>();
        for (Scenario scenario : List.of(
                Scenario.RING,
                Scenario.LOCK,
                Scenario.CONDITION_WITH_TIME_OUT,
                Scenario.SEMAPHORE,
                Scenario.BLOCKING_QUEUE_HAND_OFF)) {
            cases.add(arguments(withoutReturnAfter("Waiter", "pause", "asleep"), scenario));
            cases.add(arguments(withoutCall("Waiter", "wake", "unpark"), scenario));
        }
        cases.add(arguments(withoutCall("Sleeper", "wakeStack", "wake"), Scenario.RING));
        cases.add(arguments(withoutCall("Line", "cancel", "wake"), Scenario.LOCK_WITH_TIME_OUT));
        cases.add(arguments(withoutCall("Line", "cancel", "wake"), Scenario.LOCK_WITH_INTERRUPT));
        cases.add(arguments(withoutCall("Line", "add", "wake"), Scenario.CONDITION_BEHIND_A_TIME_OUT));
        cases.add(arguments(withoutCall("Permits", "serveWaiters", "serve"), Scenario.SEMAPHORE));
        cases.add(
                arguments(withoutCall("PermitLine", "makePasses", "handOver"), Scenario.SEMAPHORE_WITH_A_TIRED_SERVER));
        cases.add(arguments(
                withoutCall("PermitLine", "request", "finishUnnoticed"), Scenario.SEMAPHORE_WITH_ENOUGH_FOR_ALL));
        Scenario cancelled = Scenario.SEMAPHORE_WITH_A_CANCELLED_FUTURE;
        cases.add(arguments(withoutCall("PermitFuture", "deliver", "giveBack"), cancelled));
        cases.add(arguments(withoutCall("PermitLine", "giveBack", "serve"), cancelled));
        cases.add(arguments(
                withoutCall("PermitLine", "handOver", "canTakeOver"),
                Scenario.SEMAPHORE_WITH_A_FUTURE_AND_A_TIRED_SERVER));
        cases.add(arguments(withoutCall("Gate", "exit", "serve"), Scenario.BLOCKING_QUEUE_HAND_OFF));
        cases.add(arguments(withoutCall("Turn", "end", "wake"), Scenario.MAP_KEY));
        cases.add(arguments(withoutCall("Turnstile", "leaveBriefly", "leave"), Scenario.MAP_BRIEF_HOLD));
        cases.add(arguments(withoutCall("NestedWait", "begin", "wake"), Scenario.MAP_CYCLE_THROUGH_A_RING));
        cases.add(arguments(withoutCall("Turn", "sleep", "begin"), Scenario.MAP_CYCLE));
        cases.add(arguments(withoutCall("LaneList", "serveAndExit", "signal"), Scenario.WORK_QUEUE_WITH_TWO_IDLE));
        cases.add(arguments(withoutCall("LaneList", "unlock", "wakeFirst"), Scenario.WORK_QUEUE));
        cases.add(arguments(withoutCall("LaneList", "serveAndExit", "wake"), Scenario.WORK_QUEUE));
        cases.add(arguments(withoutCall("LaneList", "drop", "place"), Scenario.WORK_QUEUE_WITH_A_CLAIM));
        cases.add(arguments(withoutCall("Room", "withdraw", "freeInLane"), Scenario.WORK_QUEUE_WITH_PUTTER_TIME_OUT));
        cases.add(arguments(withoutCall("ReadSide", "dropHold", "wakeNextWriter"), Scenario.READ_WRITE));
        cases.add(arguments(withoutCall("WriteSide", "leave", "wakeFirst"), Scenario.READ_WRITE_BEHIND_A_TIME_OUT));
        cases.add(
                arguments(withoutCall("WriteSide", "queue", "wakeFirst"), Scenario.READ_WRITE_WITH_A_WRITER_TIME_OUT));
        cases.add(arguments(
                withoutCall("ReadSide", "awaitEntry", "isFirst"), Scenario.READ_WRITE_WITH_A_READER_TIME_OUT));
        Scenario pauses = Scenario.PAUSE_WITH_A_WATCHER_THAT_LEAVES;
        cases.add(arguments(withoutCall("Sideline", "pause", "handOverWatch"), pauses));
        cases.add(arguments(withoutCall("Sideline$Stay", "wake", "unpark"), pauses));
        cases.add(arguments(withoutCall("Sideline", "pause", "restoreUnpark"), Scenario.PAUSE_WITHIN_ITS_LIMITS));
        return cases;
    }

    @ParameterizedTest
    @MethodSource
    void findsABrokenPromise(Mutation mutation, Scenario scenario, String complaint) {
        assertThatThrownBy(() -> search(new ScheduledLoader(mutation::applyTo), scenario))
                .hasMessageContaining(complaint);
    }

    static List<Arguments> findsABrokenPromise() {
        return List.of(
                arguments(withoutCall("WordRing", "enter", "isEnabled"), Scenario.RING, "bypass"),
                arguments(withoutCall("WordRing", "enter", "isEnabled"), Scenario.QUEUE, "bypass"),
                arguments(withoutCall("KeyTable", "acquire", "isWayClear"), Scenario.MAP_KEY, "bypass"),
                arguments(withoutCall("KeyTable", "put", "isWayClear"), Scenario.MAP_BRIEF_HOLD, "bypass"),
                arguments(withoutCall("KeyTable", "isClearFrom", "isIdle"), Scenario.MAP_KEYS_THAT_COLLIDE, "bypass"),
                arguments(withoutCall("Mutex", "attempt", "isEmpty"), Scenario.LOCK_WITH_TURNS, "bypass"),
                arguments(withoutCall("Mutex", "attempt", "isEmpty"), Scenario.BLOCKING_QUEUE, "bypass"),
                arguments(withoutCall("LaneList", "insert", "isEmpty"), Scenario.WORK_QUEUE, "bypass"),
                arguments(withoutCall("Permits", "isLineInUse", "isEmpty"), Scenario.SEMAPHORE, "bypass"),
                arguments(withoutCall("Mutex", "hasWaitingThreads", "isEmpty"), Scenario.READ_WRITE, "bypass"),
                arguments(
                        withoutCall("ReadSide", "lock", "isHeldByCurrentThread"),
                        Scenario.READ_WRITE_WITH_A_DOWNGRADE,
                        "company"),
                arguments(withoutCall("Mutex", "take", "compareAndSet"), Scenario.LOCK, "two threads inside"));
    }

    /** Fails at the first bad schedule. */
    private void search(ScheduledLoader loader, Scenario scenario) throws ReflectiveOperationException {
        Consumer<Stage> script = loader.load(scenario);
        int preemptions = -1;
        int schedules = 0;
        while (schedules <= affordableRound(scenario) && preemptions < MOST_PREEMPTIONS) {
            schedules = perform(script, new Strategy.Systematic(++preemptions));
        }
        perform(script, new Strategy.Seeded(RANDOM_SCHEDULES));
        System.out.printf(
                "%s: all %,d schedules with up to %d preemptions, and %,d random ones%n",
                scenario, schedules, preemptions, RANDOM_SCHEDULES);
    }

    private static int affordableRound(Scenario scenario) {
        if (scenario == Scenario.SEMAPHORE_WITH_A_TIRED_SERVER) {
            return 5 * AFFORDABLE_ROUND; // tiring the server takes two preemptions, which chance seldom places right
        }
        // A decision has ten times the steps of an operation.
        return scenario.name().startsWith("PAUSE_") ? AFFORDABLE_ROUND / 10 : AFFORDABLE_ROUND;
    }

    private int perform(Consumer<Stage> script, Strategy strategy) {
        int schedules = 0;
        for (; strategy.next(); schedules++) {
            blockers.addAll(new Stage(company, strategy).perform(script));
        }
        return schedules;
    }
}
