package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.testing.QueueTestSuiteBuilder;
import com.google.common.collect.testing.TestStringQueueGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.Feature;
import io.github.fairsync.testing.Actor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.Spliterator;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** The contract that every first-in-first-out queue here meets. A subclass says how to make an empty, roomy one. */
public abstract class QueueContract {
    protected abstract <E> Queue<E> newQueue();

    /** Features for guava-testlib beyond those that every queue has. */
    protected List<Feature<?>> extraFeatures() {
        return List.of(CollectionFeature.SERIALIZABLE);
    }

    /** Fills an empty queue, so that it gives the elements back in this order. */
    void fill(Queue<String> queue, List<String> elements) {
        elements.forEach(queue::add);
    }

    @TestFactory
    DynamicNode guavaSuite() {
        return GuavaSuites.dynamic(QueueTestSuiteBuilder.using(new TestStringQueueGenerator() {
                    @Override
                    protected Queue<String> create(String[] elements) {
                        Queue<String> queue = newQueue();
                        fill(queue, Arrays.asList(elements));
                        return queue;
                    }
                })
                .named(getClass().getSimpleName())
                .withFeatures(CollectionSize.ANY, CollectionFeature.GENERAL_PURPOSE, CollectionFeature.KNOWN_ORDER)
                .withFeatures(CollectionFeature.ALLOWS_NULL_QUERIES)
                .withFeatures(extraFeatures())
                .createTestSuite());
    }

    @Test
    void refusesNullsAndItself() {
        Queue<String> queue = newQueue();
        assertThatNullPointerException().isThrownBy(() -> queue.offer(null));
        assertThatNullPointerException().isThrownBy(() -> queue.addAll(null));
        assertThatNullPointerException().isThrownBy(() -> queue.removeIf(null));
        Queue<String> same = queue;
        assertThatIllegalArgumentException().isThrownBy(() -> queue.addAll(same));
        assertThat(queue.offer("a")).isTrue();
        assertThat(queue).containsExactly("a");
    }

    @Test
    void anIteratorSurvivesChanges() {
        Queue<Integer> queue = newQueue();
        queue.addAll(List.of(1, 2, 3, 4, 5, 6));
        Iterator<Integer> iterator = queue.iterator();
        assertThat(iterator.next()).isEqualTo(1);
        for (int i = 0; i < 4; i++) {
            queue.remove();
        }
        iterator.remove();
        List<Integer> rest = new ArrayList<>();
        iterator.forEachRemaining(rest::add);
        assertThat(rest).isSorted().doesNotHaveDuplicates().endsWith(5, 6);
        assertThat(queue).containsExactly(5, 6).hasSize(2);
    }

    @Test
    void theSpliteratorIsConcurrentAndBindsLate() {
        Queue<Integer> queue = newQueue();
        Spliterator<Integer> spliterator = queue.spliterator();
        queue.add(1);
        assertThat(spliterator.characteristics())
                .isEqualTo(Spliterator.CONCURRENT | Spliterator.ORDERED | Spliterator.NONNULL);
        assertThat(spliterator.tryAdvance(element -> assertThat(element).isEqualTo(1)))
                .isTrue();
    }

    @Test
    void aPredicateMayUseTheQueueOrThrow() {
        Queue<Integer> queue = newQueue();
        queue.addAll(List.of(1, 2));
        assertThat(queue.removeIf(element -> element == 1 && queue.offer(3) && queue.offer(4)))
                .isTrue();
        assertThatThrownBy(() -> queue.removeIf(element -> {
                    throw new ArithmeticException();
                }))
                .isInstanceOf(ArithmeticException.class);
        assertThat(queue).containsExactly(2, 3, 4);
    }

    @Test
    void aThreadThatHasOfferedNeverFindsItEmpty() {
        Queue<Integer> queue = newQueue();
        Actor.runAll(4, thread -> {
            for (int i = 0; i < 20_000; i++) {
                queue.add(i);
                assertThat(queue.size()).isNotNegative();
                assertThat(queue.isEmpty()).isFalse();
                assertThat(queue.poll()).isNotNull();
            }
        });
        assertThat(queue).hasSize(0);
    }

    @Test
    void eachElementGoesToOnePollOrOneRemoval() {
        int perThread = 5_000;
        Queue<Integer> queue = newQueue();
        AtomicIntegerArray taken = new AtomicIntegerArray(4 * perThread);
        Actor.runAll(4, thread -> {
            for (int element = thread * perThread; element < (thread + 1) * perThread; element++) {
                queue.add(element);
                Integer got = element % 3 == 0 ? queue.poll() : removed(queue, element);
                if (got != null) {
                    taken.incrementAndGet(got);
                }
            }
        });
        assertThat(queue.size()).isEqualTo(queue.toArray().length);
        queue.forEach(taken::incrementAndGet);
        assertThat(IntStream.range(0, taken.length()).map(taken::get)).containsOnly(1);
    }

    private static Integer removed(Queue<Integer> queue, Integer element) {
        return queue.remove(element) ? element : null;
    }
}
