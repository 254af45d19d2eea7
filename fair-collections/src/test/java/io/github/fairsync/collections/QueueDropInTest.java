package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.core.internal.ring.Passage;
import io.github.fairsync.core.internal.ring.WordRing;
import io.github.fairsync.testing.Actor;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What code written for the JDK's queues relies on, in results and in cost. */
class QueueDropInTest {
    static Stream<Queue<Integer>> queues() {
        return Stream.of(
                new ConcurrentLinkedQueue<>(),
                new FairQueue<>(),
                FairQueue.wrap(new ConcurrentLinkedQueue<>()),
                FairQueue.wrap(new LinkedBlockingQueue<>()),
                FairQueue.wrap(new ArrayBlockingQueue<>(8)),
                FairQueue.wrap(new PriorityBlockingQueue<>()));
    }

    @ParameterizedTest
    @MethodSource("queues")
    void anIteratorKeepsTheElementThatWasFirstWhenItWasMade(Queue<Integer> queue) {
        queue.addAll(List.of(0, 1));
        Iterator<Integer> iterator = queue.iterator();
        queue.poll();
        assertThat(iterator.next()).isZero();
    }

    @ParameterizedTest
    @MethodSource("queues")
    void removeIfLosesToAPollThatTookItsElement(Queue<Integer> queue) {
        queue.add(7);
        assertThat(queue.removeIf(
                        element -> element.equals(Actor.call(queue::poll).join())))
                .isFalse();
    }

    @ParameterizedTest
    @MethodSource("queues")
    void aPredicateMayAddToItsQueue(Queue<Integer> queue) {
        queue.add(1);
        assertThat(queue.removeIf(element -> element == 1 && queue.add(2) && queue.add(3)))
                .isTrue();
        assertThat(queue).containsExactly(2, 3);
    }

    @Test
    void removeIfOnAWrappedQueueKeepsTheBound() {
        for (Queue<Integer> bare :
                List.<Queue<Integer>>of(new ConcurrentLinkedQueue<>(), new PriorityBlockingQueue<>())) {
            FairQueue<Integer> queue = FairQueue.wrap(bare, Fairness.bypass(2));
            assertThat(StalledMember.callsPast(queue.dequeue.ring(), () -> queue.removeIf(element -> true)))
                    .isEqualTo(2);
        }
    }

    /** Removing one by one would search the heap for each element, and sift after each. */
    @Test
    void removeIfOnAWrappedHeapMakesTheComparisonsOfTheBareOne() {
        assertThat(comparisonsToRemoveHalf(FairQueue::wrap)).isEqualTo(comparisonsToRemoveHalf(bare -> bare));
    }

    private static int comparisonsToRemoveHalf(Function<Queue<Integer>, Queue<Integer>> view) {
        AtomicInteger comparisons = new AtomicInteger();
        Comparator<Integer> counting = (left, right) -> {
            comparisons.incrementAndGet();
            return left.compareTo(right);
        };
        Queue<Integer> queue = view.apply(new PriorityBlockingQueue<>(1, counting));
        IntStream.range(0, 20_000).forEach(queue::add);
        comparisons.set(0);
        queue.removeIf(element -> element % 2 == 0);
        assertThat(queue.size()).isEqualTo(10_000);
        return comparisons.get();
    }

    @Test
    void aFunctionMayAddTwiceToAQueueOrStackOnItsOwnRing() {
        Ring ring = Ring.create();
        for (Queue<Integer> queue : List.<Queue<Integer>>of(new FairQueue<>(ring, ring), new FairStack<>(ring))) {
            FairMap.wrap(new ConcurrentHashMap<String, Boolean>(), ring)
                    .compute("key", (key, value) -> queue.add(1) && queue.add(2));
            Passage.through(ring).guard(this, () -> queue.add(3) && queue.add(4) && queue.remove(4) && queue.add(5));
            assertThat(queue).containsExactlyInAnyOrder(1, 2, 3, 5);
        }
    }

    @Test
    void aProducerAndAConsumerThatOverlapGetCacheLinesOfTheirOwn() {
        FairQueue<Integer> queue = new FairQueue<>(List.of(1, 2, 3));
        List<WordRing> rings = List.of((WordRing) queue.enqueue.ring(), (WordRing) queue.dequeue.ring());
        queue.add(queue.remove());
        assertThat(rings).noneMatch(WordRing::isPadded);
        queue.enqueue.enter();
        assertThat(Actor.call(queue::poll).join()).isEqualTo(2);
        queue.enqueue.exit();
        queue.add(4);
        assertThat(rings).allMatch(WordRing::isPadded);
        assertThat(queue).containsExactly(3, 1, 4).hasSize(3);
    }
}
