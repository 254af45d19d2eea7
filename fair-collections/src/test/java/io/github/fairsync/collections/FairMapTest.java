package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import io.github.fairsync.collections.nonblocking.HarrisHashMap;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Spliterator;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jctools.maps.NonBlockingHashMap;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class FairMapTest {
    static Stream<Arguments> bounds() {
        return Stream.of(
                Arguments.of(new FairMap<>(), 1),
                Arguments.of(new FairMap<>(Fairness.bypass(5)), 5),
                Arguments.of(new FairMap<>(Fairness.onContention()), 1),
                Arguments.of(FairMap.wrap(new ConcurrentHashMap<>()), 1),
                Arguments.of(FairMap.wrap(new ConcurrentSkipListMap<>(), Fairness.bypass(3)), 3),
                Arguments.of(FairMap.wrap(new NonBlockingHashMap<>(), Ring.create(Fairness.bypass(2))), 2));
    }

    @ParameterizedTest
    @MethodSource("bounds")
    void aRivalGetsExactlyItsBoundPastAStalledFunction(ConcurrentMap<String, Integer> map, int bound) {
        map.put("a", 0);
        Stall stall = new Stall();
        List<Integer> seen = new ArrayList<>();
        Actor<Integer> slow = Actor.call(() -> map.compute("a", (key, value) -> {
            seen.add(value);
            if (seen.size() == 1) {
                stall.here();
            }
            return -value;
        }));
        stall.awaitReached();
        Actor<Void> rival = Actor.run(() -> IntStream.rangeClosed(1, 100).forEach(value -> map.put("a", value)));
        rival.awaitParked();
        assertThat(map.get("a")).as("a read passes no ring").isEqualTo(bound);
        assertThat(map.computeIfAbsent("a", key -> 0)).isEqualTo(bound);
        assertThat(map.values()).containsExactly(bound);
        stall.resume();
        assertThat(slow.join()).isEqualTo(-bound);
        assertThat(seen).containsExactly(0, bound);
        rival.join();
    }

    @Test
    void aRivalGetsExactlyOnePastAStalledPut() {
        FairMap<HookedKey, Integer> map = new FairMap<>();
        HookedKey key = new HookedKey(1);
        map.put(key, 0);
        Stall stall = new Stall();
        Actor<Integer> slow = Actor.call(() -> map.put(stallingOnce(stall), -1));
        stall.awaitReached();
        Actor<Void> rival = Actor.run(() -> IntStream.rangeClosed(1, 100).forEach(value -> map.put(key, value)));
        rival.awaitParked();
        assertThat(LockSupport.getBlocker(rival.thread()).getClass().getName()).endsWith("MapRing");
        stall.resume();
        assertThat(slow.join()).isEqualTo(1);
        rival.join();
    }

    @Test
    void onContentionAStalledAttemptHoldsUpNobody() {
        FairMap<HookedKey, Integer> map = new FairMap<>(Fairness.onContention());
        HookedKey key = new HookedKey(1);
        map.put(key, 0);
        Stall stall = new Stall();
        Actor<Integer> slow = Actor.call(() -> map.put(stallingOnce(stall), -1));
        stall.awaitReached();
        IntStream.rangeClosed(1, 100).forEach(value -> map.put(key, value));
        stall.resume();
        assertThat(slow.join()).isEqualTo(100);
        assertThat(map).containsEntry(key, -1);
    }

    @Test
    void onContentionAPutThatKeepsLosingEntersTheRing() {
        FairMap<HookedKey, Integer> map = new FairMap<>(Fairness.onContention());
        map.put(new HookedKey(0), 0);
        AtomicInteger overtakes = new AtomicInteger();
        List<Actor<Void>> held = new ArrayList<>();
        HookedKey loser = new HookedKey(0, () -> {}, () -> {
            if (held.isEmpty() && overtakes.get() < 100) {
                Actor<Void> rival = Actor.run(() -> {
                    map.put(new HookedKey(0), overtakes.incrementAndGet());
                    map.put(new HookedKey(0), overtakes.incrementAndGet());
                });
                Actor.awaitTrue(
                        "the rival ends or waits",
                        () -> rival.isDone() || LockSupport.getBlocker(rival.thread()) instanceof Ring);
                if (!rival.isDone()) {
                    held.add(rival);
                }
            }
        });
        assertThat(map.put(loser, -1)).isPositive();
        assertThat(held).hasSize(1);
        held.get(0).join();
        assertThat(map).hasSize(1);
    }

    private static HookedKey stallingOnce(Stall stall) {
        AtomicBoolean first = new AtomicBoolean(true);
        return new HookedKey(1, () -> {}, () -> {
            if (first.getAndSet(false)) {
                stall.here();
            }
        });
    }

    static Stream<Named<Consumer<FairMap<String, Integer>>>> updates() {
        return Stream.of(
                Named.of("put", map -> map.put("a", 1)),
                Named.of("putIfAbsent", map -> map.putIfAbsent("a", 1)),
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
    void everyUpdatePassesTheRing(Consumer<FairMap<String, Integer>> update) {
        List<FairMap<String, Integer>> maps = List.of(
                new FairMap<>(), new FairMap<>(Fairness.onContention()), FairMap.wrap(new ConcurrentHashMap<>()));
        for (FairMap<String, Integer> map : maps) {
            Stall stall = closeRing(map, "a");
            Actor<Void> rival = Actor.run(() -> update.accept(map)).awaitParked();
            assertThat(map).isEqualTo(Map.of("a", 0));
            stall.resume();
            rival.join();
        }
    }

    @Test
    void aStalledFunctionHoldsUpOnlyItsOwnStripe() {
        FairMap<Integer, Integer> map = new FairMap<>();
        Stall stall = closeRing(map, 0);
        HarrisHashMap<Integer, Integer> table = new HarrisHashMap<>();
        IntStream.range(0, 8_000)
                .filter(key -> table.stripeOf(key) != table.stripeOf(0))
                .forEach(key -> map.put(key, key));
        assertThat(map.size()).isBetween(6_900, 7_100);
        stall.resume();
    }

    /** Stalls a function in a key's ring, and uses up the bound by setting the key to 0. */
    private static <K> Stall closeRing(FairMap<K, Integer> map, K key) {
        Stall stall = new Stall();
        Actor.run(() -> map.compute(key, (same, value) -> {
            stall.here();
            return null;
        }));
        stall.awaitReached();
        map.put(key, 0);
        return stall;
    }

    @Test
    void aFunctionRunsAgainIfTheValueIsReplacedByAnEqualOne() {
        List<FairMap<String, List<Integer>>> maps = List.of(
                new FairMap<>(), FairMap.wrap(new ConcurrentHashMap<>()), FairMap.wrap(new ConcurrentSkipListMap<>()));
        for (FairMap<String, List<Integer>> map : maps) {
            List<Integer> replacement = new ArrayList<>();
            map.put("a", new ArrayList<>());
            AtomicBoolean first = new AtomicBoolean(true);
            map.compute("a", (key, value) -> {
                if (first.getAndSet(false)) {
                    Actor.call(() -> map.put(key, replacement)).join();
                }
                return value;
            });
            assertThat(map.get("a")).isSameAs(replacement);
        }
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
    void aHugeExpectedSizeCostsNothingUntilItIsUsed() {
        assertThat(new FairMap<>(Integer.MAX_VALUE)).isEmpty();
    }

    @Test
    void refusesBadArguments() {
        assertThatIllegalArgumentException().isThrownBy(() -> new FairMap<>(-1)).withMessageContaining("-1");
        assertThatIllegalArgumentException().isThrownBy(() -> FairMap.newKeySet(-1));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> FairMap.wrap(new ConcurrentHashMap<>(), Fairness.onContention()))
                .withMessageContaining("onContention()");
        assertThatNullPointerException().isThrownBy(() -> new FairMap<>((Fairness) null));
        assertThatNullPointerException().isThrownBy(() -> FairMap.wrap(null));
        assertThatNullPointerException().isThrownBy(() -> FairMap.wrap(new ConcurrentHashMap<>(), (Ring) null));
        assertThatNullPointerException().isThrownBy(() -> FairMap.wrap(new ConcurrentHashMap<>(), (Fairness) null));
    }
}
