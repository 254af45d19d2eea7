package io.github.fairsync.collections;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** An element's key is its first letter. */
class FairWorkQueueTest {
    private final FairWorkQueue.Builder<String> builder =
            FairWorkQueue.<String>builder().key(element -> element.charAt(0));

    private static FairWorkQueue<String> holding(FairWorkQueue.Builder<String> builder, String elements) {
        FairWorkQueue<String> queue = builder.build();
        queue.addAll(List.of(elements.split(" ")));
        return queue;
    }

    private static String pollAll(FairWorkQueue<String> queue) {
        return String.join(
                " ", Stream.generate(queue::poll).takeWhile(e -> e != null).toList());
    }

    private static Actor<Void> waitingPut(FairWorkQueue<String> queue, String element) {
        return Actor.run(() -> queue.put(element)).awaitParked();
    }

    @Test
    void lanesAreServedInRotationByWeight() {
        assertThat(pollAll(holding(builder, "a1 a2 a3 b1 c1 c2"))).isEqualTo("a1 b1 c1 a2 c2 a3");
        builder.weights(key -> key.equals('a') ? 2 : 1);
        assertThat(pollAll(holding(builder, "a1 a2 a3 a4 a5 b1 b2"))).isEqualTo("a1 a2 b1 a3 a4 b2 a5");
    }

    @Test
    void byThreadGivesEachProducerALane() {
        FairWorkQueue<String> queue = FairWorkQueue.byThread();
        queue.addAll(List.of("1", "2", "3"));
        Actor<Boolean> other = Actor.call(() -> queue.add("other"));
        other.join();
        assertThat(queue.depths()).isEqualTo(Map.of(Thread.currentThread(), 3, other.thread(), 1));
        assertThat(pollAll(queue)).isEqualTo("1 other 2 3");
    }

    /** For each lane, counts what the other keys have had taken since its first element became the first. */
    @Test
    void noKeyHasMoreThanItsWeightTakenAheadOfAnotherLanesFirst() {
        int mostSeen = 0;
        for (int seed = 0; seed < 100; seed++) {
            Random random = new Random(seed);
            FairWorkQueue<String> queue =
                    builder.weights(key -> (char) key - 'a' + 1).build();
            Map<Character, ArrayDeque<String>> lanes = new HashMap<>();
            int[][] overtaken = new int[4][4];
            for (int step = 0; step < 300; step++) {
                if (random.nextInt(5) < 3 || queue.isEmpty()) {
                    char key = (char) ('a' + random.nextInt(4));
                    queue.add(key + "" + step);
                    lanes.computeIfAbsent(key, k -> new ArrayDeque<>()).add(key + "" + step);
                    continue;
                }
                String taken = queue.poll();
                assertThat(taken).isEqualTo(lanes.get(taken.charAt(0)).poll());
                lanes.values().removeIf(ArrayDeque::isEmpty);
                int rival = taken.charAt(0) - 'a';
                for (char waiting : lanes.keySet()) {
                    int count = waiting - 'a' == rival ? 0 : ++overtaken[waiting - 'a'][rival];
                    assertThat(count).as("seed %d", seed).isLessThanOrEqualTo(rival + 1);
                    mostSeen = Math.max(mostSeen, count);
                }
                overtaken[rival] = new int[4];
            }
            assertThat(queue.depths())
                    .hasSameSizeAs(lanes)
                    .allSatisfy((key, depth) -> assertThat(lanes.get(key)).hasSize(depth));
            assertThat(String.join(" ", queue)).as("the order of iteration").isEqualTo(pollAll(queue));
        }
        assertThat(mostSeen).isEqualTo(4);
    }

    @Test
    void aFullLaneHoldsUpNoOtherKey() {
        FairWorkQueue<String> queue = holding(builder.capacityPerKey(1).capacity(2), "a1");
        assertThat(queue.offer("a0")).isFalse();
        List<Actor<Void>> producers = new ArrayList<>(List.of(waitingPut(queue, "a2"), waitingPut(queue, "a3")));
        assertThat(queue.offer("b1")).isTrue();
        producers.add(waitingPut(queue, "c1"));
        assertThat(queue.remove("b1")).isTrue();
        assertThat(queue).containsExactly("a1", "c1");
        assertThat(pollAll(queue)).isEqualTo("a1 c1 a2 a3");
        producers.forEach(Actor::join);
    }

    @Test
    void aProducerThatGetsRoomInItsLaneJoinsTheBackOfTheLine() {
        FairWorkQueue<String> queue = holding(builder.capacityPerKey(1).capacity(1), "a1");
        List<Actor<Void>> producers = List.of(waitingPut(queue, "b1"), waitingPut(queue, "a2"));
        assertThat(pollAll(queue)).isEqualTo("a1 b1 a2");
        producers.forEach(Actor::join);
    }

    @Test
    void aProducerThatGivesUpPassesItsLanesRoomOn() throws Exception {
        FairWorkQueue<String> queue = holding(builder.capacityPerKey(1).capacity(1), "a1");
        Actor<Void> quitter = waitingPut(queue, "b1");
        Actor<Void> patient = waitingPut(queue, "b2");
        assertThat(queue.offer("b3", 1, MILLISECONDS)).isFalse();
        quitter.thread().interrupt();
        assertThat(quitter.failure()).isInstanceOf(InterruptedException.class);
        assertThat(pollAll(queue)).isEqualTo("a1 b2");
        patient.join();
        assertThat(queue.offer("b4")).isTrue();
    }

    @Test
    void shrinkingDropsNothingAndGrowingAdmitsTheOldestWaiters() {
        FairWorkQueue<String> queue = holding(builder.capacity(3), "a1 a2 a3");
        queue.setCapacity(1);
        assertThat(queue.capacity()).isOne();
        assertThat(queue.remainingCapacity()).isZero();
        List<Actor<Void>> producers = Stream.of("b1", "c1", "d1")
                .map(element -> waitingPut(queue, element))
                .toList();
        assertThat(queue.poll()).isEqualTo("a1");
        assertThat(queue).containsExactly("a2", "a3");
        queue.setCapacity(4);
        assertThat(queue).containsExactly("a2", "b1", "c1", "a3");
        assertThat(queue.offer("e1")).isFalse();
        queue.setCapacity(Integer.MAX_VALUE);
        producers.forEach(Actor::join);
        assertThat(queue.remainingCapacity()).isEqualTo(Integer.MAX_VALUE);
    }

    @Test
    void theLatestIdleConsumerWakesFirst() {
        FairWorkQueue<String> queue = builder.build();
        List<Actor<String>> consumers = IntStream.range(0, 3)
                .mapToObj(i -> Actor.call(() -> queue.poll(1, DAYS)).awaitParked())
                .toList();
        for (int i = 2; i >= 0; i--) {
            queue.add("a" + i);
            assertThat(consumers.get(i).join()).isEqualTo("a" + i);
        }
    }

    @Test
    @SuppressWarnings("serial")
    void whatADrainsTargetRefusesGoesBackToItsLane() {
        FairWorkQueue<String> queue = holding(builder.capacityPerKey(2), "a1 a2 b1 b2");
        List<String> target = new ArrayList<>() {
            @Override
            public boolean add(String element) {
                assertThat(queue.offer("b3")).isFalse();
                return Math.floorDiv(1, 1 - size()) > 0 && super.add(element);
            }
        };
        assertThatThrownBy(() -> queue.drainTo(target)).isInstanceOf(ArithmeticException.class);
        assertThat(target).containsExactly("a1");
        assertThat(queue.offer("a3")).isTrue();
        assertThat(pollAll(queue)).isEqualTo("b1 a2 b2 a3");
    }

    @Test
    void theKeyFunctionRunsOutsideTheLockAndItsFailureChangesNothing() {
        Stall stall = new Stall();
        FairWorkQueue<String> queue = FairWorkQueue.byKey(element -> {
            if (element.equals("bad")) {
                stall.here();
                throw new ArithmeticException();
            }
            return element;
        });
        Actor<Boolean> producer = Actor.call(() -> queue.offer("bad"));
        stall.awaitReached();
        queue.add("good");
        stall.resume();
        assertThat(producer.failure()).isInstanceOf(ArithmeticException.class);
        assertThat(queue.depths()).isEqualTo(Map.of("good", 1));
    }

    /** Keys that all collide, and run a script in each comparison. */
    private record Colliding(Runnable script) {
        @Override
        public boolean equals(Object other) {
            script.run();
            return false;
        }

        @Override
        public int hashCode() {
            return 0;
        }
    }

    @Test
    void aKeyWhoseEqualsUsesTheQueueIsRefusedAndLosesNothing() {
        FairWorkQueue<Colliding> queue = FairWorkQueue.byKey(element -> element);
        AtomicInteger harmless = new AtomicInteger(1);
        Runnable script = () -> {
            if (harmless.get() == 0) {
                queue.clear();
            }
        };
        queue.addAll(List.of(new Colliding(script), new Colliding(() -> Math.floorDiv(1, harmless.get()))));
        harmless.set(0);
        assertThatIllegalStateException().isThrownBy(() -> queue.add(new Colliding(script)));
        assertThat(queue.removeIf(element -> !element.script().equals(script))).isTrue();
        assertThat(queue.poll()).isNotNull();
        assertThat(queue.poll()).isNull();
    }

    /** Forgetting the second key compares it with the first, which stops the remover once it has freed the room. */
    @Test
    void aProducerThatFindsTheLockTakenDoesNotOvertakeOneThatWaitsForRoom() {
        FairWorkQueue<Object> queue =
                FairWorkQueue.builder().key(element -> element).capacity(2).build();
        Stall stall = new Stall();
        AtomicBoolean armed = new AtomicBoolean();
        Colliding second = new Colliding(() -> {
            if (armed.getAndSet(false)) {
                stall.here();
            }
        });
        queue.addAll(List.of(new Colliding(() -> {}), second));
        Actor<Void> waiter = Actor.run(() -> queue.put("waiter")).awaitParked();
        armed.set(true);
        Actor<Boolean> remover = Actor.call(() -> queue.removeIf(element -> element == second));
        stall.awaitReached();
        Actor<Boolean> newcomer = Actor.call(() -> queue.offer("newcomer")).awaitParked();
        stall.resume();
        assertThat(newcomer.join()).isFalse();
        assertThat(remover.join()).isTrue();
        waiter.join();
    }

    /** With a step for each key in each operation, these would never end. "Aa" and "BB" have one hash code. */
    @Test
    void manyKeysAreCheapEvenIfTheyCollide() {
        FairWorkQueue<Object> queue = FairWorkQueue.byKey(element -> element);
        IntStream.range(0, 100_000).forEach(queue::add);
        assertThat(IntStream.range(0, 100_000).allMatch(i -> queue.poll().equals(i)))
                .isTrue();
        queue.add("last");
        assertThat(IntStream.range(0, 200_000).allMatch(i -> queue.depths().size() == 1))
                .as("the table has shrunk")
                .isTrue();
        queue.clear();
        for (int i = 1 << 15; i < 1 << 16; i++) {
            queue.add(Integer.toBinaryString(i).replace("0", "Aa").replace("1", "BB"));
        }
        assertThat(queue.drainTo(new ArrayList<>())).isEqualTo(1 << 15);
    }

    @Test
    void anOperationLooksAtNoMoreKeysAmongAHundredThousandThanAmongAThousand() {
        assertThat(looksForEachElement(100_000)).isLessThanOrEqualTo(looksForEachElement(1_000) + 1);
    }

    /** Counts the calls of the keys' methods while each key has two elements added and taken. */
    private static long looksForEachElement(int keys) {
        AtomicLong looks = new AtomicLong();
        FairWorkQueue<Integer> queue =
                FairWorkQueue.byKey(element -> new CountingKey(element % keys, element % keys, looks));
        IntStream.range(0, 2 * keys).forEach(queue::add);
        assertThat(queue.drainTo(new ArrayList<>())).isEqualTo(2 * keys);
        return looks.get() / (2L * keys);
    }

    @Test
    void aKeyIsForgottenOnceItsLaneIsEmpty() throws Exception {
        List<WeakReference<Object>> keys = new ArrayList<>();
        FairWorkQueue<String> queue = builder.capacity(2)
                .key(element -> {
                    Object key = new Object();
                    keys.add(new WeakReference<>(key));
                    return key;
                })
                .build();
        queue.addAll(List.of("taken", "removed"));
        assertThat(queue.offer("refused") || queue.offer("timed out", 1, MILLISECONDS))
                .isFalse();
        assertThat(queue.remove("removed")).isTrue();
        assertThat(queue.take()).isEqualTo("taken");
        System.gc();
        assertThat(keys).hasSize(4).allMatch(key -> key.refersTo(null));
        assertThat(queue.depths()).isEmpty();
    }

    @Test
    void refusesBadInput() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder.capacity(0))
                .withMessageContaining("capacity");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder.capacityPerKey(-1))
                .withMessageContaining("each key");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder.build().setCapacity(0))
                .withMessageContaining("capacity");
        assertThatNullPointerException().isThrownBy(() -> FairWorkQueue.byKey(null));
        assertThatNullPointerException()
                .isThrownBy(() -> FairWorkQueue.byKey(element -> null).add("a"))
                .withMessageContaining("key");
        FairWorkQueue<String> queue = builder.weights(key -> 0).build();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> queue.add("a"))
                .withMessage("a weight must be at least 1, but is 0 for key a");
        assertThat(queue).isEmpty();
    }

    @Test
    void removingTheHeadSpendsItsTurn() {
        FairWorkQueue<String> queue = holding(builder, "a1 a2 a3 b1 c1");
        List<String> served = new ArrayList<>();
        for (String head = queue.peek(); head != null; head = queue.peek()) {
            served.add(head);
            queue.remove(head);
        }
        assertThat(served).containsExactly("a1", "b1", "c1", "a2", "a3");
    }

    @Test
    void drainsIntoATargetThatFillsUpGiveEachKeyItsShare() {
        for (int room = 1; room <= 4; room++) {
            FairWorkQueue<String> queue = builder.build();
            IntStream.range(0, 60).forEach(i -> queue.add("abc".charAt(i % 3) + "" + i));
            List<String> expected = List.copyOf(queue);
            List<String> drained = new ArrayList<>();
            while (queue.size() > room) {
                ArrayBlockingQueue<String> target = new ArrayBlockingQueue<>(room);
                assertThatIllegalStateException().isThrownBy(() -> queue.drainTo(target));
                drained.addAll(target);
            }
            queue.drainTo(drained);
            assertThat(drained).isEqualTo(expected);
        }
    }

    @Test
    void keysShareCostByWeight() {
        FairWorkQueue<String> queue = builder.cost(String::length)
                .weights((Character key) -> key == 'c' ? 3 : 1)
                .build();
        for (int i = 0; i < 1_000; i++) {
            queue.addAll(List.of("a", "b".repeat(20), "ccccc"));
        }
        int[] taken = new int[3];
        List<String> foretold = List.copyOf(queue);
        for (int i = 0; i < 1_500; i++) {
            String element = queue.poll();
            assertThat(element).isEqualTo(foretold.get(i));
            taken[element.charAt(0) - 'a'] += element.length();
            assertThat(List.of(taken[1], taken[2] / 3)).allMatch(cost -> Math.abs(cost - taken[0]) <= 20);
        }
    }

    @Test
    void aKeyCannotShedItsDebtByLettingItsLaneRunEmpty() {
        FairWorkQueue<String> queue = holding(builder.cost(String::length), "aaaaa b b b b b b b");
        assertThat(queue.poll()).isEqualTo("aaaaa");
        queue.add("a");
        assertThat(pollAll(queue)).isEqualTo("b b b b b a b b");
    }

    @Test
    void aStreamOfNewKeysDoesNotStarveAnOldOne() {
        FairWorkQueue<Integer> queue = FairWorkQueue.<Integer>builder()
                .key(element -> element)
                .cost(element -> 1_000)
                .build();
        queue.addAll(List.of(0, 0, 1));
        for (int key = 2; key < 8; key++) {
            queue.add(key);
            queue.poll();
        }
        assertThat(queue).doesNotContain(0);
    }

    @Test
    void aKeysCapacityCanChangeAndAdmitsItsWaiters() {
        AtomicInteger limit = new AtomicInteger(1);
        FairWorkQueue<String> queue = holding(builder.capacityPerKey(key -> key.equals('a') ? limit.get() : 1), "a1");
        Actor<Void> waiter = waitingPut(queue, "a2");
        limit.set(3);
        assertThat(queue.offer("a3")).isTrue();
        waiter.join();
        assertThat(queue.offer("a4")).isFalse();
        assertThat(pollAll(queue)).isEqualTo("a1 a2 a3");
    }

    @Test
    void refusesACostBelowOne() {
        FairWorkQueue<String> queue = builder.cost(element -> 0).build();
        assertThatIllegalArgumentException().isThrownBy(() -> queue.add("a")).withMessageContaining("cost");
        assertThat(queue).isEmpty();
    }
}
