package io.github.fairsync.stress.cost;

import static io.github.fairsync.stress.cost.CountingLoader.stepsOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import io.github.fairsync.collections.FairBlockingQueue;
import io.github.fairsync.collections.FairExecutors;
import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.FairStack;
import io.github.fairsync.collections.FairWorkQueue;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.testing.Stall;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Counts the steps of each bulk job at two sizes. Ten times the elements may cost about ten times the steps. */
@SuppressWarnings({"ImmutableEnumChecker", "ReturnValueIgnored"})
class CostTest {
    private static final int SMALL = 300;
    private static final int LARGE = 10 * SMALL;
    private static final int MOST_GROWTH = 13;

    private static final CountingLoader LIBRARY = new CountingLoader();

    enum Queues implements Supplier<Queue<Integer>> {
        QUEUE(FairQueue::new),
        QUEUE_ON_CONTENTION(() -> new FairQueue<>(Fairness.onContention())),
        STACK(FairStack::new),
        BLOCKING_QUEUE(FairBlockingQueue::new),
        WORK_QUEUE(() -> FairWorkQueue.<Integer>builder().build());

        private final Supplier<Queue<Integer>> factory;

        Queues(Supplier<Queue<Integer>> factory) {
            this.factory = factory;
        }

        @Override
        public Queue<Integer> get() {
            return factory.get();
        }
    }

    enum Pools implements Supplier<ThreadPoolExecutor> {
        FIXED(() -> FairExecutors.newFixedThreadPool(1)),
        BOUNDED(() -> FairExecutors.newBoundedThreadPool(1, LARGE)),
        KEYED(() -> FairExecutors.newKeyedThreadPool(1));

        private final Supplier<ThreadPoolExecutor> factory;

        Pools(Supplier<ThreadPoolExecutor> factory) {
            this.factory = factory;
        }

        @Override
        public ThreadPoolExecutor get() {
            return factory.get();
        }
    }

    /** Each is given a queue of the numbers from 0 up. */
    enum Job {
        ADD_ALL(queue -> queue.addAll(numbers(queue.size()))),
        CLEAR(Queue::clear),
        CONTAINS(queue -> queue.contains(-1)),
        REMOVE_AN_ABSENT_ONE(queue -> queue.remove(-1)),
        REMOVE_IF(queue -> queue.removeIf(number -> number % 2 == 0)),
        REMOVE_ALL(queue -> queue.removeAll(Set.copyOf(numbers(queue.size() / 2)))),
        RETAIN_ALL(queue -> queue.retainAll(Set.of(1))),
        TO_ARRAY(Queue::toArray),
        TO_A_TYPED_ARRAY(queue -> queue.toArray(new Integer[0])),
        TO_STRING(Queue::toString),
        FOR_EACH(queue -> queue.forEach(number -> {})),
        STREAM(queue -> queue.stream().toList()),
        DRAIN_IN_TWOS(queue -> drainInTwos(queue, new ArrayList<>())),
        DRAIN_IN_TWOS_TO_ANY_TARGET(queue -> drainInTwos(queue, new ArrayDeque<>())),
        ITERATE_AND_REMOVE_ALL(queue -> iterateAndRemove(queue, number -> true)),
        ITERATE_AND_REMOVE_HALF(queue -> iterateAndRemove(queue, number -> number % 2 == 0)),
        ITERATE_AND_REMOVE_RUNS(queue -> iterateAndRemove(queue, number -> number % 10 != 0)),
        REMOVE_EACH_FIRST_BY_VALUE(queue -> eachTime(queue, () -> queue.remove(queue.peek()))),
        REMOVE_EACH_FIRST_BY_A_NEW_ITERATOR(queue -> eachTime(queue, () -> {
            Iterator<Integer> iterator = queue.iterator();
            iterator.next();
            iterator.remove();
        })),
        FIND_THE_FIRST_OFTEN(queue -> eachTime(queue, () -> queue.contains(queue.peek()))),
        ASK_THE_SIZE_BETWEEN_POLLS(queue -> eachTime(queue, () -> {
            queue.size();
            queue.poll();
        })),
        LOOK_OFTEN_AFTER_A_BULK_REMOVAL(queue -> {
            int size = queue.size();
            queue.removeIf(number -> number != size / 2);
            for (int i = 0; i < size; i++) {
                queue.peek();
                queue.toArray();
            }
        });

        private final Consumer<Queue<Integer>> work;

        Job(Consumer<Queue<Integer>> work) {
            this.work = work;
        }
    }

    private static List<Integer> numbers(int count) {
        return IntStream.range(0, count).boxed().toList();
    }

    private static void eachTime(Queue<Integer> queue, Runnable call) {
        for (int left = queue.size(); left > 0; left--) {
            call.run();
        }
    }

    private static void iterateAndRemove(Queue<Integer> queue, IntPredicate filter) {
        for (Iterator<Integer> iterator = queue.iterator(); iterator.hasNext(); ) {
            if (filter.test(iterator.next())) {
                iterator.remove();
            }
        }
    }

    private static void drainInTwos(Queue<Integer> queue, Collection<Integer> target) {
        while (queue instanceof BlockingQueue<Integer> blocking && !queue.isEmpty()) {
            blocking.drainTo(target, 2);
        }
    }

    @ParameterizedTest
    @EnumSource
    void bulkMethodsAndIteratorsAreLinear(Queues kind) throws Exception {
        Supplier<Queue<Integer>> queues = LIBRARY.copyOf(kind);
        assertThat(steps(Job.CONTAINS, queues.get(), SMALL)).isGreaterThan(SMALL);
        assertSoftly(softly -> {
            for (Job job : Job.values()) {
                if (kind == Queues.WORK_QUEUE && job == Job.REMOVE_EACH_FIRST_BY_A_NEW_ITERATOR) {
                    continue; // its iterator is a copy
                }
                steps(job, queues.get(), SMALL); // initializes classes
                softly.assertThat(steps(job, queues.get(), LARGE))
                        .as(job.name())
                        .isLessThanOrEqualTo(MOST_GROWTH * steps(job, queues.get(), SMALL));
            }
        });
    }

    private static long steps(Job job, Queue<Integer> queue, int size) {
        queue.addAll(numbers(size));
        return stepsOf(() -> job.work.accept(queue));
    }

    @ParameterizedTest
    @EnumSource
    void purgeAndShutdownAreLinear(Pools kind) throws Exception {
        Supplier<ThreadPoolExecutor> pools = LIBRARY.copyOf(kind);
        assertThat(stepsToPurgeHalfAndStop(pools.get(), LARGE))
                .isLessThan(MOST_GROWTH * stepsToPurgeHalfAndStop(pools.get(), SMALL));
    }

    private static long stepsToPurgeHalfAndStop(ThreadPoolExecutor pool, int tasks) {
        Stall stall = new Stall();
        pool.execute(stall::here);
        stall.awaitReached();
        for (int i = 0; i < tasks / 2; i++) {
            pool.execute(() -> {});
            pool.submit(() -> {}).cancel(false);
        }
        try {
            return stepsOf(() -> {
                pool.purge();
                assertThat(pool.shutdownNow()).hasSize(tasks / 2);
            });
        } finally {
            stall.resume();
        }
    }
}
