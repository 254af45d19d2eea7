package io.github.fairsync.collections;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

/** The same random calls on our queue and on the JDK's give the same results, exceptions and interrupt status. */
class BlockingQueueDifferentialTest {
    @Test
    void aBlockingQueueGivesWhatTheJdksGives() {
        compare(FairBlockingQueue::new, true);
    }

    @Test
    void aWorkQueueWithOneKeyDoesToo() {
        compare(capacity -> FairWorkQueue.<Integer>builder().capacity(capacity).build(), false);
    }

    /** {@code liveIterators} is false if an iterator is a copy, and so may be compared only until the queue changes. */
    private static void compare(IntFunction<BlockingQueue<Integer>> queues, boolean liveIterators) {
        for (int seed = 0; seed < 400; seed++) {
            int capacity = 1 + seed % 40;
            Caller jdk = new Caller(new LinkedBlockingQueue<>(capacity), seed, liveIterators);
            Caller ours = new Caller(queues.apply(capacity), seed, liveIterators);
            for (int step = 0; step < 150; step++) {
                assertThat(ours.step()).as("seed %d, step %d", seed, step).isEqualTo(jdk.step());
            }
        }
    }

    private static final class Caller {
        private final BlockingQueue<Integer> queue;
        private final Random random;
        private final boolean keepsIterator;
        private Iterator<Integer> iterator;

        Caller(BlockingQueue<Integer> queue, int seed, boolean keepsIterator) {
            this.queue = queue;
            this.random = new Random(seed);
            this.keepsIterator = keepsIterator;
            this.iterator = queue.iterator();
        }

        List<Object> step() {
            int call = random.nextInt(36);
            if (random.nextInt(10) == 0) {
                Thread.currentThread().interrupt();
            }
            Object outcome;
            try {
                outcome = call(call);
            } catch (InterruptedException | RuntimeException e) {
                outcome = e.getClass();
            }
            if (!keepsIterator && (call < 26 || call > 30)) {
                restartIterator();
            }
            return Arrays.asList(call, outcome, Thread.interrupted(), queue.toString(), queue.remainingCapacity());
        }

        @SuppressWarnings({"CollectionToArraySafeParameter", "ModifyingCollectionWithItself"}) // both must be refused
        private Object call(int call) throws InterruptedException {
            return switch (call) {
                case 0 -> queue.add(element());
                case 1 -> queue.offer(element());
                case 2 -> queue.offer(element(), random.nextInt(3) - 1, NANOSECONDS);
                case 3 -> queue.remainingCapacity() > 0 ? put(element()) : queue.size();
                case 4 -> queue.isEmpty() ? null : queue.take();
                case 5 -> queue.poll();
                case 6 -> queue.poll(random.nextInt(3) - 1, NANOSECONDS);
                case 7 -> queue.remove();
                case 8 -> queue.peek();
                case 9 -> queue.element();
                case 10 -> queue.remove(element());
                case 11 -> queue.contains(element());
                case 12 -> queue.containsAll(elements());
                case 13 -> queue.removeAll(elements());
                case 14 -> random.nextInt(4) == 0 && queue.retainAll(elements());
                case 15 -> removeMultiples(random.nextInt(8));
                case 16 -> drainTo(new ArrayList<>(), random.nextInt(6) - 1);
                case 17 -> drainTo(new ArrayDeque<>(), random.nextInt(6) - 1);
                case 18 -> drainToATargetThatFills();
                case 19 -> queue.drainTo(random.nextBoolean() ? queue : null);
                case 20 -> Arrays.asList(queue.toArray());
                case 21 -> Arrays.asList(queue.toArray(filledArray()));
                case 22 -> queue.toArray(new String[0]).length;
                case 23 -> List.of(queue.stream().toList(), queue.spliterator().characteristics());
                case 24 -> random.nextInt(4) == 0 && clear();
                case 25 -> restartIterator();
                case 26, 27, 28 -> List.of(iterator.hasNext(), iterator.next());
                case 29, 30 -> removeThroughIterator();
                case 31 -> queue.addAll(queue);
                default -> queue.addAll(elements());
            };
        }

        private Integer element() {
            return random.nextInt(30) == 0 ? null : random.nextInt(20);
        }

        private List<Integer> elements() {
            return Arrays.asList(element(), element(), element(), element());
        }

        private Integer[] filledArray() {
            return random.ints(random.nextInt(8)).boxed().toArray(Integer[]::new);
        }

        private boolean put(Integer element) throws InterruptedException {
            queue.put(element);
            return true;
        }

        private boolean clear() {
            queue.clear();
            return true;
        }

        private boolean removeMultiples(int divisor) {
            return queue.removeIf(element -> element % divisor == 0);
        }

        private Object drainTo(Collection<Integer> target, int most) {
            return List.of(queue.drainTo(target, most), new ArrayList<>(target));
        }

        /** An open iterator may see the elements that come back twice, so it starts again. */
        private Object drainToATargetThatFills() {
            try {
                return drainTo(new ArrayBlockingQueue<>(1 + random.nextInt(3)), random.nextInt(8));
            } finally {
                restartIterator();
            }
        }

        private boolean restartIterator() {
            iterator = queue.iterator();
            return iterator.hasNext();
        }

        private boolean removeThroughIterator() {
            iterator.remove();
            return true;
        }
    }
}
