package io.github.fairsync.collections;

import static io.github.fairsync.collections.KeyedThreadPool.options;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.net.URL;
import java.net.URLClassLoader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What programs do to a pool that is full, or whose tasks wait for each other. */
class PoolScenariosTest {
    private final Stall stall = new Stall();
    private final Queue<Integer> ran = new ConcurrentLinkedQueue<>();
    private final Queue<Throwable> uncaught = new ConcurrentLinkedQueue<>();
    private final List<ExecutorService> executors = new ArrayList<>();
    private final ThreadFactory factory = loop -> {
        Thread thread = new Thread(loop);
        thread.setUncaughtExceptionHandler((failed, thrown) -> uncaught.add(thrown));
        return thread;
    };

    /** The JDK's pool cannot wait for room, so it has no limit. */
    enum Kind {
        JDK,
        BOUNDED,
        KEYED,
        THREAD_PER_TASK
    }

    private ExecutorService waiting(Kind kind, int threads, int capacity) {
        return switch (kind) {
            case JDK -> kept(Executors.newFixedThreadPool(threads, factory));
            case BOUNDED -> kept(FairExecutors.newBoundedThreadPool(threads, capacity, Fairness.strict(), factory));
            default -> keyed(kind, threads, options().capacity(capacity).waitWhenFull());
        };
    }

    private KeyedExecutorService keyed(Kind kind, int threads, KeyedThreadPool.Options options) {
        return kept(
                kind == Kind.KEYED
                        ? FairExecutors.newKeyedThreadPool(threads, options.threadFactory(factory))
                        : FairExecutors.newKeyedThreadPerTaskExecutor(factory, threads, options));
    }

    private <T extends ExecutorService> T kept(T executor) {
        executors.add(executor);
        return executor;
    }

    private static void drain(ExecutorService executor) throws InterruptedException {
        executor.shutdown();
        assertThat(executor.awaitTermination(60, SECONDS)).isTrue();
    }

    private static List<Integer> upTo(int count) {
        return IntStream.range(0, count).boxed().toList();
    }

    @AfterEach
    void stopTheExecutors() throws Exception {
        stall.resume();
        for (ExecutorService executor : executors) {
            executor.shutdownNow();
            assertThat(executor.awaitTermination(60, SECONDS)).isTrue();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"KEYED", "THREAD_PER_TASK"})
    void aKeyWithOneWorkerKeepsItsOrderWhoeverSubmitsAndHoweverFull(Kind kind) throws Exception {
        KeyedExecutorService executor =
                keyed(kind, 4, options().workersPerKey(1).capacityPerKey(4).waitWhenFull());
        ExecutorService view = executor.forKey("a");
        Future<?> parent = view.submit(() -> {
            IntStream.range(0, 8).forEach(task -> view.execute(() -> ran.add(task)));
            stall.here();
            view.execute(() -> ran.add(9));
        });
        stall.awaitReached();
        Actor<Void> outsider = Actor.run(() -> view.execute(() -> ran.add(8))).awaitParked();
        stall.resume();
        parent.get();
        outsider.join();
        drain(executor);
        assertThat(ran).containsExactlyElementsOf(upTo(10));
    }

    @ParameterizedTest
    @EnumSource(names = {"BOUNDED", "KEYED", "THREAD_PER_TASK"})
    void aCancelledTaskGivesItsRoomToAWaitingSubmitterAtOnce(Kind kind) throws Exception {
        ExecutorService executor = waiting(kind, 1, 2);
        executor.execute(stall::here);
        stall.awaitReached();
        executor.execute(() -> ran.add(0));
        Future<?> cancelled = executor.submit(() -> ran.add(-1));
        Actor<Void> submitter =
                Actor.run(() -> executor.execute(() -> ran.add(1))).awaitParked();
        cancelled.cancel(false);
        submitter.join();
        stall.resume();
        drain(executor);
        assertThat(ran).containsExactly(0, 1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLaneFullOfCancelledTasksAdmitsNewOnes(boolean foreign) throws Exception {
        ExecutorService view = keyed(Kind.KEYED, 1, options().capacityPerKey(3)).forKey("a");
        view.execute(stall::here);
        stall.awaitReached();
        List<Future<?>> futures = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            FutureTask<Boolean> own = new FutureTask<>(() -> ran.add(-1));
            if (foreign) {
                view.execute(own);
            }
            futures.add(foreign ? own : view.submit(own));
        }
        futures.forEach(future -> future.cancel(false));
        IntStream.range(0, 3).forEach(task -> view.execute(() -> ran.add(task)));
        assertThatThrownBy(() -> view.execute(() -> {})).isInstanceOf(RejectedExecutionException.class);
        stall.resume();
        drain(view);
        assertThat(ran).containsExactly(0, 1, 2);
    }

    @ParameterizedTest
    @EnumSource
    void everyStepOfChainsThatResubmitThemselvesHasTheWholeStack(Kind kind) throws Exception {
        ExecutorService executor = waiting(kind, 2, 4);
        Set<Long> depths = ConcurrentHashMap.newKeySet();
        CountDownLatch ended = new CountDownLatch(8);
        for (int chain = 0; chain < 8; chain++) {
            executor.execute(new Runnable() {
                private int left = 25;

                @Override
                public void run() {
                    depths.add(StackWalker.getInstance().walk(frames -> frames.count()));
                    if (--left > 0) {
                        executor.execute(this);
                    } else {
                        ended.countDown();
                    }
                }
            });
        }
        ended.await();
        assertThat(depths).singleElement().matches(depth -> depth < 10);
    }

    @ParameterizedTest
    @EnumSource
    void aChildThatThrowsHarmsNeitherItsParentNorTheOthers(Kind kind) throws Exception {
        ExecutorService executor = waiting(kind, 2, 4);
        executor.submit(() -> IntStream.range(0, 100)
                        .forEach(child -> executor.execute(() -> {
                            ran.add(child);
                            if (child == 20) {
                                throw new ArithmeticException();
                            }
                        })))
                .get();
        drain(executor);
        Actor.awaitTrue("the worker's handler has the exception", () -> !uncaught.isEmpty());
        assertThat(ran).containsExactlyInAnyOrderElementsOf(upTo(100));
        assertThat(uncaught).singleElement().isInstanceOf(ArithmeticException.class);
    }

    @ParameterizedTest
    @EnumSource(names = {"BOUNDED", "KEYED", "THREAD_PER_TASK"})
    void aTaskInAFullPoolOfOneThreadCanWaitForItsOwnSteps(Kind kind) throws Exception {
        ExecutorService executor = waiting(kind, 1, 1);
        Future<Integer> parent = executor.submit(() -> {
            executor.execute(() -> ran.add(0));
            CompletableFuture<Integer> chain = CompletableFuture.supplyAsync(() -> 0, executor);
            for (int step = 0; step < 50; step++) {
                chain = chain.thenApplyAsync(count -> count + 1, executor);
            }
            return chain.join()
                    + depthByJoining(executor, 5)
                    + executor.submit(() -> 1).get();
        });
        assertThat(parent.get()).isEqualTo(56);
        drain(executor);
        assertThat(ran).containsExactly(0);
    }

    private static int depthByJoining(ExecutorService executor, int levels) {
        return levels == 0
                ? 0
                : CompletableFuture.supplyAsync(() -> 1 + depthByJoining(executor, levels - 1), executor)
                        .join();
    }

    @ParameterizedTest
    @EnumSource(names = {"KEYED", "THREAD_PER_TASK"})
    void aTaskThatFeedsAnotherKeyWaitsWhileAnotherWorkerCanMakeRoom(Kind kind) throws Exception {
        KeyedExecutorService executor =
                keyed(kind, 4, options().capacity(10).workersPerKey(1).waitWhenFull());
        AtomicInteger mostQueued = new AtomicInteger();
        executor.forKey("feeder")
                .submit(() -> IntStream.range(0, 300)
                        .forEach(task -> executor.forKey("slow").execute(() -> {
                            mostQueued.accumulateAndGet(executor.stats().queued(), Math::max);
                            LockSupport.parkNanos(100_000);
                            ran.add(task);
                        })))
                .get();
        drain(executor);
        assertThat(ran).containsExactlyElementsOf(upTo(300));
        assertThat(mostQueued)
                .as("the capacity, and a few if the machine stalls")
                .hasValueLessThan(100);
    }

    @Test
    void aTaskGetsOnWhenTheWorkerThatCouldMakeRoomWaitsForIt() throws Exception {
        ExecutorService executor = waiting(Kind.BOUNDED, 2, 2);
        executor.execute(stall::here);
        stall.awaitReached();
        executor.submit(() -> IntStream.range(0, 7).forEach(child -> executor.execute(() -> ran.add(child))))
                .get();
        Actor.awaitTrue("the children run", () -> ran.size() == 7);
        assertThat(ran).containsExactlyElementsOf(upTo(7));
    }

    @ParameterizedTest
    @EnumSource(names = {"JDK", "KEYED", "THREAD_PER_TASK"})
    void tasksThatAllWaitForOlderQueuedTasksFinish(Kind kind) throws Exception {
        for (int workersPerKey : new int[] {1, 8}) {
            ran.clear();
            ExecutorService executor = kind == Kind.JDK
                    ? waiting(kind, 8, 0)
                    : keyed(
                            kind,
                            8,
                            options()
                                    .workersPerKey(key -> key.equals("backlog") ? workersPerKey : 8)
                                    .priorities(key -> key.equals("backlog") ? 0 : 1));
            CountDownLatch gate = new CountDownLatch(1);
            for (int worker = 0; worker < 8; worker++) {
                var unused = viewOf(executor, "gate").submit(() -> gate.await(60, SECONDS));
            }
            List<Future<Boolean>> backlog = IntStream.range(0, 200)
                    .mapToObj(task -> viewOf(executor, "backlog").submit(() -> ran.add(task)))
                    .toList();
            List<Future<Boolean>> waiters = IntStream.range(0, 8)
                    .mapToObj(i -> viewOf(executor, "waiters")
                            .submit(() -> i % 2 == 0
                                    ? backlog.get(199 - i).get()
                                    : backlog.get(199 - i).get(60, SECONDS)))
                    .toList();
            gate.countDown();
            for (Future<Boolean> waiter : waiters) {
                assertThat(waiter.get()).isTrue();
            }
            drain(executor);
            assertThat(ran).hasSize(200);
            if (workersPerKey == 1 && kind != Kind.JDK) {
                assertThat(ran).containsExactlyElementsOf(upTo(200));
            }
        }
    }

    private static ExecutorService viewOf(ExecutorService executor, String key) {
        return executor instanceof KeyedExecutorService keyed ? keyed.forKey(key) : executor;
    }

    @ParameterizedTest
    @EnumSource(names = {"BOUNDED", "KEYED", "THREAD_PER_TASK"})
    void theOnlyWorkerCanInvokeTasksOfItsFullPool(Kind kind) throws Exception {
        ExecutorService executor = waiting(kind, 1, 1);
        List<Callable<Integer>> tasks = Collections.nCopies(3, () -> 1);
        Future<Integer> sum = executor.submit(() -> {
            executor.execute(() -> {});
            return executor.invokeAll(tasks).get(2).get() + executor.invokeAny(tasks);
        });
        assertThat(sum.get()).isEqualTo(2);
    }

    @Test
    void aTaskThatRunsInAWaitersPlaceSeesNothingOfItAndKeepsThePoolAlive() throws Exception {
        KeyedExecutorService pool = keyed(Kind.KEYED, 1, options());
        ThreadLocal<String> context = new ThreadLocal<>();
        CompletableFuture<String> seen = new CompletableFuture<>();
        Future<?> waiter = pool.forKey("a").submit(() -> {
            context.set("a's");
            Future<?> other = pool.forKey("b").submit(() -> {
                seen.complete(context.get());
                stall.here();
            });
            while (!seen.isDone()) {
                assertThatThrownBy(() -> other.get(20, MILLISECONDS)).isInstanceOf(TimeoutException.class);
            }
        });
        waiter.get();
        pool.shutdown();
        assertThat(seen.get()).isNull();
        assertThat(pool.awaitTermination(20, MILLISECONDS)).isFalse();
    }

    @ParameterizedTest
    @EnumSource(names = {"BOUNDED", "KEYED"})
    void aTaskThatArrivesAsAWorkerTimesOutBesideABusyOneRuns(Kind kind) throws Exception {
        ThreadPoolExecutor pool = (ThreadPoolExecutor) waiting(kind, 2, 10);
        pool.execute(stall::here);
        stall.awaitReached();
        pool.setKeepAliveTime(50, MICROSECONDS);
        pool.allowCoreThreadTimeOut(true);
        for (int round = 0; round < 500; round++) {
            assertThat(pool.submit(() -> 1).get(20, SECONDS)).isOne();
            for (long until = System.nanoTime() + round % 100 * 2_000L; System.nanoTime() < until; ) {
                Thread.onSpinWait();
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"JDK", "KEYED", "THREAD_PER_TASK"})
    void aNewPoolAcceptsAsManyTasksAsItsThreadsAndCapacityHoweverSlowlyTheyStart(Kind kind) throws Exception {
        CompletableFuture<Void> gate = new CompletableFuture<>();
        ThreadFactory slow = loop -> new Thread(() -> {
            gate.join();
            loop.run();
        });
        KeyedThreadPool.Options options = options().capacity(3).threadFactory(slow);
        ExecutorService executor = kept(
                switch (kind) {
                    case JDK -> new ThreadPoolExecutor(4, 4, 0, SECONDS, new ArrayBlockingQueue<>(3), slow);
                    case KEYED -> FairExecutors.newKeyedThreadPool(4, options);
                    default -> FairExecutors.newKeyedThreadPerTaskExecutor(slow, 4, options);
                });
        try {
            IntStream.range(0, 7).forEach(task -> executor.execute(() -> ran.add(task)));
            assertThatThrownBy(() -> executor.execute(() -> {})).isInstanceOf(RejectedExecutionException.class);
            executor.shutdown();
        } finally {
            gate.complete(null);
        }
        drain(executor);
        assertThat(ran).containsExactlyInAnyOrderElementsOf(upTo(7));
    }

    private KeyedThreadPool busyPool(KeyedThreadPool.Options options) {
        KeyedThreadPool pool = kept(FairExecutors.newKeyedThreadPool(1, options.threadFactory(factory)));
        pool.execute(stall::here);
        stall.awaitReached();
        return pool;
    }

    @Test
    void aClosedViewRejectsWhateverTheHandlerAndDropsNothing() throws Exception {
        KeyedThreadPool pool = busyPool(options());
        pool.forKey("a").execute(() -> ran.add(0));
        ExecutorService closed = pool.forKey("a");
        closed.shutdown();
        for (var handler :
                List.of(new ThreadPoolExecutor.CallerRunsPolicy(), new ThreadPoolExecutor.DiscardOldestPolicy())) {
            pool.setRejectedExecutionHandler(handler);
            assertThatThrownBy(() -> closed.execute(() -> ran.add(-1))).isInstanceOf(KeyedRejectionException.class);
        }
        stall.resume();
        drain(pool);
        assertThat(ran).containsExactly(0);
    }

    @Test
    void aTaskWaitsForRoomForItsOnlySubmissionToAnotherKey() throws Exception {
        KeyedExecutorService pool = keyed(
                Kind.KEYED, 4, options().capacityPerKey(1).workersPerKey(1).waitWhenFull());
        ExecutorService slow = pool.forKey("slow");
        slow.execute(stall::here);
        stall.awaitReached();
        slow.execute(() -> {});
        Future<Long> waited = pool.forKey("fast").submit(() -> {
            long start = System.nanoTime();
            slow.execute(() -> {});
            return System.nanoTime() - start;
        });
        assertThat(waited.get()).as("all its patience").isGreaterThanOrEqualTo(MILLISECONDS.toNanos(100));
    }

    @Test
    void aWaitingKeyBelowItsPartGetsRoomBeforeAnOlderFlood() throws Exception {
        KeyedThreadPool pool =
                busyPool(options().capacity(2).waitWhenFull().priorities(key -> key.equals("quiet") ? 1 : 0));
        Semaphore gate = new Semaphore(0);
        Runnable held = gate::acquireUninterruptibly;
        try {
            List.of("flood", "flood", "quiet").forEach(key -> pool.forKey(key).execute(held));
            Actor<Void> flood =
                    Actor.run(() -> pool.forKey("flood").execute(held)).awaitParked();
            Actor<Void> quiet =
                    Actor.run(() -> pool.forKey("quiet").execute(held)).awaitParked();
            stall.resume();
            Actor.awaitTrue("the quiet key's first task runs", gate::hasQueuedThreads);
            assertThat(pool.getQueue().size()).isEqualTo(3);
            quiet.join();
            gate.release(5);
            flood.join();
        } finally {
            gate.release(5);
        }
    }

    @Test
    void aKeyWhosePartIsBelowOneTaskStillGetsOneIn() {
        KeyedThreadPool pool = busyPool(options().capacity(2).weights(key -> key.equals("gold") ? 10 : 1));
        List.of("gold", "gold", "light").forEach(key -> pool.forKey(key).execute(() -> {}));
        for (String key : List.of("light", "third")) {
            assertThatThrownBy(() -> pool.forKey(key).execute(() -> {})).isInstanceOf(KeyedRejectionException.class);
        }
    }

    @Test
    void aCompletionServiceGetsItsResultAfterTheLongestQueueTime() throws Exception {
        KeyedThreadPool pool = busyPool(options().maxQueueTime(Duration.ofMillis(200)));
        ExecutorCompletionService<Integer> service = new ExecutorCompletionService<>(pool.forKey("a"));
        var unused = service.submit(() -> 1);
        assertThatThrownBy(pool.submit(() -> 2)::get).hasCauseInstanceOf(KeyedRejectionException.class);
        stall.resume();
        assertThat(service.take()).isDone();
    }

    @ParameterizedTest
    @EnumSource(names = {"KEYED", "THREAD_PER_TASK"})
    void tasksThatAllJoinOlderQueuedStepsFinish(Kind kind) throws Exception {
        KeyedExecutorService executor = keyed(kind, 1, options().priorities(key -> key.equals("waiters") ? 1 : 0));
        executor.execute(stall::here);
        stall.awaitReached();
        List<CompletableFuture<Boolean>> backlog = IntStream.range(0, 20)
                .mapToObj(task -> CompletableFuture.supplyAsync(() -> ran.add(task), executor.forKey(task % 3)))
                .toList();
        Future<Boolean> waiter =
                executor.forKey("waiters").submit(() -> backlog.get(19).get());
        stall.resume();
        assertThat(waiter.get()).isTrue();
        assertThat(ran).containsExactlyElementsOf(upTo(20));
    }

    @Test
    void aDecoratorThatThrowsCancelsAFutureThatWasNotMadeHere() throws Exception {
        ExecutorService pool = keyed(Kind.KEYED, 1, options().decorator(task -> () -> {
            throw new ArithmeticException();
        }));
        FutureTask<Integer> future = new FutureTask<>(() -> 1);
        pool.execute(future);
        drain(pool);
        assertThat(future).isCancelled();
    }

    @Test
    void aWaiterGetsItsStandInAfterTheFactoryHasThrown() throws Exception {
        AtomicInteger calls = new AtomicInteger();
        ExecutorService pool =
                kept(FairExecutors.newKeyedThreadPool(1, options().threadFactory(loop -> {
                    if (calls.incrementAndGet() == 2) {
                        throw new IllegalStateException();
                    }
                    return new Thread(loop);
                })));
        assertThat(pool.submit(() -> pool.submit(() -> 1).get()).get()).isOne();
    }

    @Test
    @EnabledForJreRange(max = JRE.JAVA_18, disabledReason = "a later pool does not call an overridden start")
    void aTaskWhoseNewWorkerTookAnotherStaysInTheQueue() {
        KeyedThreadPool pool = kept(FairExecutors.newKeyedThreadPool(1));
        pool.setThreadFactory(loop -> new Thread(loop) {
            @Override
            public synchronized void start() {
                super.start();
                pool.execute(stall::here);
                stall.awaitReached();
            }
        });
        Runnable task = () -> {};
        pool.execute(task);
        assertThat(pool.remove(task)).isTrue();
    }

    @Test
    void defaultWorkersTakeNothingFromTheSubmitterThatStartsThem() throws Exception {
        InheritableThreadLocal<String> context = new InheritableThreadLocal<>();
        ClassLoader makers = Thread.currentThread().getContextClassLoader();
        for (ExecutorService pool : List.of(
                kept(FairExecutors.newFixedThreadPool(1)),
                kept(FairExecutors.newBoundedThreadPool(1, 1)),
                kept(FairExecutors.newKeyedThreadPool(1)))) {
            Actor<Thread> submitter = Actor.call(() -> {
                context.set("the submitter's");
                Thread.currentThread().setContextClassLoader(new URLClassLoader(new URL[0]));
                assertThat(pool.submit(context::get).get()).isNull();
                return pool.submit(Thread::currentThread).get();
            });
            assertThat(submitter.join().getContextClassLoader()).isSameAs(makers);
            assertThat(submitter.join().isDaemon()).isFalse();
        }
    }
}
