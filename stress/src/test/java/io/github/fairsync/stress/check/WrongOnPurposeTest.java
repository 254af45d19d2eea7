package io.github.fairsync.stress.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.classic.agreement.LevelConsensus;
import io.github.fairsync.core.classic.lock.Filter;
import io.github.fairsync.core.classic.lock.Lru;
import io.github.fairsync.core.classic.lock.OneBit;
import io.github.fairsync.core.classic.model.Cell;
import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Register;
import io.github.fairsync.core.classic.model.Waiting;
import io.github.fairsync.stress.check.FlawedRing.Change;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The checks that pass the shipped algorithms must fail these, and for the right reason. */
class WrongOnPurposeTest {
    private static Map<String, String> broken(Finding finding) {
        return finding.claims.stream()
                .filter(claim -> !claim.holds())
                .collect(Collectors.toMap(Finding.Claim::property, Finding.Claim::found));
    }

    private static Map<String, String> brokenByLock(Function<Memory, Protocol> lock) {
        return broken(LockChecks.Claims.fair(new Bypass(0, 1)).judge(Model.ofProtocol(2, lock), 4));
    }

    private static Model ring(int threads, Change change) {
        return Model.ofProtocol(threads, memory -> new FlawedRing(memory, threads, change))
                .minimized();
    }

    private static Map<String, String> brokenByRing(Model model) {
        return broken(RingChecks.judge(Search.everySchedule(model)));
    }

    private static Map<String, String> brokenByGivingUp(Change change) {
        return brokenByRing(
                Model.ofGivingUp(3, memory -> new FlawedRing(memory, 3, change)).minimized());
    }

    @Test
    void lockOneLockTwoAndFlakyExcludeButDeadlock() {
        for (Function<Memory, Protocol> lock :
                List.<Function<Memory, Protocol>>of(FlawedLocks::lockOne, FlawedLocks::lockTwo, FlawedLocks::flaky)) {
            assertThat(brokenByLock(lock))
                    .containsEntry("progress", "deadlocks")
                    .doesNotContainKey("most inside");
        }
    }

    @Test
    void fastPathLetsTwoThreadsIn() {
        assertThat(brokenByLock(FlawedLocks::fastPath)).containsEntry("most inside", "2");
    }

    @Test
    void aCachedTimestampDeadlocksBoundedLru() {
        assertThat(brokenByLock(FlawedLocks::boundedLruWithCachedTimestamp)).containsEntry("progress", "deadlocks");
    }

    @Test
    void boundedLruAsPrintedDeadlocksOnlyAfterAContinuousFailure() {
        for (FaultyMemory.Fault fault : FaultyMemory.Fault.values()) {
            Search search =
                    FaultChecks.search(2, (memory, threads) -> FlawedLocks.boundedLruAsPrinted(memory), fault, 4);

            assertThat(Progress.of(search.graph()))
                    .isEqualTo(
                            fault == FaultyMemory.Fault.CONTINUOUS_FAILURE
                                    ? Progress.DEADLOCKS
                                    : Progress.STARVATION_FREE);
        }
    }

    @Test
    void aRingWithoutLines1And5PassesWithTwoThreadsAndStarvesWithThree() {
        assertThat(brokenByRing(ring(2, Change.LINES_1_AND_5_LEFT_OUT))).isEmpty();
        assertThat(brokenByRing(ring(3, Change.LINES_1_AND_5_LEFT_OUT)))
                .containsEntry("progress", "deadlock-free")
                .containsEntry("bypass", "unbounded");
    }

    @Test
    void aRingWithLines10And11SwappedStarves() {
        assertThat(brokenByRing(ring(3, Change.LINES_10_AND_11_SWAPPED))).containsEntry("progress", "deadlock-free");
    }

    @Test
    void randomSchedulesAlsoCatchAFlawedRing() {
        Search search = Search.randomSchedules(ring(3, Change.LINES_10_AND_11_SWAPPED), 1_000);

        assertThat(broken(RingChecks.judge(search))).containsKey("bypass");
    }

    @Test
    void swappingLines9And10IsHarmless() {
        assertThat(brokenByRing(ring(3, Change.LINES_9_AND_10_SWAPPED))).isEmpty();
    }

    @Test
    void line5AsPrintedBlocksAThreadWithPriority() {
        assertThat(broken(FlawedChecks.line5AsPrinted(2))).containsOnlyKeys(RingChecks.PRIORITY_ENABLES);
    }

    @Test
    void givingUpARingByLine11LivelocksAWaiter() {
        assertThat(brokenByGivingUp(Change.GIVES_UP_BY_LINE_11)).containsEntry("progress", "deadlocks");
    }

    @Test
    void givingUpARingByItsExitUnboundsTheBypass() {
        assertThat(brokenByGivingUp(Change.GIVES_UP_BY_NORMAL_EXIT)).containsEntry("bypass", "unbounded");
    }

    @Test
    void givingUpTheOneBitLockLivelocksAWaiter() {
        Model model = Model.ofGivingUp(2, memory -> {
            Protocol lock = new OneBit(memory, 2);
            return givingUp(lock, me -> lock.exit(me, Protocol.NO_NOTE));
        });

        assertThat(Progress.of(Search.everySchedule(model).graph())).isEqualTo(Progress.DEADLOCKS);
    }

    @Test
    void givingUpTheLruLockLivelocksAWaiter() {
        Model model = Model.ofGivingUp(2, WrongOnPurposeTest::lruGivingUp).withValuesUpTo(4);

        assertThat(Progress.of(Search.everySchedule(model).graph())).isEqualTo(Progress.DEADLOCKS);
    }

    @Test
    void plainFilterDoesNotSurviveAThreadThatHaltsInside() {
        StateGraph graph = Search.everySchedule(Model.ofProtocol(3, memory -> new Filter(memory, 3, 1)))
                .graph();

        assertThat(Progress.despiteHalts(graph, 1)).isEqualTo(Progress.DEADLOCKS);
    }

    @Test
    void consensusWithOneLevelFewerDisagreesAtThree() {
        assertThat(broken(AgreementChecks.consensus(3, 2))).containsEntry("agreement", "no");
    }

    /** The whole search has millions of states, so this follows the shortest bad schedule in it. */
    @Test
    void consensusWithOneLevelFewerDisagreesAtFive() {
        Model model = Model.ofOperation(5, memory -> {
            LevelConsensus<Integer> consensus = new LevelConsensus<>(memory, 4);
            return (me, waiting) -> consensus.decide(me, me, waiting);
        });
        int[] state = model.initialState();
        "000011110001011112222333322232333311113134444444344444"
                .chars()
                .forEach(thread -> model.step(state, thread - '0'));

        assertThat(IntStream.range(0, 5)
                        .mapToObj(thread -> model.automaton(thread).result(state[thread]))
                        .filter(Objects::nonNull)
                        .distinct())
                .hasSize(2);
    }

    @Test
    void concurrentTimestampsReachTheCycle020001() {
        Search search = Search.everySchedule(OrderChecks.labels(3).minimized());
        StateGraph graph = search.graph();

        assertThat(broken(OrderChecks.judgeLabels(search))).containsEntry("total order", "no");
        assertThat(graph.states()
                        .mapToObj(state -> List.of(graph.value(state, 0), graph.value(state, 1), graph.value(state, 2)))
                        .anyMatch(List.of(2L, 0L, 1L)::equals))
                .isTrue();
    }

    /** The shipped LRU for two threads. Its first registers are the two competing bits and the two stages. */
    private static Protocol lruGivingUp(Memory memory) {
        List<Register> registers = new ArrayList<>();
        Memory recording = new Memory() {
            @Override
            public Register register(String name, long initial) {
                Register register = memory.register("register", initial);
                registers.add(register);
                return register;
            }

            @Override
            public <T> Cell<T> cell(String name) {
                return memory.cell(name);
            }
        };
        return givingUp(Lru.unbounded(recording, 2), me -> {
            registers.get(2 + me).write(0);
            registers.get(me).write(0);
        });
    }

    /** Lets a waiter leave a lock that does not support it, by lowering its own bits. */
    private static Protocol givingUp(Protocol lock, IntConsumer withdrawal) {
        return new Protocol.Abortable() {
            @Override
            public long enter(int me, Waiting waiting) {
                return lock.enter(me, waiting);
            }

            @Override
            public void exit(int me, long note) {
                lock.exit(me, note);
            }

            @Override
            public void withdraw(int me) {
                withdrawal.accept(me);
            }
        };
    }
}
