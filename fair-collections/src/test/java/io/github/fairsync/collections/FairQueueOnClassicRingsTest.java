package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.Ring;
import io.github.fairsync.core.classic.ClassicRings;
import io.github.fairsync.testing.Actor;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FairQueueOnClassicRingsTest {
    private static final int THREADS = 5;
    private static final int ROUNDS = 300;

    static List<Named<IntFunction<Ring>>> rings() {
        return List.of(
                Named.of("algorithm1", ClassicRings::algorithm1),
                Named.of("algorithm2", ClassicRings::algorithm2),
                Named.of("fast", ClassicRings::fast),
                Named.of("adaptive", ClassicRings::adaptive));
    }

    @ParameterizedTest
    @MethodSource("rings")
    void deliversEachElementOnceAndInItsProducersOrder(IntFunction<Ring> ring) {
        Queue<Integer> queue = new FairQueue<>(ring.apply(THREADS), ring.apply(THREADS));
        Queue<Integer> received = new ConcurrentLinkedQueue<>();

        Actor.runAll(THREADS, number -> {
            int[] latest = new int[THREADS];
            Arrays.fill(latest, -1);
            for (int round = 0; round < ROUNDS; round++) {
                queue.add(number * ROUNDS + round);
                int element = queue.remove();
                assertThat(element).isGreaterThan(latest[element / ROUNDS]);
                latest[element / ROUNDS] = element;
                received.add(element);
            }
        });

        assertThat(received).hasSize(THREADS * ROUNDS).doesNotHaveDuplicates();
        assertThat(queue).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("rings")
    void bulkOperationsNeverReenterASharedRing(IntFunction<Ring> factory) {
        Ring ring = factory.apply(1);
        Queue<Integer> queue = new FairQueue<>(ring, ring);
        queue.addAll(List.of(1, 2, 3, 4, 5));

        assertThat(queue.remove(3)).isTrue();
        assertThat(queue.removeIf(value -> value % 2 == 0)).isTrue();
        assertThat(queue).containsExactly(1, 5);
        queue.clear();
        assertThat(queue.peek()).isNull();
    }
}
