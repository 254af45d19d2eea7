package io.github.fairsync.stress.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.collections.FairMap;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Fork;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An update that runs out of stack or heap while it waits for its key changes nothing, and leaves the line. */
class MapErrorsTest {
    @ParameterizedTest
    @CsvSource({"COLD_STACK,-Xint", "HEAP,-XX:TieredStopAtLevel=1"})
    void anErrorOnTheWayToAKeyChangesNothing(Ordeal.Kind kind, String mode) throws Exception {
        List<String> options = List.of(
                mode,
                "-Xmx6m",
                "-XX:+UseSerialGC",
                "-XX:-UseTLAB",
                "-XX:MarkSweepDeadRatio=0",
                "-XX:MaxJavaStackTraceDepth=30");
        assertThat(Fork.run(options, Program.class, kind.name()).lines().map(Integer::valueOf))
                .hasSize(4)
                .allMatch(failedAttempts -> failedAttempts > 0);
    }

    static final class Program {
        private static final BiFunction<Integer, Integer, Integer> SUM = Integer::sum;
        private static final Map<String, Integer> MAP = new FairMap<>();

        public static void main(String[] arguments) throws Exception {
            Fault fault = arguments[0].equals("HEAP") ? new Fault.FullHeap() : new Fault.DeepStack();
            Function<String, Integer> loader = key -> MAP.merge("Aa", 1, SUM);
            run(fault, () -> MAP.merge("Aa", 1, SUM), Map.of("Aa", 3));
            run(fault, () -> MAP.remove("Aa"), Map.of());
            run(fault, () -> MAP.merge("BB", 1, SUM), Map.of("Aa", 2, "BB", 1)); // has the same hash code
            run(fault, () -> MAP.computeIfAbsent("nested", loader), Map.of("Aa", 3, "nested", 3));
        }

        /** Makes a call while another thread's function holds the key "Aa", and gives it the value 2. */
        private static void run(Fault fault, Actor.Script call, Map<String, Integer> expected) throws Exception {
            Trial trial = new Trial();
            Thread[] holder = new Thread[1];
            AtomicBoolean resumed = new AtomicBoolean();
            trial.park(() -> MAP.compute("Aa", (key, value) -> {
                holder[0] = Thread.currentThread();
                Integer result = 2;
                while (!resumed.get()) {
                    LockSupport.park(key);
                }
                return result;
            }));
            trial.call = call;
            trial.rescue = () -> {
                resumed.set(true);
                LockSupport.unpark(holder[0]);
            };
            trial.check = () -> {
                Checks.equal(expected, MAP);
                MAP.clear(); // hangs behind a turn that was left in a line
                Checks.equal(0, MAP.size());
            };
            System.out.println(Ordeal.run(trial, fault, Ordeal::smallThread));
        }
    }
}
