package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.collections.nonblocking.HarrisHashMap;
import io.github.fairsync.collections.nonblocking.HarrisList;
import io.github.fairsync.core.FairReference;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Fork;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The map and the reference when stack or heap runs out. Each case has a JVM of its own, so it covers first uses. */
class MapFaultsTest {
    private static final List<String> SMALL_HEAP = List.of("-Xmx16m", "-XX:+UseSerialGC", "-XX:-UseTLAB");

    @ParameterizedTest
    @ValueSource(strings = {"-Xint", "-Xbatch"})
    void aStackOverflowAtAnyDepthLosesNothingAndWedgesNothing(String mode) throws Exception {
        assertThat(Fork.run(List.of("-Xss256k", mode), Overflow.class)).contains("intact");
    }

    @Test
    void aFullHeapLosesNothingAndWedgesNothing() throws Exception {
        assertThat(Fork.run(SMALL_HEAP, Exhaustion.class)).contains("intact");
    }

    @Test
    void churnBesideAKeyThatStaysKeepsTheHeapFlat() throws Exception {
        String rounds = Boolean.getBoolean("fairsync.thorough") ? "50000000" : "800000";
        assertThat(Fork.run(List.of("-Xmx16m", "-XX:+UseSerialGC"), Churn.class, rounds))
                .contains("intact");
    }

    /** Makes every kind of update in turn, and keeps a record of those that returned. It allocates nothing itself. */
    @SuppressWarnings("UnnecessaryLambda") // linked in advance, while there is room
    private static final class Ledger {
        private static final int KINDS = 6;
        private static final Integer[] NUMBERS =
                IntStream.range(0, 4_096).boxed().toArray(Integer[]::new);

        private final Function<Integer, Integer> loader = key -> key;
        private final BiFunction<Integer, Integer, Integer> second = (old, given) -> given;
        private final UnaryOperator<Integer> successor = value -> NUMBERS[(value + 1) % NUMBERS.length];

        private final Map<Integer, Integer> map;
        private final FairReference<Integer> reference;
        private final boolean[] present = new boolean[NUMBERS.length];
        private int referenced;
        private int calls;
        private int failures;

        Ledger(Fairness fairness) {
            map = new FairMap<>(fairness);
            reference = new FairReference<>(0, fairness);
        }

        /** Returns whether the call returned. After it has, no method is called, since that could overflow. */
        boolean tryNext() {
            int kind = calls % KINDS;
            int key = (kind == 3 ? calls - 3 : calls) % NUMBERS.length;
            calls++;
            try {
                switch (kind) {
                    case 0 -> map.put(NUMBERS[key], NUMBERS[key]);
                    case 1 -> map.merge(NUMBERS[key], NUMBERS[key], second);
                    case 2 -> map.computeIfAbsent(NUMBERS[key], loader);
                    case 3 -> map.remove(NUMBERS[key]);
                    case 4 -> reference.updateAndGet(successor);
                    default -> reference.set(NUMBERS[(referenced + 1) % NUMBERS.length]);
                }
            } catch (VirtualMachineError e) {
                failures++;
                return false;
            }
            if (kind <= 3) {
                present[key] = kind != 3;
            } else {
                referenced = (referenced + 1) % NUMBERS.length;
            }
            return true;
        }

        void verify() {
            check(failures > 0 && failures < calls, failures + " of " + calls + " calls failed");
            check(reference.get() == referenced, "the reference is wrong");
            for (Integer key : NUMBERS) {
                check(map.containsKey(key) == present[key], "key " + key + " is wrong");
            }
            check(map.size() == map.keySet().toArray().length, "the size is wrong");
            Actor.Script everyRingAndKey = () -> {
                map.clear();
                for (Integer key : NUMBERS) {
                    map.merge(key, map.computeIfAbsent(key, loader), second);
                    reference.updateAndGet(successor);
                }
            };
            Actor.run(everyRingAndKey).join();
            map.merge(0, reference.updateAndGet(successor), second); // this thread is not still marked as inside
        }
    }

    static final class Overflow {
        public static void main(String[] arguments) {
            for (Fairness fairness : List.of(Fairness.strict(), Fairness.onContention())) {
                Ledger ledger = new Ledger(fairness);
                for (int round = 0; round < 8; round++) {
                    descend(ledger);
                }
                ledger.verify();
            }
            System.out.println("intact");
        }

        /** Goes to the end of the stack, and on the way back makes each kind of call until all have long succeeded. */
        @SuppressWarnings("InfiniteRecursion")
        private static int descend(Ledger ledger) {
            int successes = 0;
            try {
                successes = descend(ledger);
                for (int kind = 0; kind < Ledger.KINDS && successes < 600; kind++) {
                    successes = ledger.tryNext() ? successes + 1 : 0;
                }
            } catch (StackOverflowError e) {
                // Too deep even to begin.
            }
            return successes;
        }
    }

    static final class Exhaustion {
        public static void main(String[] arguments) {
            for (Fairness fairness : List.of(Fairness.strict(), Fairness.onContention())) {
                Ledger ledger = new Ledger(fairness);
                Object[] crumbs = new Object[120];
                Arrays.setAll(crumbs, index -> new byte[8 * (index % 8)]);
                Object[] ballast = new Object[1_000];
                // Fill the heap, and then give it back a few bytes at a time, so that each allocation fails in turn.
                fill(ballast);
                for (int i = 0; i < crumbs.length; i++) {
                    crumbs[i] = null;
                    ledger.tryNext();
                }
                for (int i = 0; i < ballast.length; i++) {
                    ballast[i] = null;
                }
                ledger.verify();
            }
            System.out.println("intact");
        }

        private static void fill(Object[] ballast) {
            int used = 0;
            for (int size = 1 << 20; size > 0; size /= 4) {
                try {
                    while (used < ballast.length) {
                        ballast[used] = new byte[size];
                        used++;
                    }
                } catch (OutOfMemoryError e) {
                    // Go on with smaller pieces.
                }
            }
        }
    }

    static final class Churn {
        /** Its multiples all have one hash code. */
        private static final long COLLIDER = 0x1_0000_0001L;

        public static void main(String[] arguments) {
            int rounds = Integer.parseInt(arguments[0]);
            Map<Object, Integer> map = new FairMap<>();
            Map<Object, Integer> bare = new HarrisHashMap<>();
            Set<Integer> list = new HarrisList<>(Comparator.naturalOrder());
            for (int key = 0; key < 3; key++) {
                map.put(key, 0);
                bare.put(key * COLLIDER, 0);
                list.add(key);
            }
            System.gc(); // into the old generation
            Actor.runAll(2, thread -> {
                for (int key = 3 + thread; key < rounds; key += 2) {
                    map.computeIfAbsent(key, same -> 0);
                    map.remove(key - 2);
                    bare.put(key * COLLIDER, 0);
                    bare.remove((key - 2) * COLLIDER);
                    list.add(key);
                    list.remove(key - 2);
                }
            });
            check(map.size() == 3 && bare.size() == 3 && list.size() == 3, "a size is wrong");
            System.out.println("intact");
        }
    }

    private static void check(boolean condition, String fault) {
        if (!condition) {
            throw new AssertionError(fault);
        }
    }
}
