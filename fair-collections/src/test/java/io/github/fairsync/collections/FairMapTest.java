package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.core.internal.nesting.Nesting;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.ring.WordRing;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Spliterator;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jctools.maps.NonBlockingHashMap;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FairMapTest {
    static Stream<ConcurrentMap<String, Integer>> maps() {
        return Stream.of(
                new FairMap<>(),
                new FairMap<>(Fairness.bypass(5)),
                new FairMap<>(Fairness.onContention()),
                FairMap.wrap(new ConcurrentHashMap<>()),
                FairMap.wrap(new ConcurrentSkipListMap<>(), Fairness.bypass(3)),
                FairMap.wrap(new NonBlockingHashMap<>(), Ring.create(Fairness.bypass(2))));
    }

    @ParameterizedTest
    @MethodSource("maps")
    void aBusyRivalNeverPassesAWaitingUpdate(ConcurrentMap<String, Integer> map) {
        Stall stall = new Stall();
        Actor<Void> rival = Actor.run(() -> {
            map.compute("a", (key, value) -> {
                stall.here();
                return 0;
            });
            IntStream.rangeClosed(1, 100).forEach(value -> map.put("a", value));
        });
        stall.awaitReached();
        Actor<Integer> waiting = Actor.call(() -> map.put("a", -1)).awaitParked();
        assertThat(LockSupport.getBlocker(waiting.thread()).getClass().getName())
                .endsWith("KeyEntry");
        stall.resume();
        assertThat(waiting.join()).isZero();
        rival.join();
    }

    /** The first comparison is part of the lookup in the doorway. The second comes after the key has got in line. */
    @Test
    void anInsertionThatStallsInEqualsIsNotPassedAndHoldsUpOnlyItsHashCode() {
        FairMap<Object, Integer> map = new FairMap<>();
        map.put(new HookedKey(0), 0);
        Stall stall = new Stall();
        Actor<Integer> slow = Actor.call(() -> map.put(stallingAtComparison(2, stall), 1));
        stall.awaitReached();
        Actor<Integer> rival = Actor.call(() -> map.put(new HookedKey(1), 2)).awaitParked();
        assertThat(map.get(new HookedKey(0))).isZero();
        IntStream.range(100, 5_100).forEach(key -> map.put(key, key));
        stall.resume();
        assertThat(slow.join()).isNull();
        assertThat(rival.join()).isEqualTo(1);
    }

    @Test
    void aLookupThatStallsHoldsUpNobodyAndOutlivesItsEntry() {
        FairMap<HookedKey, Integer> map = new FairMap<>();
        HookedKey key = new HookedKey(1);
        map.put(key, 0);
        Stall stall = new Stall();
        Actor<Integer> slow = Actor.call(() -> map.put(stallingAtComparison(1, stall), -1));
        stall.awaitReached();
        map.remove(key);
        map.put(key, 100);
        stall.resume();
        assertThat(slow.join()).isEqualTo(100);
        assertThat(map).isEqualTo(Map.of(key, -1));
    }

    private static HookedKey stallingAtComparison(int number, Stall stall) {
        AtomicInteger comparisons = new AtomicInteger();
        return new HookedKey(1, () -> {}, () -> {
            if (comparisons.incrementAndGet() == number) {
                stall.here();
            }
        });
    }

    static Stream<Named<Consumer<FairMap<String, Integer>>>> updates() {
        return Stream.of(
                Named.of("put", map -> map.put("a", 1)),
                Named.of("putAll", map -> map.putAll(Map.of("a", 1))),
                Named.of("replace", map -> map.replace("a", 1)),
                Named.of("replace if equal", map -> map.replace("a", 0, 1)),
                Named.of("replaceAll", map -> map.replaceAll((key, value) -> 1)),
                Named.of("remove", map -> map.remove("a")),
                Named.of("remove if equal", map -> map.remove("a", 0)),
                Named.of("compute", map -> map.compute("a", (key, value) -> 1)),
                Named.of("computeIfPresent", map -> map.computeIfPresent("a", (key, value) -> 1)),
                Named.of("merge", map -> map.merge("a", 1, Integer::sum)),
                Named.of("clear", FairMap::clear),
                Named.of("Iterator.remove", map -> map.keySet().removeIf(key -> true)),
                Named.of("removeIf", map -> map.values().removeIf(value -> true)),
                Named.of("setValue", map -> map.entrySet().forEach(entry -> entry.setValue(1))));
    }

    @ParameterizedTest
    @MethodSource("updates")
    void everyUpdateWaitsForItsKeysFunction(Consumer<FairMap<String, Integer>> update) {
        List<FairMap<String, Integer>> maps = List.of(
                new FairMap<>(), new FairMap<>(Fairness.onContention()), FairMap.wrap(new ConcurrentHashMap<>()));
        for (FairMap<String, Integer> map : maps) {
            map.put("a", 0);
            Stall stall = holdKey(map, "a");
            Actor<Void> rival = Actor.run(() -> update.accept(map)).awaitParked();
            assertThat(map).isEqualTo(Map.of("a", 0));
            stall.resume();
            rival.join();
        }
    }

    /** Stalls a function of a key that will leave its value as it is. */
    private static <K, V> Stall holdKey(Map<K, V> map, K key) {
        Stall stall = new Stall();
        Actor.run(() -> map.compute(key, (same, value) -> {
            stall.here();
            return value;
        }));
        stall.awaitReached();
        return stall;
    }

    @Test
    void aSleeperBehindASlowFunctionSoonCostsOtherKeysNothing() {
        WordRing ring = new WordRing(Fairness.strict().withMaxPause(Duration.ofDays(1)));
        Congestion congestion = ring.congestion();
        FairMap<String, Integer> map = FairMap.wrap(new ConcurrentHashMap<>(), ring);
        Stall stall = holdKey(map, "slow");
        Actor<Integer> sleeper = Actor.call(() -> map.put("slow", 1)).awaitParked();

        Actor.run(() -> {
                    while (congestion.isCongested()) {
                        map.put("quick", 1);
                    }
                })
                .join();
        assertThat(sleeper.isDone()).isFalse();
        stall.resume();
        sleeper.join();
    }

    @Test
    void theMapHoldsTheKeyObjectThatItsValueCameWith() {
        FairMap<List<Integer>, Integer> map = new FairMap<>();
        Stall stall = holdKey(map, new ArrayList<>());
        List<Integer> key = new ArrayList<>();
        Actor<Integer> putting = Actor.call(() -> map.put(key, 1)).awaitParked();
        stall.resume();
        putting.join();
        assertThat(map.keys().nextElement()).isSameAs(key);
    }

    @Test
    void keysThatAWrappedComparatorFindsEqualShareTheirTurns() {
        FairMap<String, Integer> map = FairMap.wrap(new ConcurrentSkipListMap<>(String.CASE_INSENSITIVE_ORDER));
        List<String> keys = List.of("abcdefghijkl".split(""));
        List<Stall> stalls = keys.stream().map(key -> holdKey(map, key)).toList();
        List<Actor<Integer>> rivals = keys.stream()
                .map(key -> Actor.call(() -> map.put(key.toUpperCase(Locale.ROOT), 1))
                        .awaitParked())
                .toList();
        map.put("z", 1);
        stalls.forEach(Stall::resume);
        rivals.forEach(Actor::join);
        assertThat(map).hasSize(13);
    }

    @Test
    void aWriteToAWrappedMapPassesTheRing() {
        Ring ring = Ring.create();
        FairMap<String, Integer> map = FairMap.wrap(new ConcurrentHashMap<>(), ring);
        ring.enter();
        Actor<Void> rival = Actor.run(() -> IntStream.rangeClosed(1, 9).forEach(value -> map.put("a", value)));
        rival.awaitParked();
        assertThat(map).isEqualTo(Map.of("a", 1));
        ring.exit();
        rival.join();
    }

    @Test
    void aFunctionMayUseOtherObjectsOnItsMapsRing() {
        Ring ring = Ring.create();
        FairMap<String, Integer> map = FairMap.wrap(new ConcurrentHashMap<>(), ring);
        for (Queue<Integer> queue : List.<Queue<Integer>>of(new FairQueue<>(ring, ring), new FairStack<>(ring))) {
            Actor.run(() -> map.compute("a", (key, value) -> queue.offer(1) && queue.offer(2) ? 2 : 0))
                    .join();
            assertThat(queue).containsExactlyInAnyOrder(1, 2);
        }
    }

    @Test
    void manyLoadersMayWaitForOneSlowEntryOfAnotherMap() {
        FairMap<String, Integer> shared = new FairMap<>();
        FairMap<Integer, Integer> map = new FairMap<>();
        Stall stall = holdKey(shared, "slow");
        AtomicInteger loads = new AtomicInteger();
        List<Actor<Integer>> loaders = IntStream.range(0, 300)
                .mapToObj(number -> Actor.call(() -> map.computeIfAbsent(
                        number, key -> shared.computeIfAbsent("slow", same -> loads.incrementAndGet()))))
                .toList();
        loaders.forEach(Actor::awaitParked);
        stall.resume();
        assertThat(loaders.stream().map(Actor::join)).containsOnly(1);
    }

    @Test
    void aThreadHoldsUpOthersOnlyWhileItsFunctionRuns() {
        FairMap<String, Boolean> map = new FairMap<>();
        assertThat(map.computeIfAbsent("a", key -> Nesting.isNested())).isTrue();
        assertThat(map.merge("a", false, (value, given) -> Nesting.isNested())).isTrue();
        assertThat(Nesting.isNested()).isFalse();
    }

    @Test
    void aWrappedSortedMapKeepsItsOrderAndItsEquality() {
        Comparator<String> order = Collections.reverseOrder(String.CASE_INSENSITIVE_ORDER);
        FairMap<String, Integer> map = FairMap.wrap(new ConcurrentSkipListMap<>(order));
        List.of("b", "c", "a", "B").forEach(key -> map.merge(key, 1, Integer::sum));
        assertThat(map).hasToString("{c=1, b=2, a=1}");
        assertThat(map.values().spliterator().hasCharacteristics(Spliterator.ORDERED))
                .isTrue();
    }

    @Test
    void aWrappedMapCannotSwallowAPendingInterrupt() {
        FairMap<String, Integer> map = FairMap.wrap(new ConcurrentHashMap<>() {
            @Override
            public Integer put(String key, Integer value) {
                Thread.interrupted();
                return super.put(key, value);
            }
        });
        Thread.currentThread().interrupt();
        map.put("a", 1);
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void copiesAnotherMap() {
        assertThat(new FairMap<>(Map.of("a", 1, "b", 2))).isEqualTo(Map.of("a", 1, "b", 2));
        assertThatNullPointerException().isThrownBy(() -> new FairMap<>(Collections.singletonMap("a", null)));
    }

    @Test
    void aHugeExpectedSizeCostsLittle() {
        FairMap<Integer, Integer> map = new FairMap<>(Integer.MAX_VALUE, 0.001f, 1_000);
        IntStream.range(0, 5_000).forEach(key -> map.put(key, key));
        assertThat(map.mappingCount()).isEqualTo(5_000);
    }

    @Test
    void refusesBadArguments() {
        assertThatIllegalArgumentException().isThrownBy(() -> new FairMap<>(-1)).withMessageContaining("-1");
        assertThatIllegalArgumentException().isThrownBy(() -> FairMap.newKeySet(-1));
        assertThatIllegalArgumentException().isThrownBy(() -> new FairMap<>(-1, 1f));
        assertThatIllegalArgumentException().isThrownBy(() -> new FairMap<>(1, 0f));
        assertThatIllegalArgumentException().isThrownBy(() -> new FairMap<>(1, Float.NaN));
        assertThatIllegalArgumentException().isThrownBy(() -> new FairMap<>(1, 1f, 0));
        assertThatNullPointerException().isThrownBy(() -> new FairMap<>().keySet(null));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> FairMap.wrap(new ConcurrentHashMap<>(), Fairness.onContention()))
                .withMessageContaining("onContention()");
        assertThatNullPointerException().isThrownBy(() -> new FairMap<>((Fairness) null));
        assertThatNullPointerException().isThrownBy(() -> FairMap.wrap(null));
        assertThatNullPointerException().isThrownBy(() -> FairMap.wrap(new ConcurrentHashMap<>(), (Ring) null));
        assertThatNullPointerException().isThrownBy(() -> FairMap.wrap(new ConcurrentHashMap<>(), (Fairness) null));
    }
}
