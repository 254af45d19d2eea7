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
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.junit.jupiter.api.Test;

/** What a {@link FairMap} with a bound of one adds to the contract: functions, loaders and nested calls. */
abstract class FairMapContract extends MapContract {
    @Test
    void aSlowFunctionRunsAtMostTwiceForEachRivalAndOnceMore() {
        int rivals = 2;
        ConcurrentMap<String, Long> map = newMap();
        map.put("a", 0L);
        AtomicBoolean done = new AtomicBoolean();
        List<Actor<Void>> fast = new ArrayList<>();
        for (int i = 0; i < rivals; i++) {
            fast.add(Actor.run(() -> {
                while (!done.get()) {
                    map.put("a", System.nanoTime());
                }
            }));
        }
        try {
            for (int round = 0; round < 50; round++) {
                AtomicInteger runs = new AtomicInteger();
                map.compute("a", (key, value) -> {
                    assertThat(runs.incrementAndGet()).isLessThanOrEqualTo(2 * rivals + 1);
                    Actor.awaitTrue(
                            "the value changes, or all the rivals wait",
                            () -> !value.equals(map.get(key)) || fast.stream().allMatch(FairMapContract::isWaiting));
                    return 0L;
                });
            }
        } finally {
            done.set(true);
        }
        fast.forEach(Actor::join);
    }

    private static boolean isWaiting(Actor<?> actor) {
        return actor.thread().getState() == Thread.State.WAITING;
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
    void aValuePutDuringALoadStays() {
        ConcurrentMap<String, String> map = newMap();
        assertThat(map.computeIfAbsent("a", key -> {
                    Actor.call(() -> map.put(key, "put")).join();
                    return "loaded";
                }))
                .isEqualTo("put");
        assertThat(map).isEqualTo(Map.of("a", "put"));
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
    void twoLoadersThatNeedEachOthersKeysBothComplete() {
        ConcurrentMap<Integer, String> map = newMap();
        Phaser bothLoading = new Phaser(2);
        Actor.runAll(
                2,
                own -> map.computeIfAbsent(own, key -> {
                    bothLoading.arriveAndAwaitAdvance();
                    return map.computeIfAbsent(1 - own, other -> "inner");
                }));
        assertThat(map).isEqualTo(Map.of(0, "inner", 1, "inner"));
    }

    @Test
    void aFunctionMayReadTheMapButNeverUpdateIt() {
        ConcurrentMap<Integer, Integer> map = newMap();
        map.put(0, 1);
        map.compute(0, (own, value) -> {
            for (int i = 0; i < 20; i++) {
                int key = i;
                assertThatIllegalStateException().isThrownBy(() -> map.put(key, 9));
                assertThatIllegalStateException().isThrownBy(() -> map.remove(key));
                assertThatIllegalStateException().isThrownBy(() -> map.merge(key, 9, Integer::sum));
                assertThatIllegalStateException().isThrownBy(() -> map.computeIfAbsent(key + 1, absent -> null));
            }
            return map.get(0) + map.size();
        });
        assertThat(map).isEqualTo(Map.of(0, 2));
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

    @Test
    void functionsThatUpdateEachOthersMapsBothComplete() {
        List<ConcurrentMap<String, Integer>> maps = List.of(newMap(), newMap());
        Phaser bothInside = new Phaser(2);
        Actor.runAll(2, own -> {
            AtomicBoolean first = new AtomicBoolean(true);
            maps.get(own).compute("a", (key, value) -> {
                if (first.getAndSet(false)) {
                    bothInside.arriveAndAwaitAdvance();
                }
                for (int i = 0; i < 3; i++) {
                    maps.get(1 - own).put(key, i);
                }
                return 9;
            });
        });
        assertThat(maps).allMatch(map -> map.containsKey("a")).anyMatch(map -> map.get("a") == 9);
    }

    @Test
    void aFunctionThatThrowsChangesNothingAndLeavesTheRingOpen() {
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
    void aKeyThatThrowsChangesNothingAndLeavesTheRingOpen() {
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
    void aKeyWhoseEqualsUpdatesTheMapIsRefused() {
        ConcurrentMap<HookedKey, Integer> map = newMap();
        HookedKey sound = new HookedKey(1);
        map.put(sound, 0);
        HookedKey meddling = new HookedKey(1, () -> {}, () -> map.put(sound, 5));
        assertThatIllegalStateException().isThrownBy(() -> map.put(meddling, 1));
        assertThat(map).isEqualTo(Map.of(sound, 0));
    }

    /** A member that was left behind in the ring would let one update by, and then close it for good. */
    static <K, V> void assertStaysOpen(ConcurrentMap<K, V> map, K key, V value) {
        Actor.run(() -> {
                    for (int i = 0; i < 3; i++) {
                        map.compute(key, (same, old) -> value);
                    }
                })
                .join();
    }
}
