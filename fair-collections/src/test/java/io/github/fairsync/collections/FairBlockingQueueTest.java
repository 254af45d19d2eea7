package io.github.fairsync.collections;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FairBlockingQueueTest {
    /** Runs a script when it is the argument of remove, and matches the first element. */
    private record Matching(Runnable script) {
        @Override
        public boolean equals(Object other) {
            script.run();
            return true;
        }

        @Override
        public int hashCode() {
            return 0;
        }
    }

    @SuppressWarnings("serial")
    private static List<Object> targetThatFailsAt(Object bad) {
        return new ArrayList<>() {
            @Override
            public boolean add(Object element) {
                if (element.equals(bad)) {
                    throw new ArithmeticException();
                }
                return super.add(element);
            }
        };
    }

    private static BlockingQueue<Object> full(Object... elements) {
        BlockingQueue<Object> queue = new FairBlockingQueue<>(elements.length);
        Collections.addAll(queue, elements);
        return queue;
    }

    @Test
    void theCapacityIsExact() throws Exception {
        BlockingQueue<Integer> queue = new FairBlockingQueue<>(1_000);
        assertThat(IntStream.range(0, 1_001).filter(queue::offer).count()).isEqualTo(1_000);
        assertThat(queue.remainingCapacity()).isZero();
        assertThat(queue.offer(0, 1, MILLISECONDS)).isFalse();
        assertThatIllegalStateException().isThrownBy(() -> queue.add(0));
    }

    @Test
    void anUnboundedQueueAlwaysHasAllItsRoom() {
        assertThat(new FairBlockingQueue<>(List.of(1, 2)).remainingCapacity()).isEqualTo(Integer.MAX_VALUE);
    }

    @Test
    void refusesBadInput() {
        BlockingQueue<Object> queue = full("a");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new FairBlockingQueue<>(0))
                .withMessageContaining("capacity");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> queue.drainTo(queue))
                .withMessageContaining("itself");
        assertThatNullPointerException().isThrownBy(() -> queue.drainTo(null));
        assertThatNullPointerException().isThrownBy(() -> queue.offer(null));
        assertThatNullPointerException().isThrownBy(() -> queue.put(null));
        assertThatNullPointerException().isThrownBy(() -> queue.poll(1, null));
        assertThat(queue).containsExactly("a");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 256})
    void noOfferOvertakesAWaitingPut(int k) throws Exception {
        BlockingQueue<Integer> queue = new FairBlockingQueue<>(1, Fairness.bypass(k));
        queue.put(0);
        List<Actor<Void>> producers = IntStream.range(1, 5)
                .mapToObj(i -> Actor.run(() -> queue.put(i)).awaitParked())
                .toList();
        for (int i = 0; i < 4; i++) {
            assertThat(queue.poll()).isEqualTo(i);
            assertThat(queue.offer(-1)).isFalse();
        }
        producers.forEach(Actor::join);
        assertThat(queue).containsExactly(4);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 256})
    void noPollOvertakesAWaitingTake(int k) {
        BlockingQueue<Integer> queue = new FairBlockingQueue<>(8, Fairness.bypass(k));
        List<Actor<Integer>> consumers = List.of(
                Actor.call(queue::take).awaitParked(),
                Actor.call(() -> queue.poll(1, DAYS)).awaitParked(),
                Actor.call(queue::take).awaitParked());
        for (int i = 0; i < 3; i++) {
            queue.add(i);
            assertThat(queue.poll()).isNull();
            assertThat(consumers.get(i).join()).isEqualTo(i);
        }
    }

    @Test
    void everyKindOfRemovalMakesRoomForAWaitingPut() {
        List<Consumer<BlockingQueue<Object>>> removals = List.of(
                Queue::clear,
                queue -> queue.remove("a"),
                queue -> queue.removeIf("a"::equals),
                queue -> queue.drainTo(new ArrayList<>()),
                queue -> {
                    Iterator<Object> iterator = queue.iterator();
                    iterator.next();
                    iterator.remove();
                });
        for (Consumer<BlockingQueue<Object>> removal : removals) {
            BlockingQueue<Object> queue = full("a");
            Actor<Void> producer = Actor.run(() -> queue.put("b")).awaitParked();
            removal.accept(queue);
            producer.join();
            assertThat(queue).containsExactly("b");
        }
    }

    @Test
    void anInterruptedWaiterTakesNothingAndBlocksNobody() {
        BlockingQueue<String> queue = new FairBlockingQueue<>();
        Actor<String> first = Actor.call(queue::take).awaitParked();
        Actor<String> second = Actor.call(queue::take).awaitParked();
        first.thread().interrupt();
        assertThat(first.failure()).isInstanceOf(InterruptedException.class);
        queue.add("a");
        assertThat(second.join()).isEqualTo("a");
    }

    @Test
    void aPendingInterruptFailsABlockingCallAtOnce() {
        BlockingQueue<Object> queue = full("a");
        Thread.currentThread().interrupt();
        assertThatThrownBy(queue::take).isInstanceOf(InterruptedException.class);
        assertThat(Thread.interrupted()).isFalse();
        assertThat(queue).containsExactly("a");
    }

    @Test
    void aFailingDrainTargetLosesNothing() {
        BlockingQueue<Object> queue = full("a", "b", "c");
        Actor<Void> first = Actor.run(() -> queue.put("d")).awaitParked();
        Actor<Void> second = Actor.run(() -> queue.put("e")).awaitParked();
        List<Object> target = targetThatFailsAt("b");
        assertThatThrownBy(() -> queue.drainTo(target)).isInstanceOf(ArithmeticException.class);
        first.join();
        assertThat(target).containsExactly("a");
        assertThat(queue).containsExactly("b", "c", "d");
        assertThat(queue.drainTo(new ArrayList<>(), 2)).isEqualTo(2);
        second.join();
        assertThat(queue).containsExactly("d", "e");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void whatAFailedDrainHasPutBackCanStillBeRemoved(int most) {
        BlockingQueue<String> letters = new FairBlockingQueue<>();
        Runnable failToDrain = () -> assertThatThrownBy(() -> letters.drainTo(List.of(), most))
                .isInstanceOf(UnsupportedOperationException.class);
        letters.addAll(List.of("a", "b", "c"));
        Iterator<String> iterator = letters.iterator();
        iterator.next();
        failToDrain.run();
        iterator.remove();
        assertThat(letters).containsExactly("b", "c");
        letters.removeIf(letter -> {
            failToDrain.run();
            return true;
        });
        letters.add("d");
        assertThat(letters).containsExactly("d");
    }

    @Test
    void equalsAndADrainTargetMayUseTheQueue() {
        BlockingQueue<Object> queue = new FairBlockingQueue<>(List.of("a"));
        assertThat(queue.remove(new Matching(() -> queue.add("b")))).isTrue();
        assertThat(queue).containsExactly("b");
        assertThat(queue.remove(new Matching(queue::poll))).isFalse();
        queue.addAll(List.of("c", "d"));
        assertThat(queue.drainTo(Collections.checkedQueue(queue, Object.class), 1))
                .isOne();
        assertThat(queue).containsExactly("d", "c");
    }

    @Test
    void anIteratorDoesNotRemoveAnElementThatADrainHasTaken() {
        BlockingQueue<Object> queue = full("a", "b", "c");
        Iterator<Object> iterator = queue.iterator();
        iterator.next();
        Stall stall = new Stall();
        @SuppressWarnings("serial")
        List<Object> target = new ArrayList<>() {
            @Override
            public boolean add(Object element) {
                stall.here();
                throw new ArithmeticException();
            }
        };
        Actor<Integer> drainer = Actor.call(() -> queue.drainTo(target, 2));
        stall.awaitReached();
        iterator.remove();
        assertThat(queue.contains("a")).isFalse();
        stall.resume();
        assertThat(drainer.failure()).isInstanceOf(ArithmeticException.class);
        assertThat(queue).containsExactly("a", "b", "c");
    }

    @Test
    void startsWithTheGivenElementsIfTheyFit() {
        BlockingQueue<Integer> queue = new FairBlockingQueue<>(3, Fairness.bypass(2), List.of(1, 2));
        assertThat(queue).containsExactly(1, 2);
        assertThat(queue.remainingCapacity()).isOne();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new FairBlockingQueue<>(1, Fairness.strict(), List.of(1, 2)))
                .withMessageContaining("more elements than the capacity");
        assertThatNullPointerException().isThrownBy(() -> new FairBlockingQueue<>(1, Fairness.strict(), null));
        assertThatNullPointerException().isThrownBy(() -> new FairBlockingQueue<>(1, null, List.of()));
        assertThatNullPointerException()
                .isThrownBy(() -> new FairBlockingQueue<>(1, Fairness.strict(), Collections.singleton(null)));
    }

    @Test
    void overloadedProducersParkForGoodAndAreServedInOrder() throws Exception {
        BlockingQueue<Object> queue = full(-1);
        List<Actor<Void>> producers = IntStream.range(0, 64)
                .mapToObj(i -> Actor.run(() -> queue.put(i)).awaitParked())
                .toList();
        assertThat(producers).allMatch(producer -> producer.thread().getState() == Thread.State.WAITING);
        assertThat(LockSupport.getBlocker(producers.get(0).thread()).getClass().getName())
                .endsWith("$Producers");
        for (int i = -1; i < 64; i++) {
            assertThat(queue.take()).isEqualTo(i);
        }
        producers.forEach(Actor::join);
    }

    @Test
    void twoHundredThreadsAllGetTheirTurnsAtTenTokens() {
        BlockingQueue<Object> tokens = full(IntStream.range(0, 10).boxed().toArray());
        Actor.runAll(200, thread -> {
            for (int i = 0; i < 200; i++) {
                tokens.put(tokens.take());
            }
        });
        assertThat(tokens).hasSize(10).doesNotHaveDuplicates();
    }
}
