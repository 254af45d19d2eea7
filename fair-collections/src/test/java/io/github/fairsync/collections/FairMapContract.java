package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.fairsync.core.FairReference;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a {@link FairMap} adds to the contract: functions, loaders and nested calls. */
abstract class FairMapContract extends MapContract {
    @Override
    boolean addsEntries() {
        return true;
    }

    @Test
    void functionsOfOneKeyRunOnceAndNeverTogether() {
        ConcurrentMap<String, int[]> map = newMap();
        map.put("a", new int[1]);
        BiFunction<Object, int[], int[]> increment = (key, cell) -> {
            cell[0]++;
            return cell;
        };
        Actor.runAll(8, thread -> {
            for (int i = 0; i < 2_000; i++) {
                map.compute("a", increment);
                map.computeIfPresent("a", increment);
                map.merge("a", new int[1], (cell, given) -> increment.apply("a", cell));
            }
        });
        assertThat(map.get("a")).containsExactly(48_000);
    }

    @Test
    void updatesOfOneKeyTakeEffectInOrderOfArrival() {
        ConcurrentMap<String, String> map = newMap();
        Stall stall = new Stall();
        Actor<String> first = Actor.call(() -> map.compute("a", (key, value) -> {
            stall.here();
            return "0";
        }));
        stall.awaitReached();
        List<Actor<Object>> waiting = Stream.<Callable<Object>>of(
                        () -> map.put("a", "1"),
                        () -> map.merge("a", "2", String::concat),
                        () -> map.remove("a"),
                        () -> map.replace("a", "lost"),
                        () -> map.putIfAbsent("a", "3"),
                        () -> map.replace("a", "3", "4"),
                        () -> map.computeIfPresent("a", (key, value) -> value + "5"),
                        () -> map.remove("a", "45"),
                        () -> map.computeIfAbsent("a", key -> "6"))
                .map(call -> Actor.call(call).awaitParked())
                .toList();
        stall.resume();
        assertThat(first.join()).isEqualTo("0");
        assertThat(waiting.stream().map(Actor::join))
                .containsExactly("0", "12", "12", null, null, true, "45", true, "6");
    }

    @Test
    void aBlockedFunctionHoldsUpNoReadAndNoOtherKey() {
        ConcurrentMap<String, Integer> map = newMap();
        map.put("Aa", 1);
        Stall stall = new Stall();
        Actor<Integer> slow = Actor.call(() -> map.merge("Aa", 1, (value, given) -> {
            stall.here();
            return value + given;
        }));
        stall.awaitReached();
        Actor<Integer> waiting = Actor.call(() -> map.put("Aa", 3)).awaitParked();
        assertThat(map).isEqualTo(Map.of("Aa", 1));
        assertThat(map.computeIfAbsent("Aa", key -> 0)).isEqualTo(1);
        for (int i = 0; i < 5_000; i++) {
            map.merge("BB", 1, Integer::sum); // has the same hash code
            map.put("key " + i, i);
        }
        stall.resume();
        assertThat(slow.join()).isEqualTo(2);
        assertThat(waiting.join()).isEqualTo(2);
        assertThat(map).hasSize(5_002).containsEntry("Aa", 3).containsEntry("BB", 5_000);
    }

    @Test
    void aBlockedLoaderHoldsUpNoReadAndNoOtherKey() {
        ConcurrentMap<String, String> map = newMap();
        Stall stall = new Stall();
        Actor<String> loader = Actor.call(() -> map.computeIfAbsent("Aa", key -> {
            stall.here();
            return "loaded";
        }));
        stall.awaitReached();
        assertThat(map.get("Aa")).isNull();
        assertThat(map.computeIfAbsent("BB", key -> "same hash code")).isEqualTo("same hash code");
        for (int i = 0; i < 1_000; i++) {
            map.put("BB", "again");
            map.computeIfAbsent("key " + i, key -> key);
        }
        stall.resume();
        assertThat(loader.join()).isEqualTo("loaded");
        assertThat(map).hasSize(1_002).containsEntry("Aa", "loaded");
    }

    @Test
    void aLoaderMayUpdateItsMapAndAValueThatItGivesItsKeyStays() {
        ConcurrentMap<String, String> map = newMap();
        map.put("old", "gone");
        assertThat(map.computeIfAbsent("a", key -> {
                    map.clear();
                    map.put("b", "other");
                    map.put(key, "p");
                    map.merge(key, "ut", String::concat);
                    return "loaded";
                }))
                .isEqualTo("put");
        assertThat(map).isEqualTo(Map.of("a", "put", "b", "other"));
        assertStaysOpen(map, "a", "put");
    }

    @Test
    void aLoaderThatStoresItsKeyAndReturnsNullGivesTheStoredValue() {
        ConcurrentMap<String, String> map = newMap();
        assertThat(map.computeIfAbsent("a", key -> map.put(key, "stored"))).isEqualTo("stored");
    }

    /** With the JDK's reference there would be no cycle, so it is the ring that must give way, whoever comes last. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCycleThroughAReferenceLetsNoFunctionsOverlap(boolean keyIsWantedLast) {
        ConcurrentMap<String, Integer> map = newMap();
        FairReference<Integer> reference = new FairReference<>(0);
        Stall inReference = new Stall();
        Stall inMap = new Stall();
        AtomicBoolean first = new AtomicBoolean(true);
        Actor<Integer> wantsKey = Actor.call(() -> reference.updateAndGet(value -> {
            if (first.getAndSet(false)) {
                inReference.here();
                map.merge("a", 1, Integer::sum);
            }
            return value;
        }));
        inReference.awaitReached();
        reference.set(1); // closes the group
        Actor<Integer> wantsRing = Actor.call(() -> map.compute("a", (key, value) -> {
            inMap.here();
            reference.set(2);
            return 100;
        }));
        inMap.awaitReached();
        (keyIsWantedLast ? inMap : inReference).resume();
        (keyIsWantedLast ? wantsRing : wantsKey).awaitParked();
        (keyIsWantedLast ? inReference : inMap).resume();
        wantsKey.join();
        wantsRing.join();
        assertThat(map).isEqualTo(Map.of("a", 101));
    }

    @Test
    void aNestedUpdateThatClosesNoCycleWaitsItsTurn() {
        ConcurrentMap<String, Integer> map = newMap();
        Stall stall = new Stall();
        Actor.run(() -> map.compute("c", (key, value) -> {
            stall.here();
            return 100;
        }));
        stall.awaitReached();
        Actor.run(() -> map.compute("b", (key, value) -> map.merge("c", 10, Integer::sum)))
                .awaitParked();
        Actor<Integer> last = Actor.call(() -> map.compute("a", (key, value) -> map.merge("b", 1, Integer::sum)))
                .awaitParked();
        stall.resume();
        last.join();
        assertThat(map).isEqualTo(Map.of("a", 111, "b", 111, "c", 110));
    }

    @Test
    void loadersOfOneKeyRunInOrderUntilOneSucceeds() {
        ConcurrentMap<String, Integer> map = newMap();
        Stall stall = new Stall();
        Actor<Integer> failing = Actor.call(() -> map.computeIfAbsent("a", key -> {
            stall.here();
            throw new ArithmeticException();
        }));
        stall.awaitReached();
        Queue<Integer> ran = new ConcurrentLinkedQueue<>();
        List<Actor<Integer>> waiting = new ArrayList<>();
        for (int number : List.of(0, 1, 2, 3)) {
            waiting.add(Actor.call(() -> map.computeIfAbsent("a", key -> ran.add(number) && number < 2 ? null : number))
                    .awaitParked());
        }
        stall.resume();
        assertThat(failing.failure()).isInstanceOf(ArithmeticException.class);
        assertThat(waiting.stream().map(Actor::join)).containsExactly(null, null, 2, 2);
        assertThat(ran).containsExactly(0, 1, 2);
    }

    @Test
    void racingCallsLoadEachKeyOnce() {
        ConcurrentMap<Integer, Integer> map = newMap();
        AtomicIntegerArray loads = new AtomicIntegerArray(5_000);
        Actor.runAll(4, thread -> {
            for (int key = 0; key < loads.length(); key++) {
                assertThat(map.computeIfAbsent(key, loads::incrementAndGet)).isEqualTo(1);
            }
        });
        assertThat(map.keySet()).hasSize(loads.length()).allMatch(key -> loads.get(key) == 1);
    }

    @Test
    void anInterruptNeitherEndsAWaitForALoaderNorIsLost() {
        ConcurrentMap<String, String> map = newMap();
        Stall stall = new Stall();
        Actor.call(() -> map.computeIfAbsent("a", key -> {
            stall.here();
            return "first";
        }));
        stall.awaitReached();
        Actor<String> second = Actor.call(() -> {
                    Thread.currentThread().interrupt();
                    return map.computeIfAbsent("a", key -> "second") + " " + Thread.interrupted();
                })
                .awaitParked();
        stall.resume();
        assertThat(second.join()).isEqualTo("first true");
    }

    @Test
    void aLoaderMayLoadOtherKeysButNotItsOwn() {
        ConcurrentMap<Integer, Long> map = newMap();
        assertThat(fibonacci(map, 90)).isEqualTo(2_880_067_194_370_816_120L);
        map.computeIfAbsent(-1, key -> {
            for (int i = 0; i < 2; i++) {
                assertThatIllegalStateException().isThrownBy(() -> map.computeIfAbsent(key, same -> 1L));
            }
            return 2L;
        });
        assertThat(map).containsEntry(-1, 2L);
    }

    private static long fibonacci(Map<Integer, Long> memo, int index) {
        return index < 2
                ? index
                : memo.computeIfAbsent(index, key -> fibonacci(memo, key - 1) + fibonacci(memo, key - 2));
    }

    @Test
    void ofTwoLoadersThatNeedEachOthersKeysOneIsRefused() {
        ConcurrentMap<Integer, String> map = newMap();
        Phaser bothLoading = new Phaser(2);
        assertThat(refusals(
                        2,
                        own -> map.computeIfAbsent(own, key -> {
                            bothLoading.arriveAndAwaitAdvance();
                            return map.computeIfAbsent(1 - own, other -> "inner");
                        })))
                .isOne();
        assertThat(map).isEqualTo(Map.of(0, "inner", 1, "inner"));
    }

    private static int refusals(int threads, Actor.NumberedScript script) {
        AtomicInteger refused = new AtomicInteger();
        Actor.runAll(threads, own -> {
            try {
                script.run(own);
            } catch (IllegalStateException e) {
                assertThat(e).hasMessageContaining("deadlock");
                refused.incrementAndGet();
            }
        });
        return refused.get();
    }

    @Test
    void aFunctionMayUpdateOtherKeysButNotItsOwn() {
        ConcurrentMap<Integer, Integer> map = newMap();
        map.compute(0, (own, value) -> {
            assertThatIllegalStateException().isThrownBy(() -> map.put(own, 9));
            assertThatIllegalStateException().isThrownBy(() -> map.remove(own));
            assertThatIllegalStateException().isThrownBy(() -> map.merge(own, 9, Integer::sum));
            assertThatIllegalStateException().isThrownBy(() -> map.computeIfAbsent(own, absent -> null));
            assertThatIllegalStateException().isThrownBy(map::clear);
            return map.merge(1, 2, Integer::sum) + map.size();
        });
        assertThat(map).isEqualTo(Map.of(0, 3, 1, 2));
        assertStaysOpen(map, 0, 3);
    }

    @Test
    void aFunctionMayUpdateOtherFairObjects() {
        ConcurrentMap<String, Integer> map = newMap();
        ConcurrentMap<String, Integer> other = newMap();
        Queue<String> queue = new FairQueue<>();
        FairReference<Integer> reference = new FairReference<>(0);
        map.compute("a", (key, value) -> {
            queue.add(key);
            other.put(key, reference.updateAndGet(count -> count + 1));
            return other.merge(key, other.computeIfAbsent("b", absent -> 10), Integer::sum);
        });
        assertThat(map).isEqualTo(Map.of("a", 11));
        assertThat(queue).containsExactly("a");
    }

    @ParameterizedTest
    @CsvSource({"2,1,false", "2,2,false", "3,1,false", "5,3,false", "2,1,true", "3,3,true"})
    void inACycleOfFunctionsOneIsRefusedAndEveryUpdateThatReturnedCounts(
            int threads, int mapCount, boolean throughReferences) {
        for (int round = 0; round < 10; round++) {
            List<ConcurrentMap<Integer, Integer>> maps = Stream.generate(this::<Integer, Integer>newMap)
                    .limit(mapCount)
                    .toList();
            Phaser allInside = new Phaser(threads);
            int refused = refusals(
                    threads,
                    own -> maps.get(own % mapCount).compute(own, (key, value) -> {
                        allInside.arriveAndAwaitAdvance();
                        int next = (own + 1) % threads;
                        UnaryOperator<Integer> nested =
                                amount -> maps.get(next % mapCount).merge(next, amount, Integer::sum);
                        int unused = throughReferences ? new FairReference<>(1).updateAndGet(nested) : nested.apply(1);
                        return value == null ? 1 : value + 1;
                    }));

            assertThat(refused).isOne();
            assertThat(maps.stream().flatMap(map -> map.values().stream()).reduce(0, Integer::sum))
                    .isEqualTo(2 * (threads - 1));
            maps.forEach(map -> assertStaysOpen(map, 0, 0));
        }
    }

    @Test
    void aFunctionThatThrowsChangesNothingAndLeavesTheKeyFree() {
        ConcurrentMap<String, Integer> map = newMap();
        map.put("a", 0);
        List<Runnable> calls = List.of(
                () -> map.compute("a", (key, value) -> 1 / value),
                () -> map.computeIfPresent("a", (key, value) -> 1 / value),
                () -> map.merge("a", 1, (value, given) -> given / value),
                () -> map.replaceAll((key, value) -> 1 / value),
                () -> map.computeIfAbsent("b", key -> 1 / map.get("a")));
        for (Runnable call : calls) {
            assertThatThrownBy(call::run).isInstanceOf(ArithmeticException.class);
            assertThat(map).isEqualTo(Map.of("a", 0));
            assertStaysOpen(map, "a", 0);
        }
        assertThat(Actor.call(() -> map.computeIfAbsent("b", key -> 1)).join()).isEqualTo(1);
    }

    @Test
    void aKeyThatThrowsChangesNothingAndLeavesTheKeyFree() {
        ConcurrentMap<HookedKey, Integer> map = newMap();
        HookedKey sound = new HookedKey(1);
        map.put(sound, 0);
        Runnable fail = () -> {
            throw new ArithmeticException();
        };
        for (HookedKey faulty : List.of(new HookedKey(1, fail, fail), new HookedKey(1, () -> {}, fail))) {
            List<Runnable> calls = List.of(
                    () -> map.put(faulty, 1),
                    () -> map.remove(faulty),
                    () -> map.replace(faulty, 0, 1),
                    () -> map.merge(faulty, 1, Integer::sum),
                    () -> map.computeIfAbsent(faulty, key -> 1));
            for (Runnable call : calls) {
                assertThatThrownBy(call::run).isInstanceOf(ArithmeticException.class);
                assertThat(map).isEqualTo(Map.of(sound, 0));
                assertStaysOpen(map, sound, 0);
            }
        }
    }

    @Test
    void aKeyWhoseEqualsKeepsAddingKeysLikeItselfIsRefused() {
        ConcurrentMap<HookedKey, Integer> map = newMap();
        HookedKey sound = new HookedKey(0);
        map.put(sound, 0);
        AtomicInteger ids = new AtomicInteger();
        AtomicBoolean busy = new AtomicBoolean();
        HookedKey meddling = new HookedKey(-1, () -> {}, () -> {
            if (!busy.getAndSet(true)) {
                map.put(new HookedKey(ids.incrementAndGet()), 5);
                busy.set(false);
            }
        });
        assertThatIllegalStateException().isThrownBy(() -> map.put(meddling, 1));
        assertThat(map.keySet()).noneMatch(key -> key.id() < 0);
        assertStaysOpen(map, sound, 0);
    }

    /** A turn that was left behind would hold up the key for good, and a member left in a ring would close it. */
    static <K, V> void assertStaysOpen(ConcurrentMap<K, V> map, K key, V value) {
        Actor.run(() -> {
                    for (int i = 0; i < 3; i++) {
                        map.compute(key, (same, old) -> value);
                    }
                })
                .join();
    }
}
