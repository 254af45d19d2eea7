package io.github.fairsync.core.classic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import io.github.fairsync.testing.Actor;
import java.util.List;
import org.junit.jupiter.api.Test;

class OneToOneQueueTest {
    @Test
    void holdsExactlyItsCapacityInOrderAcrossTheWrap() {
        OneToOneQueue<Integer> queue = new OneToOneQueue<>(3);
        queue.addAll(List.of(1, 2, 3));

        assertThat(queue.offer(4)).isFalse();
        assertThat(queue.poll()).isEqualTo(1);
        assertThat(queue.offer(4)).isTrue();
        assertThat(queue).hasSize(3).containsExactly(2, 3, 4);
        assertThat(queue.peek()).isEqualTo(2);
        queue.clear();
        assertThat(queue.peek()).isNull();
        assertThat(queue.poll()).isNull();
    }

    @Test
    void deliversEachElementOnceInOrderWhileAReaderWatches() throws InterruptedException {
        int count = 10_000;
        OneToOneQueue<Integer> queue = new OneToOneQueue<>(16);
        Actor<Void> producer = Actor.run(() -> {
            for (int value = 0; value < count; value++) {
                queue.put(value);
            }
        });
        Actor<Void> reader = Actor.run(() -> {
            for (int look = 0; look < 1_000; look++) {
                assertThat(queue.stream().toList()).isSorted().doesNotHaveDuplicates();
                assertThat(queue.size()).isBetween(0, 16);
            }
        });
        for (int value = 0; value < count; value++) {
            assertThat(queue.take()).isEqualTo(value);
        }
        producer.join();
        reader.join();
    }

    @Test
    void refusesASecondProducerAndGoesOnWorking() throws InterruptedException {
        OneToOneQueue<String> queue = new OneToOneQueue<>(1);
        queue.put("first");
        Actor<Void> producer = Actor.run(() -> queue.put("second")).awaitParked();

        assertThatIllegalStateException().isThrownBy(() -> queue.offer("third")).withMessageContaining("one producer");
        assertThat(List.of(queue.take(), queue.take())).containsExactly("first", "second");
        producer.join();
    }

    @Test
    void refusesASecondConsumerUntilTheFirstIsInterrupted() {
        OneToOneQueue<String> queue = new OneToOneQueue<>(1);
        Actor<String> consumer = Actor.call(queue::take).awaitParked();

        assertThatIllegalStateException().isThrownBy(queue::poll).withMessageContaining("one consumer");
        consumer.thread().interrupt();
        assertThat(consumer.failure()).isInstanceOf(InterruptedException.class);
        queue.add("kept");
        assertThat(queue.poll()).isEqualTo("kept");
    }

    @Test
    void refusesNullAndABadCapacity() {
        assertThatIllegalArgumentException().isThrownBy(() -> new OneToOneQueue<>(0));
        assertThatNullPointerException().isThrownBy(() -> new OneToOneQueue<>(1).offer(null));
        assertThatNullPointerException().isThrownBy(() -> new OneToOneQueue<>(1).put(null));
    }
}
