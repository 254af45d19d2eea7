package io.github.fairsync.stress.subjects;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.testing.Actor;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class MonitorQueueTest {
    @Test
    void producersAndConsumersSharingOneCellAllFinish() {
        MonitorQueue<Integer> queue = new MonitorQueue<>(1);
        AtomicInteger sum = new AtomicInteger();
        Actor.runAll(6, number -> {
            for (int value = 1; value <= 100; value++) {
                if (number % 2 == 0) {
                    queue.put(value);
                } else {
                    sum.addAndGet(queue.take());
                }
            }
        });

        assertThat(sum).hasValue(3 * 5_050);
    }

    @Test
    void timedCallsRespectTheCapacityAndTheOrder() throws InterruptedException {
        MonitorQueue<Integer> queue = new MonitorQueue<>(2);
        queue.addAll(List.of(1, 2));
        List<Integer> drained = new ArrayList<>();

        assertThat(queue.offer(3, 1, TimeUnit.MILLISECONDS)).isFalse();
        assertThat(queue.drainTo(drained)).isEqualTo(2);
        assertThat(drained).containsExactly(1, 2);
        assertThat(queue.poll(1, TimeUnit.MILLISECONDS)).isNull();
    }
}
