package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FairQueueTest {
    private static final String STALLED = "stalled";

    private final Stall stall = new Stall();

    /** Stops in the middle of the offer of {@link #STALLED}, and throws on the offer of "bad". */
    @SuppressWarnings("serial")
    private final class StallingQueue extends ConcurrentLinkedQueue<String> {
        @Override
        public boolean offer(String element) {
            if (element.equals(STALLED)) {
                stall.here();
            } else if (element.equals("bad")) {
                throw new ArithmeticException();
            }
            return super.offer(element);
        }
    }

    private Actor<Boolean> stallAnOffer(Queue<String> queue) {
        Actor<Boolean> stalled = Actor.call(() -> queue.offer(STALLED));
        stall.awaitReached();
        return stalled;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7})
    void aRivalGetsExactlyKOffersPastAStalledOne(int k) {
        Queue<String> queue = FairQueue.wrap(new StallingQueue(), Fairness.bypass(k));
        Actor<Boolean> stalled = stallAnOffer(queue);
        Actor<Void> rival = Actor.run(() -> Collections.nCopies(20, "rival").forEach(queue::add));
        rival.awaitParked();
        stall.resume();
        stalled.join();
        rival.join();
        assertThat(new ArrayList<>(queue).indexOf(STALLED)).isEqualTo(k);
    }

    static Stream<Fairness> policies() {
        return Stream.of(Fairness.strict(), Fairness.bypass(3), Fairness.onContention());
    }

    @ParameterizedTest
    @MethodSource("policies")
    void everyInsertionKeepsTheBound(Fairness fairness) {
        for (Consumer<Queue<Integer>> insertion :
                List.<Consumer<Queue<Integer>>>of(queue -> queue.add(0), queue -> queue.addAll(List.of(0)))) {
            FairQueue<Integer> queue = new FairQueue<>(fairness);
            assertThat(StalledMember.callsPast(queue.enqueue.ring(), () -> insertion.accept(queue)))
                    .isEqualTo(fairness.bound());
        }
    }

    @ParameterizedTest
    @MethodSource("policies")
    void everyRemovalKeepsTheBound(Fairness fairness) {
        for (Consumer<Queue<Integer>> removal :
                List.<Consumer<Queue<Integer>>>of(Queue::remove, queue -> queue.remove(0), queue -> {
                    Iterator<Integer> iterator = queue.iterator();
                    iterator.next();
                    iterator.remove();
                })) {
            FairQueue<Integer> queue = new FairQueue<>(fairness);
            queue.addAll(Collections.nCopies(20, 0));
            assertThat(StalledMember.callsPast(queue.dequeue.ring(), () -> removal.accept(queue)))
                    .isEqualTo(fairness.bound());
        }
    }

    @Test
    void aStalledOfferHoldsUpNoPollOrRead() {
        Queue<String> queue = FairQueue.wrap(new StallingQueue());
        queue.addAll(List.of("a", "b", "c"));
        Actor<Boolean> stalled = stallAnOffer(queue);
        queue.add("d");
        assertThat(queue).hasSize(4);
        assertThat(Stream.generate(queue::poll).limit(5)).containsExactly("a", "b", "c", "d", null);
        stall.resume();
        assertThat(stalled.join()).isTrue();
    }

    @Test
    void anInterruptNeitherAbortsAnOfferNorIsLost() {
        Queue<String> queue = FairQueue.wrap(new StallingQueue());
        stallAnOffer(queue);
        queue.add("a");
        Actor<Boolean> waiter =
                Actor.call(() -> queue.offer("b") && Thread.interrupted()).awaitParked();
        waiter.thread().interrupt();
        Actor.awaitTrue("the interrupt is put aside", () -> !waiter.thread().isInterrupted());
        waiter.awaitParked();
        stall.resume();
        assertThat(waiter.join()).isTrue();
        assertThat(queue).containsExactly("a", STALLED, "b");
    }

    @Test
    void aPendingInterruptDoesNotAbortAPoll() {
        Queue<String> queue = new FairQueue<>(List.of("a"));
        Thread.currentThread().interrupt();
        assertThat(queue.poll()).isEqualTo("a");
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void anExceptionFromAWrappedQueueLeavesTheRingOpen() {
        Queue<String> queue = FairQueue.wrap(new StallingQueue());
        assertThatThrownBy(() -> queue.offer("bad")).isInstanceOf(ArithmeticException.class);
        List.of("a", "b", "c").forEach(queue::add);
        assertThat(queue).containsExactly("a", "b", "c");
    }

    @Test
    void aComparatorThatUpdatesItsOwnQueueIsRefused() {
        AtomicReference<Queue<Integer>> view = new AtomicReference<>();
        view.set(FairQueue.wrap(new PriorityBlockingQueue<>(
                4, (left, right) -> left - right + view.get().remove())));
        view.get().add(1);
        assertThatIllegalStateException().isThrownBy(() -> view.get().add(2));
        assertThat(view.get().poll()).isEqualTo(1);
    }

    @Test
    void aWrappedQueueKeepsItsCapacity() {
        Queue<Integer> queue = FairQueue.wrap(new ArrayBlockingQueue<>(1));
        assertThat(queue.offer(1)).isTrue();
        assertThat(queue.offer(2)).isFalse();
    }

    @Test
    void aWrappedQueueCannotHaveOnContention() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> FairQueue.wrap(new ConcurrentLinkedQueue<>(), Fairness.onContention()))
                .withMessageContaining("onContention()");
    }

    @Test
    void addAllWithANullAddsNothing() {
        Queue<String> queue = new FairQueue<>();
        assertThatNullPointerException().isThrownBy(() -> queue.addAll(Arrays.asList("a", null)));
        assertThat(queue).isEmpty();
    }

    @Test
    void addAllIsOneSplice() {
        Queue<Integer> queue = new FairQueue<>(Fairness.bypass(64));
        Actor.runAll(4, thread -> {
            for (int i = 0; i < 5_000; i++) {
                queue.addAll(Collections.nCopies(4, thread));
            }
        });
        assertThat(queue.size()).isEqualTo(80_000);
        while (!queue.isEmpty()) {
            assertThat(Stream.generate(queue::remove).limit(4).distinct()).hasSize(1);
        }
    }
}
