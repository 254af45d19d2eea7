package io.github.fairsync.collections;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Programs written for the JDK's queue, run on ours, and on the JDK's too unless its locks would make them hang. */
class BlockingQueueDropInTest {
    static List<Named<IntFunction<BlockingQueue<Object>>>> queues() {
        return List.of(
                Named.of("JDK", LinkedBlockingQueue::new),
                Named.of("ours", FairBlockingQueue::new),
                Named.of(
                        "with lanes",
                        capacity -> FairWorkQueue.builder().capacity(capacity).build()));
    }

    /** Equal to nothing, but runs a script in each comparison. */
    private record Comparing(Runnable script) {
        @Override
        public boolean equals(Object other) {
            script.run();
            return false;
        }

        @Override
        public int hashCode() {
            return 0;
        }
    }

    @SuppressWarnings("serial")
    private static Collection<Object> target(Consumer<Object> script) {
        return new ArrayList<>() {
            @Override
            public boolean add(Object element) {
                script.accept(element);
                return super.add(element);
            }
        };
    }

    @ParameterizedTest
    @MethodSource("queues")
    void aTakeLetsAForkJoinPoolAddAThread(IntFunction<BlockingQueue<Object>> queues) throws Exception {
        BlockingQueue<Object> queue = queues.apply(2);
        runTwoWaitsAndTheirRescue(queue::take, () -> queue.addAll(List.of(1, 2)));
        assertThat(queue).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("queues")
    void waitersThatGaveUpNewestFirstAreNotKept(IntFunction<BlockingQueue<Object>> queues) {
        BlockingQueue<Object> empty = queues.apply(1);
        BlockingQueue<Object> full = queues.apply(1);
        full.add("first");
        List<WeakReference<Thread>> threads = interruptNewestFirst(empty::take);
        threads.addAll(interruptNewestFirst(() -> full.put("second")));
        Actor.awaitTrue("the queues let go of the threads", () -> {
            System.gc();
            return threads.stream().allMatch(thread -> thread.refersTo(null));
        });
        assertThat(empty.offer(full.remove())).isTrue();
        assertThat(full).isEmpty();
    }

    private static List<WeakReference<Thread>> interruptNewestFirst(Actor.Script wait) {
        Deque<Actor<Void>> waiters = new ArrayDeque<>();
        for (int i = 0; i < 50; i++) {
            Actor<Void> waiter = Actor.run(wait);
            Actor.awaitTrue("it waits", () -> waiter.thread().getState() == Thread.State.WAITING);
            waiters.push(waiter);
        }
        List<WeakReference<Thread>> threads = new ArrayList<>();
        for (Actor<Void> waiter : waiters) {
            waiter.thread().interrupt();
            assertThat(waiter.failure()).isInstanceOf(InterruptedException.class);
            threads.add(new WeakReference<>(waiter.thread()));
        }
        return threads;
    }

    @ParameterizedTest
    @MethodSource("queues")
    void aPutLetsAForkJoinPoolAddAThread(IntFunction<BlockingQueue<Object>> queues) throws Exception {
        BlockingQueue<Object> queue = queues.apply(1);
        queue.add(0);
        Callable<Object> put = () -> {
            queue.put(1);
            return null;
        };
        runTwoWaitsAndTheirRescue(put, () -> List.of(queue.take(), queue.take()));
        assertThat(queue).containsExactly(1);
    }

    private static void runTwoWaitsAndTheirRescue(Callable<Object> wait, Callable<Object> rescue) throws Exception {
        ForkJoinPool pool = new ForkJoinPool(2);
        CountDownLatch started = new CountDownLatch(2);
        Callable<Object> task = () -> {
            started.countDown();
            return wait.call();
        };
        try {
            List<Future<Object>> waits = List.of(pool.submit(task), pool.submit(task));
            started.await();
            CountDownLatch rescued = new CountDownLatch(1);
            waits = List.of(waits.get(0), waits.get(1), pool.submit(() -> {
                rescued.countDown();
                return rescue.call();
            }));
            assertThat(rescued.await(20, TimeUnit.SECONDS)).isTrue(); // a get could run the task in this thread
            for (Future<Object> future : waits) {
                future.get();
            }
        } finally {
            pool.shutdownNow();
        }
    }

    @ParameterizedTest
    @MethodSource("queues")
    void theCapacityHoldsUnderADrainTargetThatThrows(IntFunction<BlockingQueue<Object>> queues) {
        BlockingQueue<Object> queue = queues.apply(3);
        queue.addAll(List.of(1, 2));
        Stall stall = new Stall();
        Collection<Object> target = target(element -> {
            stall.here();
            throw new ArithmeticException();
        });
        Actor<Integer> drainer = Actor.call(() -> queue.drainTo(target));
        stall.awaitReached();
        assertThat(queue.remainingCapacity()).isOne();
        assertThat(queue.offer(3)).isTrue();
        assertThat(queue.offer(4)).isFalse();
        stall.resume();
        assertThat(drainer.failure()).isInstanceOf(ArithmeticException.class);
        assertThat(queue).containsExactly(1, 2, 3);
    }

    @ParameterizedTest
    @MethodSource("queues")
    void aBusyProducerLosesNothingToDrainsThatThrow(IntFunction<BlockingQueue<Object>> queues) {
        BlockingQueue<Object> queue = queues.apply(10);
        List<Object> sent = List.of(IntStream.range(0, 2_000).boxed().toArray());
        Actor<Void> producer = Actor.run(() -> {
            for (Object element : sent) {
                queue.put(element);
            }
        });
        AtomicInteger additions = new AtomicInteger();
        Collection<Object> received = target(element -> Math.floorDiv(1, additions.incrementAndGet() % 3));
        while (received.size() < sent.size()) {
            try {
                queue.drainTo(received);
            } catch (ArithmeticException e) {
                assertThat(queue.size()).isBetween(1, 10);
            }
        }
        producer.join();
        assertThat(received).isEqualTo(sent);
    }

    @Test
    @SuppressWarnings("ReturnValueIgnored")
    void callersCodeDoesNotDeadlockWithAMapsFunction() {
        List<BiConsumer<BlockingQueue<Object>, Runnable>> calls = List.of(
                (queue, script) -> queue.contains(new Comparing(script)),
                (queue, script) -> queue.remove(new Comparing(script)),
                (queue, script) -> queue.removeIf(new Comparing(script)::equals),
                (queue, script) -> queue.drainTo(target(element -> script.run())));
        for (BiConsumer<BlockingQueue<Object>, Runnable> call : calls) {
            for (ConcurrentMap<String, Object> map :
                    List.<ConcurrentMap<String, Object>>of(new FairMap<>(), new ConcurrentHashMap<>())) {
                BlockingQueue<Object> queue = new FairBlockingQueue<>(List.of("a"));
                Stall inFunction = new Stall();
                AtomicBoolean first = new AtomicBoolean(true);
                Actor<Object> computer = Actor.call(() -> map.compute("key", (key, old) -> {
                    if (first.getAndSet(false)) {
                        inFunction.here();
                    }
                    return queue.offer("b") && queue.poll() != null;
                }));
                inFunction.awaitReached();
                Actor.run(() -> call.accept(queue, () -> {
                            inFunction.resume();
                            map.put("key", "put");
                        }))
                        .join();
                assertThat(computer.join()).isEqualTo(true);
            }
        }
    }

    @Test
    void aSearchEndsThoughTheQueueGrowsAsFastAsItCompares() {
        BlockingQueue<Object> queue = new FairBlockingQueue<>();
        IntStream.range(0, 100).forEach(queue::add);
        AtomicInteger comparisons = new AtomicInteger();
        assertThat(queue.contains(new Comparing(() -> {
                    if (comparisons.incrementAndGet() < 10_000) {
                        queue.add("more");
                    }
                })))
                .isFalse();
        assertThat(comparisons.get()).isBetween(100, 400);
    }
}
