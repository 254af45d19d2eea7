package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.testing.Actor;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

/** Any sequence of calls gives the results that it gives on an {@link ArrayBlockingQueue} of the reported capacity. */
class AdapterPropertiesTest {
    @Property(tries = 400, seed = "1024")
    void behavesLikeArrayBlockingQueue(
            @ForAll Adapter adapter,
            @ForAll @IntRange(min = 1, max = 9) int capacity,
            @ForAll @Size(max = 120) List<@IntRange(max = 45) Integer> calls) {
        Actor.run(() -> {
                    FairQueue<Integer> queue = adapter.create(capacity);
                    Queue<Integer> model =
                            new ArrayBlockingQueue<>(queue.capacity().orElseThrow());
                    for (int call : calls) {
                        assertThat(apply(queue, call / 5, call % 5)).isEqualTo(apply(model, call / 5, call % 5));
                        assertThat(queue.size()).isEqualTo(model.size());
                    }
                })
                .join();
    }

    private static Object apply(Queue<Integer> queue, int method, int value) {
        return switch (method) {
            case 0, 1, 2, 3 -> queue.offer(value);
            case 4, 5 -> queue.poll();
            case 6 -> queue.peek();
            case 7 -> queue.contains(value);
            case 8 -> queue.isEmpty();
            default -> {
                queue.clear();
                yield null;
            }
        };
    }
}
