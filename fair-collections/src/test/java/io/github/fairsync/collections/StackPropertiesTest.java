package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.collections.nonblocking.TreiberStack;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.testing.Actor;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

/** Any sequence of calls gives the results that it gives on an {@link ArrayDeque} used as a stack. */
class StackPropertiesTest {
    enum Kind {
        BARE,
        STRICT,
        BYPASS,
        ON_CONTENTION;

        Queue<Integer> create() {
            return switch (this) {
                case BARE -> new TreiberStack<>();
                case STRICT -> new FairStack<>();
                case BYPASS -> new FairStack<>(Fairness.bypass(2));
                case ON_CONTENTION -> new FairStack<>(Fairness.onContention());
            };
        }
    }

    @Property(tries = 400, seed = "1986")
    void behavesLikeArrayDeque(@ForAll Kind kind, @ForAll @Size(max = 120) List<@IntRange(max = 60) Integer> calls) {
        Actor.run(() -> {
                    Queue<Integer> stack = kind.create();
                    Queue<Integer> model = Collections.asLifoQueue(new ArrayDeque<>());
                    for (int call : calls) {
                        assertThat(apply(stack, call / 5, call % 5)).isEqualTo(apply(model, call / 5, call % 5));
                        assertThat(stack.size()).isEqualTo(model.size());
                    }
                    assertThat(stack).containsExactlyElementsOf(model);
                })
                .join();
    }

    private static Object apply(Queue<Integer> stack, int method, int value) {
        return switch (method) {
            case 0, 1, 2 -> stack.offer(value);
            case 3 -> stack.addAll(List.of(value, value + 1, value + 1));
            case 4, 5 -> stack.poll();
            case 6 -> stack.peek();
            case 7 -> stack.remove(value);
            case 8 -> stack.removeIf(element -> element % 5 == value);
            case 9 -> stack.contains(value);
            case 10 -> stack.isEmpty();
            case 11 -> removeAt(stack.iterator(), value);
            default -> {
                stack.clear();
                yield null;
            }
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
