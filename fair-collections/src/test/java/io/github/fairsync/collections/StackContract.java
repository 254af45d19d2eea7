package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Lists;
import io.github.fairsync.testing.Actor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The queue contract, with the parts that depend on order restated for last in, first out. */
public abstract class StackContract extends QueueContract {
    @Override
    void fill(Queue<String> stack, List<String> elements) {
        stack.addAll(Lists.reverse(elements));
    }

    @Override
    @Test
    void anIteratorSurvivesChanges() {
        Queue<Integer> stack = newQueue();
        stack.addAll(List.of(6, 5, 4, 3, 2, 1));
        Iterator<Integer> iterator = stack.iterator();
        assertThat(iterator.next()).isEqualTo(1);
        for (int i = 0; i < 4; i++) {
            stack.remove();
        }
        stack.add(0);
        iterator.remove();
        List<Integer> rest = new ArrayList<>();
        iterator.forEachRemaining(rest::add);
        assertThat(rest).isSorted().doesNotHaveDuplicates().endsWith(5, 6);
        assertThat(stack).containsExactly(0, 5, 6).hasSize(3);
    }

    @Override
    @Test
    void aPredicateMayUseTheQueueOrThrow() {
        Queue<Integer> stack = newQueue();
        stack.addAll(List.of(1, 2));
        assertThat(stack.removeIf(element -> element == 2 && stack.offer(3) && stack.offer(4)))
                .isTrue();
        assertThatThrownBy(() -> stack.removeIf(element -> {
                    throw new ArithmeticException();
                }))
                .isInstanceOf(ArithmeticException.class);
        assertThat(stack).containsExactly(4, 3, 1);
    }

    @Test
    void addAllWithANullPushesNothing() {
        Queue<String> stack = newQueue();
        assertThatNullPointerException().isThrownBy(() -> stack.addAll(Arrays.asList("a", null)));
        assertThat(stack).isEmpty();
    }

    @Test
    void addAllIsOneStep() {
        Queue<Integer> stack = newQueue();
        Actor.runAll(4, thread -> {
            for (int i = 0; i < 2_000; i++) {
                stack.addAll(Collections.nCopies(4, thread));
            }
        });
        assertThat(stack.size()).isEqualTo(32_000);
        while (!stack.isEmpty()) {
            assertThat(Stream.generate(stack::remove).limit(4).distinct().count())
                    .isOne();
        }
    }

    @Test
    void theSizeIsExactAgainAfterClearsRaceWithRemovals() {
        Queue<Integer> stack = newQueue();
        Actor.runAll(4, thread -> {
            for (int i = 0; i < 10_000; i++) {
                stack.addAll(List.of(0, 1, 2));
                switch ((i + thread) % 4) {
                    case 0 -> stack.clear();
                    case 1 -> stack.poll();
                    default -> stack.remove(i % 3);
                }
            }
        });
        stack.addAll(Collections.nCopies(1_000, 0)); // so that a count that is too low cannot hide at zero
        assertThat(stack.size()).isEqualTo(stack.toArray().length);
    }
}
