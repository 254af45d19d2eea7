package io.github.fairsync.stress.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.classic.lock.Lru;
import io.github.fairsync.core.classic.lock.OneBit;
import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Register;
import io.github.fairsync.core.classic.ring.BitRing;
import io.github.fairsync.core.classic.ring.StateRing;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CheckerTest {
    /** The examples of section 2.3 of "Waiting in Concurrent Algorithms": await a condition on x, then add 1 to it. */
    private static int waitingOf(int threads, BiPredicate<Long, Integer> condition) {
        Model model = Model.ofOperation(threads, memory -> {
            Register shared = memory.register(1);
            return (me, waiting) -> {
                waiting.endDoorway();
                waiting.await(() -> condition.test(shared.read(), me + 1));
                shared.write(shared.read() + 1);
                return true;
            };
        });
        return new Enabling(Search.everySchedule(model).graph()).waiting();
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
    void minimizingChangesNoFinding() {
        LockChecks.Claims claims = LockChecks.Claims.fair(Bypass.UNBOUNDED);
        for (Function<Memory, Protocol> algorithm : List.<Function<Memory, Protocol>>of(
                memory -> new BitRing(memory, 2),
                memory -> Lru.bounded(memory, 2),
                memory -> new OneBit(memory, 2),
                FlawedLocks::flaky)) {
            Finding plain = claims.judge(Search.everySchedule(Model.ofProtocol(2, algorithm)));
            Finding minimized = claims.judge(Model.ofProtocol(2, algorithm), 4);

            assertThat(minimized.claims).isEqualTo(plain.claims);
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
