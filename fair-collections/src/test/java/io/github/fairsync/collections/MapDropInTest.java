package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Programs written for {@link ConcurrentHashMap}, run on it and on ours. */
class MapDropInTest {
    static Stream<Named<ConcurrentMap<Object, Object>>> tables() {
        return Stream.of(
                Named.of("ConcurrentHashMap", new ConcurrentHashMap<>()), Named.of("FairMap", new FairMap<>()));
    }

    static Stream<Named<ConcurrentMap<Object, Object>>> maps() {
        return Stream.concat(tables(), Stream.of(Named.of("wrapped", FairMap.wrap(new ConcurrentHashMap<>()))));
    }

    @ParameterizedTest
    @MethodSource("maps")
    void noChangeInPlaceIsLost(ConcurrentMap<Object, Object> map) {
        Actor.runAll(8, thread -> {
            for (int i = 0; i < 20_000; i++) {
                map.compute("a", (key, value) -> {
                    int[] cell = value == null ? new int[1] : (int[]) value;
                    cell[0]++;
                    return cell;
                });
            }
        });
        assertThat((int[]) map.get("a")).containsExactly(160_000);
    }

    @ParameterizedTest
    @MethodSource("maps")
    void aRemovalDuringALoadLeavesNothingStale(ConcurrentMap<Object, Object> map) {
        for (Consumer<Map<Object, Object>> removal : List.<Consumer<Map<Object, Object>>>of(
                same -> same.remove("a"), Map::clear, same -> same.keySet().removeAll(List.of("a")))) {
            map.put("bystander", 0); // the JDK's clear() returns at once if nothing was ever stored
            duringALoadOf100(map, () -> removal.accept(map));
            assertThat(map).doesNotContainKey("a");
        }
    }

    @ParameterizedTest
    @MethodSource("maps")
    void aMergeDuringALoadAddsToTheLoadedValue(ConcurrentMap<Object, Object> map) {
        duringALoadOf100(map, () -> map.merge("a", 1, (value, given) -> (Integer) value + (Integer) given));
        assertThat(map).isEqualTo(Map.of("a", 101));
    }

    @ParameterizedTest
    @MethodSource("maps")
    void theFunctionOfReplaceAllMayWaitForAThreadThatPuts(ConcurrentMap<Object, Object> map) {
        map.put("a", 1);
        map.replaceAll((key, value) -> {
            Actor.call(() -> map.put(key, 10)).join();
            return (Integer) value + 1;
        });
        assertThat(map).isEqualTo(Map.of("a", 11));
    }

    @ParameterizedTest
    @MethodSource("maps")
    void putIfAbsentOfAPresentKeyDoesNotWaitForItsFunction(ConcurrentMap<Object, Object> map) {
        map.put("a", 1);
        map.compute(
                "a",
                (key, value) ->
                        List.of(Actor.call(() -> map.putIfAbsent(key, 2)).join()));
        assertThat(map).isEqualTo(Map.of("a", List.of(1)));
    }

    @ParameterizedTest
    @MethodSource("tables")
    void aMapThatAlwaysHasAKeyIsNeverEmpty(ConcurrentMap<Object, Object> map) {
        IntStream.range(0, 10_000).forEach(key -> map.put(key, key));
        map.keySet().retainAll(List.of(0));
        Actor<Void> writer = Actor.run(() -> {
            for (int key = 1; key < 300_000; key++) {
                map.put(key, key);
                map.remove(key - 1);
            }
        });
        int empty = 0;
        while (!writer.isDone()) {
            empty += map.isEmpty() ? 1 : 0;
        }
        writer.join();
        assertThat(empty).isZero();
    }

    private static void duringALoadOf100(Map<Object, Object> map, Actor.Script update) {
        Stall stall = new Stall();
        Actor<Object> loader = Actor.call(() -> map.computeIfAbsent("a", key -> {
            stall.here();
            return 100;
        }));
        stall.awaitReached();
        Actor<Void> updater = Actor.run(update);
        awaitStopped(updater);
        stall.resume();
        assertThat(loader.join()).isEqualTo(100);
        updater.join();
    }

    private static void awaitStopped(Actor<?> actor) {
        Actor.awaitTrue("the actor waits or ends", () -> actor.thread().getState() != Thread.State.RUNNABLE);
    }

    @ParameterizedTest
    @MethodSource("maps")
    void aFunctionMayOfferToAQueueWhoseSearchPutsToTheMap(ConcurrentMap<Object, Object> map) {
        BlockingQueue<Object> queue = map instanceof FairMap ? new FairBlockingQueue<>() : new LinkedBlockingQueue<>();
        queue.add(new HookedKey(0));
        Stall inFunction = new Stall();
        Stall inEquals = new Stall();
        Actor<Object> offering = Actor.call(() -> map.compute(0, (key, value) -> {
            inFunction.here();
            return queue.offer(1);
        }));
        inFunction.awaitReached();
        Actor<Boolean> searching = Actor.call(() -> queue.contains(new HookedKey(0, () -> {}, () -> {
            inEquals.here();
            IntStream.rangeClosed(1, 8).forEach(key -> List.of(1, 2, 3).forEach(value -> map.put(key, value)));
        })));
        inEquals.awaitReached();
        inEquals.resume();
        inFunction.resume();
        assertThat(searching.join()).isTrue();
        assertThat(offering.join()).isEqualTo(true);
    }

    @ParameterizedTest
    @MethodSource("tables")
    void anIteratorGivesTheKeyThatItHadFoundAndLaterValues(ConcurrentMap<Object, Object> map) {
        map.put("a", 1);
        Iterator<Object> values = map.values().iterator();
        Iterator<Object> keys = map.keySet().iterator();
        map.put("a", 2);
        assertThat(values.next()).isEqualTo(2);
        map.remove("a");
        assertThat(keys.next()).isEqualTo("a");
    }

    @ParameterizedTest
    @MethodSource("tables")
    void clearRemovesKeysThatHaveChangedSinceTheyCame(ConcurrentMap<Object, Object> map) {
        List<List<Integer>> keys = new ArrayList<>();
        for (int i = 0; i < 30; i++) {
            keys.add(new ArrayList<>(i < 20 ? List.of(i, -31 * i) : List.of(i)));
            map.put(keys.get(i), i);
        }
        keys.forEach(key -> key.add(1));
        map.clear();
        assertThat(map).isEmpty();
        assertThat(map.keySet().iterator()).isExhausted();
    }

    @ParameterizedTest
    @MethodSource("tables")
    void equalKeysOfDifferentClassesMeetAmongCollisions(ConcurrentMap<Object, Object> map) {
        for (int i = 0; i < 40; i++) {
            map.put(new ArrayList<>(List.of(i, -31 * i)), i);
            map.put((long) i << 32 | (i ^ 961), i);
        }
        for (int i = 0; i < 40; i++) {
            assertThat(map.remove(List.of(i, -31 * i))).isEqualTo(i);
        }
        assertThat(map).hasSize(40);
    }

    /** Equal to every other with its number, of whatever class. All have one hash code. */
    private static class Numbered {
        final int number;

        Numbered(int number) {
            this.number = number;
        }

        @Override
        public final boolean equals(Object other) {
            return other instanceof Numbered that && that.number == number;
        }

        @Override
        public final int hashCode() {
            return 0;
        }
    }

    private static final class Ranked extends Numbered implements Comparable<Ranked> {
        Ranked(int number) {
            super(number);
        }

        @Override
        public int compareTo(Ranked other) {
            return Integer.compare(number, other.number);
        }
    }

    /** Ours alone, since ConcurrentHashMap can miss such a key among its collisions. */
    @Test
    void aKeyThatTakesOverFromAnEqualOneOfAnotherClassSpoilsNoSearch() {
        ConcurrentMap<Object, Object> map = new FairMap<>();
        IntStream.range(0, 20).forEach(number -> map.put(new Ranked(number), number));
        Stall loading = new Stall();
        Actor<Object> loader = Actor.call(() -> map.computeIfAbsent(new Ranked(20), key -> {
            loading.here();
            return null;
        }));
        loading.awaitReached();
        Actor<Object> putter = Actor.call(() -> map.put(new Numbered(20), 20)).awaitParked();
        loading.resume();
        loader.join();
        putter.join();
        map.put(new Ranked(21), 21);
        for (int number = 0; number <= 21; number++) {
            assertThat(map.get(new Ranked(number))).isEqualTo(number);
        }
    }

    @ParameterizedTest
    @MethodSource("tables")
    void aFewCollidingKeysAreNeverAskedForTheirOrder(ConcurrentMap<Object, Object> map) {
        record Unordered(long id) implements Comparable<Unordered> {
            @Override
            public int compareTo(Unordered other) {
                throw new UnsupportedOperationException();
            }
        }
        IntStream.range(0, 7).forEach(id -> map.put(new Unordered(id * 0x1_0000_0001L), id));
        assertThat(map).hasSize(7).containsEntry(new Unordered(0), 0);
    }

    @ParameterizedTest
    @MethodSource("maps")
    void collidingKeysThatComeAndGoKeepTheirCounts(ConcurrentMap<Object, Object> map) {
        AtomicInteger removed = new AtomicInteger();
        Actor.runAll(4, thread -> {
            for (int i = 0; i < 6_000; i++) {
                long key = i % (i < 3_000 ? 3 : 40) * 0x1_0000_0001L;
                map.merge(key, 1, (value, given) -> (Integer) value + 1);
                if (i % 2 == thread % 2 && map.remove(key) instanceof Integer count) {
                    removed.addAndGet(count);
                }
            }
        });
        assertThat(map.values().stream().mapToInt(Integer.class::cast).sum() + removed.get())
                .isEqualTo(24_000);
        assertThat(new ArrayList<>(map.keySet())).doesNotHaveDuplicates().hasSize(map.size());
    }
}
