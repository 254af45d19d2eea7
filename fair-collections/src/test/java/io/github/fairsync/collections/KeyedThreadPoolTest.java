package io.github.fairsync.collections;

import static io.github.fairsync.collections.KeyedThreadPool.options;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A task's key is the first letter of its name. */
class KeyedThreadPoolTest {
    private final Stall stall = new Stall();
    private final Queue<String> ran = new ConcurrentLinkedQueue<>();
    private KeyedThreadPool pool = FairExecutors.newKeyedThreadPool(1);

    @AfterEach
    void stopThePool() throws Exception {
        stall.resume();
        pool.shutdownNow();
        assertThat(pool.awaitTermination(60, SECONDS)).isTrue();
    }

    private void startWithItsOnlyWorkerBusy(KeyedThreadPool.Options options) {
        pool = FairExecutors.newKeyedThreadPool(1, options.countTasks());
        pool.execute(stall::here);
        stall.awaitReached();
    }

    private void execute(String names) {
        List.of(names.split(" "))
                .forEach(name -> pool.forKey(name.substring(0, 1)).execute(() -> ran.add(name)));
    }

    private String runTheRest() throws InterruptedException {
        stall.resume();
        pool.shutdown();
        assertThat(pool.awaitTermination(60, SECONDS)).isTrue();
        return String.join(" ", ran);
    }

    @Test
    void aBacklogHoldsUpAnotherKeyByItsWeight() throws Exception {
        startWithItsOnlyWorkerBusy(options().weights((String key) -> key.equals("a") ? 2 : 1));
        execute("a1 a2 a3 a4 a5 b1 b2");
        pool.execute(() -> ran.add("x"));
        Actor.run(() -> pool.execute(() -> ran.add("y"))).join();
        assertThat(pool.getQueue().depths().toString()).contains("a=5", "b=2", "(no key)=2");
        assertThat(runTheRest()).isEqualTo("a1 a2 b1 x a3 a4 b2 y a5");
    }

    @Test
    void theKeySurvivesEveryWayOfSubmitting() throws Exception {
        startWithItsOnlyWorkerBusy(options());
        ExecutorService view = pool.forKey("a");
        Callable<Integer> one = () -> 1;
        List<Future<?>> futures = List.of(
                view.submit(one),
                view.submit(() -> {}),
                view.submit(() -> {}, 1),
                CompletableFuture.supplyAsync(() -> 1, view));
        Actor<?> all = Actor.call(() -> view.invokeAll(List.of(one, one)));
        Actor<Integer> any = Actor.call(() -> view.invokeAny(List.of(one)));
        Actor.awaitTrue("all are queued", () -> pool.getQueue().size() == 7);
        assertThat(pool.getQueue().depths()).isEqualTo(Map.of("a", 7));
        runTheRest();
        all.join();
        assertThat(any.join()).isOne();
        assertThat(futures).allMatch(Future::isDone);
        assertThat(view.isShutdown() && view.isTerminated() && view.awaitTermination(0, SECONDS))
                .isTrue();
    }

    @Test
    void aKeyAtItsLimitLeavesTheOtherWorkersFreeEvenThroughShutdown() throws Exception {
        pool = FairExecutors.newKeyedThreadPool(3, options().workersPerKey(1));
        pool.forKey("a").execute(stall::here);
        execute("a1 a2");
        stall.awaitReached();
        assertThat(pool.forKey("b").submit(() -> ran.add("b1")).get()).isTrue();
        pool.shutdown();
        assertThat(pool.getQueue().depths()).isEqualTo(Map.of("a", 2));
        assertThat(runTheRest()).isEqualTo("b1 a1 a2");
    }

    @Test
    void theLimitOnWorkersHoldsUnderLoadAndWhenTasksThrow() throws Exception {
        pool = FairExecutors.newKeyedThreadPool(6, options().workersPerKey(2).threadFactory(loop -> {
            Thread worker = new Thread(loop);
            worker.setUncaughtExceptionHandler((thread, thrown) -> {});
            return worker;
        }));
        AtomicIntegerArray running = new AtomicIntegerArray(2);
        CountDownLatch left = new CountDownLatch(4_000);
        Actor.runAll(
                2,
                key -> IntStream.range(0, 2_000)
                        .forEach(task -> pool.forKey(key).execute(() -> {
                            if (running.incrementAndGet(key) > 2) {
                                ran.add("too many");
                            }
                            Thread.onSpinWait();
                            running.decrementAndGet(key);
                            left.countDown();
                            if (task % 100 == 0) {
                                throw new ArithmeticException();
                            }
                        })));
        left.await();
        assertThat(ran).isEmpty();
    }

    @Test
    void aWorkerDoesNotRunAnotherKeysTaskPastThatKeysLimit() throws Exception {
        pool = FairExecutors.newKeyedThreadPool(
                2, options().workersPerKey(1).capacityPerKey(1).waitWhenFull());
        pool.forKey("a").execute(stall::here);
        stall.awaitReached();
        pool.forKey("b").submit(() -> execute("a1 a2 b1 b2")).get();
        Actor.awaitTrue("the other key's tasks run", () -> ran.size() == 2);
        assertThat(runTheRest()).isEqualTo("b1 b2 a1 a2");
    }

    @Test
    void aFullLaneRejectsAndNamesItsKey() throws Exception {
        startWithItsOnlyWorkerBusy(options().capacityPerKey(1));
        pool.forKey("acme").execute(() -> {});
        assertThatThrownBy(() -> pool.forKey("acme").submit(() -> 1))
                .isInstanceOf(RejectedExecutionException.class)
                .hasMessageContainingAll("key acme", "no room");
        execute("b1");
        assertThat(runTheRest()).isEqualTo("b1");
        assertThatThrownBy(() -> execute("b2")).hasMessageContainingAll("key b", "shut down");
    }

    @Test
    void aSubmitterThatWaitsForItsLaneHoldsUpNoOtherKey() throws Exception {
        startWithItsOnlyWorkerBusy(options().capacityPerKey(1).waitWhenFull());
        execute("a1");
        Actor<Void> submitter = Actor.run(() -> execute("a2")).awaitParked();
        execute("b1");
        assertThat(pool.forKey("a").invokeAll(List.of(() -> 1), 5, MILLISECONDS))
                .allMatch(Future::isCancelled);
        stall.resume();
        submitter.join();
        assertThat(runTheRest()).isEqualTo("a1 b1 a2");
    }

    @Test
    void theJdksHandlersWorkAndTheOldestToGoIsTheKeysOwn() throws Exception {
        startWithItsOnlyWorkerBusy(options().capacityPerKey(2).capacity(4));
        execute("b1 b2 a1 a2");
        pool.setRejectedExecutionHandler(new ThreadPoolExecutor.AbortPolicy());
        assertThatThrownBy(() -> execute("a3")).isInstanceOf(RejectedExecutionException.class);
        pool.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
        execute("a4");
        pool.setRejectedExecutionHandler(new ThreadPoolExecutor.CallerRunsPolicy());
        execute("a5");
        pool.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardOldestPolicy());
        execute("a6 c1");
        assertThat(pool.getQueue().depths()).isEqualTo(Map.of("a", 2, "b", 2, "c", 1));
        assertThat(runTheRest()).isEqualTo("a5 b1 a2 c1 b2 a6");
    }

    @Test
    void aLaneThatEmptiesBeforeItsHandlerRunsCostsNoOtherKeyATask() throws Exception {
        startWithItsOnlyWorkerBusy(options().capacityPerKey(1));
        execute("a1 b1");
        pool.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardOldestPolicy() {
            @Override
            public void rejectedExecution(Runnable task, ThreadPoolExecutor executor) {
                executor.remove(executor.getQueue().peek()); // as a worker might take it
                super.rejectedExecution(task, executor);
            }
        });
        execute("a2");
        assertThat(runTheRest()).isEqualTo("b1 a2");
    }

    @ParameterizedTest
    @CsvSource({"3, b1 a1, a3 a4, b1 a2 a4", "2, b1 a1, a3 a4, b1 a2 a4", "1, a1, c1 c2, a2 c2"})
    void submittersThatDiscardAtOnceDropOneTaskEachOfTheirOwnKey(
            int capacity, String queued, String rivals, String left) throws Exception {
        startWithItsOnlyWorkerBusy(options().capacityPerKey(1).capacity(capacity));
        execute(queued);
        Stall dropped = new Stall();
        pool.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardOldestPolicy() {
            @Override
            public void rejectedExecution(Runnable task, ThreadPoolExecutor executor) {
                executor.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardOldestPolicy());
                executor.getQueue().poll();
                dropped.here();
                executor.execute(task);
            }
        });
        Actor<Void> slow = Actor.run(() -> execute("a2"));
        dropped.awaitReached();
        try {
            execute(rivals.substring(0, 2));
        } finally {
            dropped.resume();
        }
        slow.join();
        execute(rivals.substring(3));
        assertThat(runTheRest()).isEqualTo(left);
    }

    @Test
    @SuppressWarnings("serial")
    void aSubmitterThatFindsNothingToDiscardDuringADrainGetsIn() throws Exception {
        startWithItsOnlyWorkerBusy(options().capacity(1));
        pool.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardOldestPolicy());
        execute("a1");
        pool.getQueue().drainTo(new ArrayList<>() {
            @Override
            public boolean add(Runnable drained) {
                execute("b1");
                return true;
            }
        });
        assertThat(runTheRest()).isEqualTo("b1");
        assertThat(pool.getQueue().remainingCapacity()).isOne();
    }

    @Test
    void roomThatAHandlerKeepsAndDoesNotUseIsFreed() {
        startWithItsOnlyWorkerBusy(options().capacity(1));
        pool.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardOldestPolicy() {
            @Override
            public void rejectedExecution(Runnable task, ThreadPoolExecutor executor) {
                executor.getQueue().poll();
            }
        });
        execute("a1 a2");
        assertThat(pool.getQueue().remainingCapacity()).isOne();
    }

    @Test
    @SuppressWarnings("serial")
    void drainsThatThrowDoNotKeepGrowingAPoolThatDiscards() {
        startWithItsOnlyWorkerBusy(options().capacity(2).capacityPerKey(1));
        pool.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardOldestPolicy());
        execute("b1 a1");
        List<Runnable> target = new ArrayList<>() {
            @Override
            public boolean add(Runnable drained) {
                execute("a2");
                throw new ArithmeticException();
            }
        };
        for (int i = 0; i < 10; i++) {
            assertThatThrownBy(() -> pool.getQueue().drainTo(target)).isInstanceOf(ArithmeticException.class);
        }
        assertThat(pool.getQueue().depths()).isEqualTo(Map.of("a", 2, "b", 1));
    }

    @Test
    void aWorkerThatTimesOutBesideABusyOneIsReplaced() throws Exception {
        pool = FairExecutors.newKeyedThreadPool(2, options().weights(key -> {
            Actor.awaitTrue("the new worker ends", () -> pool.getPoolSize() == 1);
            return 1;
        }));
        pool.execute(stall::here);
        stall.awaitReached();
        pool.setKeepAliveTime(200, MILLISECONDS);
        pool.allowCoreThreadTimeOut(true);

        assertThat(pool.forKey("a").submit(() -> 1).get(20, SECONDS)).isOne();
    }

    @Test
    void anyHandlerThatPollsGetsItsKeysOwnTasksFirst() throws Exception {
        startWithItsOnlyWorkerBusy(options().capacityPerKey(1));
        execute("b1 c1 a1");
        pool.setRejectedExecutionHandler((task, executor) -> {
            executor.getQueue().poll();
            executor.execute(task);
        });
        execute("a2");
        pool.setRejectedExecutionHandler((task, executor) -> Stream.generate(executor.getQueue()::poll)
                .takeWhile(Objects::nonNull)
                .forEach(Runnable::run));
        execute("a3");
        assertThat(ran).containsExactly("a2", "b1", "c1");
    }

    @Test
    void aKeyAtItsLimitKeepsTheRestOfItsTurn() throws Exception {
        startWithItsOnlyWorkerBusy(options().workersPerKey(1).weights(key -> key.equals("a") ? 3 : 1));
        execute("a1 a2 a3 a4 a5 b1 b2");
        assertThat(runTheRest()).isEqualTo("a1 a2 a3 b1 a4 a5 b2");
    }

    @Test
    void aKeyAtItsLimitWhoseTurnIsSpentGoesToTheBack() throws Exception {
        pool = FairExecutors.newKeyedThreadPool(1, options().countTasks().workersPerKey(1));
        pool.forKey("a").execute(() -> {
            pool.forKey("a").execute(stall::here);
            execute("a1 a2");
        });
        stall.awaitReached();
        execute("b1 b2");
        assertThat(runTheRest()).isEqualTo("a1 b1 a2 b2");
    }

    @Test
    void aThreadThatTakesFromTheQueueIsWokenForAKeyAtItsLimit() {
        startWithItsOnlyWorkerBusy(options().workersPerKey(1));
        Actor<Runnable> taker = Actor.call(pool.getQueue()::take).awaitParked();
        Runnable task = () -> {};
        pool.execute(task);
        assertThat(taker.join()).isSameAs(task);
    }

    @Test
    void aTaskWhoseWorkerCannotBeMadeIsNotLeftQueued() {
        pool.setThreadFactory(loop -> {
            throw new IllegalStateException("no more threads");
        });
        assertThatThrownBy(() -> execute("a1")).hasMessage("no more threads");
        assertThat(pool.getQueue()).isEmpty();
    }

    @Test
    void aWorkerThatTimesOutBeforeItsTaskIsQueuedIsReplaced() throws Exception {
        pool = FairExecutors.newKeyedThreadPool(1, options().weights(key -> {
            Actor.awaitTrue("the worker ends", () -> pool.getPoolSize() == 0);
            return 1;
        }));
        pool.setKeepAliveTime(1, MILLISECONDS);
        pool.allowCoreThreadTimeOut(true);
        assertThat(pool.forKey("a").submit(() -> 1).get()).isOne();
    }

    @Test
    void aTaskThatAHandlerPutsInTheQueueKeepsItsKey() {
        startWithItsOnlyWorkerBusy(options().capacity(1));
        pool.setRejectedExecutionHandler((task, executor) -> {
            pool.getQueue().setCapacity(2);
            executor.getQueue().add(task);
        });
        execute("a1 b1");
        assertThat(pool.getQueue().depths()).isEqualTo(Map.of("a", 1, "b", 1));
    }

    @Test
    void removePurgeAndShutdownNowSeeTheTasksAsTheyWereGiven() {
        pool = FairExecutors.newKeyedThreadPool(2, options().workersPerKey(1));
        ExecutorService view = pool.forKey("a");
        view.execute(stall::here);
        stall.awaitReached();
        Runnable removed = () -> ran.add("removed");
        Runnable kept = () -> ran.add("kept");
        view.execute(removed);
        view.submit(kept).cancel(false);
        view.execute(kept);
        assertThat(pool.remove(removed)).isTrue();
        pool.purge();
        assertThat(pool.shutdownNow()).containsExactly(kept);
    }

    @Test
    void anIdlePoolKeepsNoKey() throws Exception {
        Object key = new Object();
        WeakReference<Object> weak = new WeakReference<>(key);
        pool.forKey(key).submit(() -> {}).get();
        key = null;
        Actor.awaitTrue("the key is collected", () -> {
            System.gc();
            return weak.refersTo(null);
        });
    }

    @Test
    void aPoolWhoseWorkersHaveTimedOutStartsAnother() throws Exception {
        pool.setKeepAliveTime(1, MILLISECONDS);
        pool.allowCoreThreadTimeOut(true);
        for (int round = 0; round < 3; round++) {
            assertThat(pool.forKey("a").submit(() -> 1).get()).isOne();
            Actor.awaitTrue("the worker ends", () -> pool.getPoolSize() == 0);
        }
    }

    @Test
    void refusesBadInput() {
        assertThatNullPointerException().isThrownBy(() -> pool.forKey(null)).withMessageContaining("key");
        assertThatNullPointerException().isThrownBy(() -> pool.forKey("a").execute(null));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> options().workersPerKey(0))
                .withMessageContaining("workers");
        assertThatIllegalArgumentException().isThrownBy(() -> FairExecutors.newKeyedThreadPool(0));
        assertThatIllegalArgumentException().isThrownBy(() -> pool.setCorePoolSize(0));
    }

    @Test
    void functionsOfAnyObjectStillCompileAndLinkAsWeights() throws Exception {
        ToIntFunction<Object> weights = Object::hashCode;
        for (Object builder : List.of(
                options().weights(weights).weights(tenant -> tenant.equals("acme") ? 3 : 1),
                FairWorkQueue.<String>builder().weights(weights))) {
            assertThat(builder.getClass()
                            .getMethod("weights", ToIntFunction.class)
                            .getReturnType())
                    .isEqualTo(builder.getClass());
        }
    }
}
