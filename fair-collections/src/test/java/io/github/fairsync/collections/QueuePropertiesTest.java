package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.testing.Actor;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

/** Any sequence of calls gives the results that it gives on an {@link ArrayDeque}. */
class QueuePropertiesTest {
    enum Kind {
        STRICT,
        BYPASS,
        ON_CONTENTION,
        WRAPPED,
        BLOCKING;

        Queue<Integer> create() {
            return switch (this) {
                case STRICT -> new FairQueue<>();
                case BYPASS -> new FairQueue<>(Fairness.bypass(2));
                case ON_CONTENTION -> new FairQueue<>(Fairness.onContention());
                case WRAPPED -> FairQueue.wrap(new ConcurrentLinkedQueue<>());
                case BLOCKING -> new FairBlockingQueue<>();
            };
        }
    }

    @Property(tries = 500, seed = "20130")
    void behavesLikeArrayDeque(@ForAll Kind kind, @ForAll @Size(max = 120) List<@IntRange(max = 59) Integer> calls) {
        Actor.run(() -> {
                    Queue<Integer> queue = kind.create();
                    Queue<Integer> model = new ArrayDeque<>();
                    for (int call : calls) {
                        assertThat(apply(queue, call / 5, call % 5)).isEqualTo(apply(model, call / 5, call % 5));
                        assertThat(queue.size()).isEqualTo(model.size());
                    }
                    assertThat(queue).containsExactlyElementsOf(model);
                })
                .join();
    }

    private static Object apply(Queue<Integer> queue, int method, int value) {
        return switch (method) {
            case 0, 1, 2 -> queue.offer(value);
            case 3 -> queue.addAll(List.of(value, value + 1, value));
            case 4, 5 -> queue.poll();
            case 6 -> queue.peek();
            case 7 -> queue.remove(value);
            case 8 -> queue.removeIf(element -> element % 5 == value);
            case 9 -> queue.contains(value);
            case 10 -> queue.toString();
            default -> removeAt(queue.iterator(), value);
        };
    }

    private static Integer removeAt(Iterator<Integer> iterator, int index) {
        for (int i = 0; iterator.hasNext(); i++) {
            Integer element = iterator.next();
            if (i == index) {
                iterator.remove();
                return element;
            }
        }
        return null;
    }
}
