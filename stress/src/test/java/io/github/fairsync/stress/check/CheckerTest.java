package io.github.fairsync.stress.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.classic.lock.Anderson;
import io.github.fairsync.core.classic.lock.Lru;
import io.github.fairsync.core.classic.lock.OneBit;
import io.github.fairsync.core.classic.lock.TestAndSet;
import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Register;
import io.github.fairsync.core.classic.model.Waiting;
import io.github.fairsync.core.classic.ring.BitRing;
import io.github.fairsync.core.classic.ring.StateRing;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CheckerTest {
    /** The examples of section 2.3 of "Waiting in Concurrent Algorithms": await a condition on x, then add 1 to it. */
    private static int waitingOf(int threads, BiPredicate<Long, Integer> condition) {
        Model model = Model.ofOperation(threads, memory -> {
            Register shared = memory.register("x", 1);
            return (me, waiting) -> {
                waiting.endDoorway();
                waiting.await(() -> condition.test(shared.read(), me + 1));
                shared.write(shared.read() + 1);
                return true;
            };
        });
        StateGraph graph = Search.everySchedule(model).graph();
        int strong = new Enabling(graph, Enabling.Sense.STRONG).waiting();
        assertThat(new Enabling(graph, Enabling.Sense.WEAK).waiting()).isEqualTo(strong);
        return strong;
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4})
    void thePapersExamplesHaveTheirStatedWaiting(int threads) {
        assertThat(waitingOf(threads, (value, id) -> value == (long) id)).isEqualTo(threads - 1);
        assertThat(waitingOf(threads, (value, id) -> value >= 1)).isZero();
        assertThat(waitingOf(threads, (value, id) -> value == (long) id || value >= 2))
                .isEqualTo(1);
    }

    @Test
    void anObstructionFreeLoopIsZeroWaitingOnlyInTheWeakSense() {
        StateGraph graph = Search.everySchedule(Model.ofOperation(2, memory -> {
                    Register last = memory.register("last", -1);
                    return (me, waiting) -> {
                        waiting.endDoorway();
                        waiting.await(() -> {
                            last.write(me);
                            return last.read() == me;
                        });
                        return true;
                    };
                }))
                .graph();

        assertThat(new Enabling(graph, Enabling.Sense.WEAK).waiting()).isZero();
        assertThat(new Enabling(graph, Enabling.Sense.STRONG).waiting()).isPositive();
    }

    private static List<String> refutation(Finding finding) {
        return finding.claims.stream()
                .flatMap(claim -> claim.refutation().stream())
                .flatMap(schedule -> schedule.lines().stream())
                .map(line -> line.strip().replaceAll(" +", " "))
                .toList();
    }

    @Test
    void aBoundThatIsTooLowIsRefutedByTheFewestPasses() {
        Finding finding = new Finding(Search.everySchedule(Model.ofProtocol(2, TestAndSet::new)))
                .bypass(new Bypass(1, 1), Bypass.AT_A_LOCK);

        assertThat(refutation(finding))
                .containsExactly(
                        "1 thread 1 swaps 1 into held, gets 0 is inside",
                        "2 thread 0 swaps 1 into held, gets 1 is past its doorway",
                        "3 thread 1 writes held = 0 is idle again",
                        "4 thread 1 swaps 1 into held, gets 0 is inside",
                        "5 thread 1 writes held = 0 is idle again",
                        "6 thread 1 swaps 1 into held, gets 0 is inside");
    }

    @Test
    void starvationIsRefutedByALoopInWhichTheWaiterKeepsTrying() {
        Finding finding = new Finding(Search.everySchedule(Model.ofProtocol(2, TestAndSet::new)))
                .progress(Progress.STARVATION_FREE, 0);

        assertThat(refutation(finding))
                .hasSize(6)
                .containsSubsequence("These steps then repeat for ever:", "3 thread 0 swaps 1 into held, gets 1")
                .last()
                .isEqualTo("5 thread 1 swaps 1 into held, gets 0 is inside");
    }

    @Test
    void waitingThatIsClaimedTooLowIsRefutedByTheExitsThatEnable() {
        Finding finding = new Finding(Search.everySchedule(Model.ofProtocol(3, memory -> new Anderson(memory, 3))));

        assertThat(refutation(finding.waiting(1))).last().asString().endsWith("writes open[2] = 1 is idle again");
    }

    @Test
    void aLockThatNeedsAtomicRegistersFailsWithSafeOnes() {
        // This lock relies on a bit that is only ever set to 0 always reading as 0.
        Function<Memory, Protocol> fragile = memory -> {
            Protocol lock = Lru.bounded(memory, 2);
            Register[] steady = memory.registers("steady", 2, 0);
            return new Protocol() {
                @Override
                public long enter(int me, Waiting waiting) {
                    steady[me].write(0);
                    return steady[1 - me].read() == 0 ? lock.enter(me, waiting) : NO_NOTE;
                }

                @Override
                public void exit(int me, long note) {
                    lock.exit(me, note);
                }
            };
        };
        Model safe = FaultyMemory.model(2, fragile, FaultyMemory.Fault.SAFE_REGISTERS, 4);

        assertThat(new Finding(Search.everySchedule(Model.ofProtocol(2, fragile)))
                        .mostInside(1)
                        .holds())
                .isTrue();
        assertThat(refutation(new Finding(Search.everySchedule(safe.minimized())).mostInside(1)))
                .anyMatch(line -> line.contains("reads steady") && line.contains("(unstable)"));
    }

    @Test
    void aSearchThatIsTooLargeFailsTheReportAndSaysWhatToDo() {
        Check huge = new Check("huge", 8, () -> {
            throw new StateGraph.TooLarge();
        });
        StringWriter text = new StringWriter();

        assertThat(new Report(List.of(huge)).run(new PrintWriter(text))).isFalse();
        assertThat(text.toString()).contains("TOO LARGE", "use fewer threads", "0 of 1 checks");
    }

    @Test
    void everyNameSelectsItsOwnChecksAsItIsPrinted() {
        for (int threads = 2; threads <= Catalogue.MOST_THREADS; threads++) {
            Catalogue catalogue = new Catalogue(List.of(threads));
            for (Check check : Stream.concat(Check.all(threads).stream(), FlawedChecks.all(threads).stream())
                    .toList()) {
                for (String name : List.of(check.algorithm(), check.toString())) {
                    assertThat(catalogue.select(List.of(name)).checks)
                            .map(Check::toString)
                            .containsExactly(check.toString());
                }
            }
        }
    }

    @Test
    void minimizingChangesNoFinding() {
        LockChecks.Claims claims = LockChecks.Claims.fair(Bypass.UNBOUNDED);
        for (Function<Memory, Protocol> algorithm : List.<Function<Memory, Protocol>>of(
                memory -> new BitRing(memory, 2),
                memory -> Lru.bounded(memory, 2),
                memory -> new OneBit(memory, 2),
                FlawedLocks::flaky)) {
            Finding plain = claims.judge(Search.everySchedule(Model.ofProtocol(2, algorithm)));
            Finding minimized = claims.judge(Model.ofProtocol(2, algorithm), 4);

            assertThat(minimized.claims.stream().map(Finding.Claim::found))
                    .containsExactlyElementsOf(
                            plain.claims.stream().map(Finding.Claim::found).toList());
            assertThat(minimized.states).isLessThanOrEqualTo(plain.states);
        }
    }

    @Test
    void theRingsRegistersHoldNoMoreValuesThanThePaperAllows() {
        assertThat(valuesByVariable(memory -> new StateRing(memory, 2))).containsExactly(2, 4, 4);
        assertThat(valuesByVariable(memory -> new BitRing(memory, 2))).containsOnly(2);
    }

    private static int[] valuesByVariable(Function<Memory, Protocol> ring) {
        StateGraph graph = Search.everySchedule(Model.ofProtocol(2, ring)).graph();
        return IntStream.range(0, graph.model.variables())
                .map(variable -> (int) graph.states()
                        .mapToLong(state -> graph.value(state, variable))
                        .distinct()
                        .count())
                .toArray();
    }

    @Test
    void aBrokenClaimFailsTheReportAndIsNamed() {
        Check wrong = new Check(
                "LockOne",
                2,
                () -> LockChecks.Claims.fair(new Bypass(0, 1)).judge(Model.ofProtocol(2, FlawedLocks::lockOne), 1));
        StringWriter text = new StringWriter();

        assertThat(new Report(List.of(wrong)).run(new PrintWriter(text))).isFalse();
        assertThat(text.toString()).contains("FAILED", "deadlocks BUT CLAIMED starvation-free", "0 of 1 checks");
    }
}
