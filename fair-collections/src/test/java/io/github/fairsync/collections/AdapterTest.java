package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.testing.Actor;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** It is in this package so that its schedules can hold a queue's rings. */
class AdapterTest {
    @ParameterizedTest
    @EnumSource
    void eachSideWithManyThreadsKeepsTheBound(Adapter adapter) {
        for (int k : new int[] {1, 3}) {
            FairQueue<Integer> queue = k == 1 ? adapter.create(64) : adapter.create(64, Fairness.bypass(k));
            queue.addAll(Collections.nCopies(StalledMember.CALLS, 0));
            if (adapter.hasManyProducers()) {
                assertThat(StalledMember.callsPast(queue.enqueue.ring(), () -> queue.add(0)))
                        .isEqualTo(k);
            }
            if (adapter.hasManyConsumers()) {
                assertThat(StalledMember.callsPast(queue.dequeue.ring(), queue::peek))
                        .isEqualTo(k);
                assertThat(StalledMember.callsPast(queue.dequeue.ring(), queue::remove))
                        .isEqualTo(k);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = ".*MANY_TO_ONE")
    void anOverlappingConsumerIsRefused(Adapter adapter) {
        FairQueue<String> queue = adapter.create(4);
        queue.dequeue.ring().enter();
        queue.add("a");
        for (Runnable call : List.<Runnable>of(queue::poll, queue::peek, queue::clear)) {
            assertThat(Actor.run(call::run).failure())
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContaining("one consumer");
        }
        queue.dequeue.ring().exit();
        assertThat(Actor.call(queue::poll).join()).isEqualTo("a");
    }

    @Test
    void anOverlappingProducerIsRefused() {
        FairQueue<String> queue = Adapter.JCTOOLS_ONE_TO_MANY.create(4);
        queue.enqueue.ring().enter();
        assertThat(Actor.call(() -> queue.offer("a")).failure())
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("one producer");
        assertThat(queue.poll()).isNull();
        queue.enqueue.ring().exit();
        assertThat(Actor.call(() -> queue.offer("a")).join()).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void reportsAndKeepsTheRoundedCapacity(Adapter adapter) {
        FairQueue<Integer> queue = adapter.create(1_000);
        assertThat(queue.capacity()).hasValue(1_024);
        queue.addAll(Collections.nCopies(1_023, 0));
        assertThatIllegalStateException().isThrownBy(() -> queue.addAll(List.of(1, 2)));
        assertThat(queue.offer(3)).isFalse();
        assertThat(queue.size()).isEqualTo(1_024);
        assertThat(adapter.create(1).capacity())
                .hasValue(adapter.hasManyProducers() && adapter.hasManyConsumers() ? 2 : 1);
    }

    @ParameterizedTest
    @EnumSource
    void refusesBadArguments(Adapter adapter) {
        for (int capacity : new int[] {0, -1, (1 << 30) + 1}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> adapter.create(capacity))
                    .withMessageContainingAll("capacity", Integer.toString(capacity));
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> adapter.create(4, Fairness.onContention()))
                .withMessageContaining("onContention()");
        assertThatNullPointerException().isThrownBy(() -> adapter.create(4, null));
    }

    @ParameterizedTest
    @EnumSource
    void namesTheBaseThatCannotDoSomething(Adapter adapter) {
        FairQueue<String> queue = adapter.create(4);
        queue.add("a");
        assertUnsupported(adapter, () -> queue.remove("a"));
        assertUnsupported(adapter, () -> queue.removeIf(element -> true));
        assertUnsupported(adapter, () -> queue.removeAll(List.of("a")));
        assertUnsupported(adapter, () -> queue.retainAll(List.of()));
        assertUnsupported(adapter, () -> {
            Iterator<String> iterator = queue.iterator();
            iterator.next();
            iterator.remove();
        });
        if (!adapter.iterates()) {
            assertUnsupported(adapter, queue::toArray);
            assertUnsupported(adapter, () -> queue.stream().count());
            assertThat(queue.toString()).endsWith(adapter.base + "[size=1, capacity=4]");
        }
        assertThat(queue.poll()).isEqualTo("a");
    }

    private static void assertUnsupported(Adapter adapter, ThrowingCallable call) {
        assertThatExceptionOfType(UnsupportedOperationException.class)
                .isThrownBy(call)
                .withMessageContaining(adapter.base);
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = ".*MANY_TO_MANY")
    void neverReportsEmptyOrFullFalsely(Adapter adapter) {
        FairQueue<Integer> queue = adapter.create(4, Fairness.bypass(64));
        Actor.runAll(4, thread -> {
            for (int i = 0; i < 20_000; i++) {
                assertThat(queue.offer(i)).isTrue();
                assertThat(queue.peek()).isNotNull();
                assertThat(queue.poll()).isNotNull();
            }
        });
    }

    @ParameterizedTest
    @EnumSource
    @SuppressWarnings("ThreadPriorityCheck")
    void deliversEachElementOnce(Adapter adapter) {
        int total = 6_000;
        int producers = adapter.hasManyProducers() ? 3 : 1;
        int consumers = adapter.hasManyConsumers() ? 3 : 1;
        FairQueue<Integer> queue = adapter.create(256);
        AtomicIntegerArray taken = new AtomicIntegerArray(total);
        AtomicInteger left = new AtomicInteger(total);
        Actor.runAll(producers + consumers, thread -> {
            for (int element = thread; thread < producers && element < total; element += producers) {
                while (!queue.offer(element)) {
                    Thread.yield();
                }
            }
            while (thread >= producers && left.get() > 0) {
                Integer element = queue.poll();
                if (element == null) {
                    Thread.yield();
                } else {
                    taken.incrementAndGet(element);
                    left.decrementAndGet();
                }
            }
        });
        assertThat(IntStream.range(0, total).map(taken::get)).containsOnly(1);
    }
}
