package io.github.fairsync.collections;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.fairsync.collections.internal.lanes.Lanes;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import io.github.fairsync.testing.Streams;
import java.io.Serializable;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FairExecutorsTest {
    private final Stall stall = new Stall();
    private final Queue<Integer> ran = new ConcurrentLinkedQueue<>();
    final ThreadPoolExecutor pool = newBoundedPool(1, 1);

    ThreadPoolExecutor newBoundedPool(int threads, int capacity) {
        return FairExecutors.newBoundedThreadPool(threads, capacity);
    }

    @AfterEach
    void stopThePool() throws Exception {
        stall.resume();
        pool.shutdownNow();
        assertThat(pool.awaitTermination(60, SECONDS)).isTrue();
    }

    void fillThePool() {
        pool.execute(stall::here);
        stall.awaitReached();
        pool.execute(() -> ran.add(0));
    }

    private Actor<Void> waitingSubmitter(int task) {
        return Actor.run(() -> pool.execute(() -> ran.add(task))).awaitParked();
    }

    @Test
    void submittersToAFullPoolWaitInOrder() {
        fillThePool();
        List<Actor<Void>> submitters =
                IntStream.range(1, 5).mapToObj(this::waitingSubmitter).toList();
        assertThat(pool.getQueue().offer(() -> {})).isFalse();
        stall.resume();
        submitters.forEach(Actor::join);
        Actor.awaitTrue("all tasks run", () -> ran.size() == 5);
        assertThat(ran).containsExactly(0, 1, 2, 3, 4);
    }

    @Test
    void shutdownRejectsWaitingSubmittersAndRunsWhatWasQueued() throws Exception {
        fillThePool();
        List<Actor<Void>> submitters = List.of(waitingSubmitter(1), waitingSubmitter(2));
        pool.shutdown();
        assertThat(submitters).allMatch(submitter -> submitter.failure() instanceof RejectedExecutionException);
        stall.resume();
        assertThat(pool.awaitTermination(60, SECONDS)).isTrue();
        assertThat(ran).containsExactly(0);
    }

    @Test
    void shutdownNowRejectsWaitingSubmittersAndReturnsWhatWasQueued() {
        fillThePool();
        Actor<Void> submitter = waitingSubmitter(1);
        assertThat(pool.shutdownNow()).hasSize(1);
        assertThat(submitter.failure()).isInstanceOf(RejectedExecutionException.class);
    }

    @Test
    void aRejectionHandlerSeesThePoolAsShutDown() {
        fillThePool();
        AtomicBoolean sawShutdown = new AtomicBoolean();
        pool.setRejectedExecutionHandler((task, executor) -> sawShutdown.set(executor.isShutdown()));
        Actor<Void> submitter = waitingSubmitter(1);
        pool.shutdown();
        submitter.join();
        assertThat(sawShutdown).isTrue();
    }

    @Test
    void anInterruptedSubmitterIsRejectedAndStaysInterrupted() {
        fillThePool();
        Actor<Boolean> submitter = Actor.call(() -> {
                    assertThatThrownBy(() -> pool.execute(() -> {})).isInstanceOf(RejectedExecutionException.class);
                    return Thread.interrupted();
                })
                .awaitParked();
        submitter.thread().interrupt();
        assertThat(submitter.join()).isTrue();
    }

    @Test
    void aWorkerThatSubmitsToItsOwnFullPoolGoesOnAndItsTasksKeepTheirOrder() throws Exception {
        pool.submit(() -> IntStream.range(0, 3).forEach(task -> pool.execute(() -> ran.add(task))))
                .get();
        Actor.awaitTrue("all tasks run", () -> ran.size() == 3);
        assertThat(ran).containsExactly(0, 1, 2);
    }

    @Test
    void aThreadFromThePoolsFactoryIsNotTakenForAWorker() throws Exception {
        fillThePool();
        Thread helper = pool.getThreadFactory().newThread(() -> pool.execute(() -> ran.add(1)));
        helper.start();
        Actor.awaitTrue("it waits or ends", () -> !helper.isAlive() || LockSupport.getBlocker(helper) != null);
        assertThat(ran).isEmpty();
        assertThat(pool.getQueue()).hasSize(1);
        stall.resume();
        helper.join();
    }

    private List<Callable<Integer>> fourTasksThatNeverEnd() {
        return Collections.nCopies(4, () -> {
            new CountDownLatch(1).await();
            return 0;
        });
    }

    @Test
    void invokeAllAndInvokeAnyKeepTheirLimitWhileTheyWaitForRoom() throws Exception {
        pool.setRejectedExecutionHandler(new ThreadPoolExecutor.CallerRunsPolicy());
        assertThat(pool.invokeAll(fourTasksThatNeverEnd(), 20, MILLISECONDS))
                .hasSize(4)
                .allMatch(Future::isCancelled);
        assertThatThrownBy(() -> pool.invokeAny(fourTasksThatNeverEnd(), 20, MILLISECONDS))
                .isInstanceOf(TimeoutException.class);
    }

    @Test
    void anInterruptEndsAnInvocationThatWaitsForRoom() {
        fillThePool();
        for (Actor.Script invocation : List.<Actor.Script>of(
                () -> pool.invokeAll(fourTasksThatNeverEnd()),
                () -> pool.invokeAll(fourTasksThatNeverEnd(), 1, DAYS),
                () -> pool.invokeAny(fourTasksThatNeverEnd()),
                () -> pool.invokeAny(fourTasksThatNeverEnd(), 1, DAYS))) {
            Actor<Void> invoker = Actor.run(invocation).awaitParked();
            invoker.thread().interrupt();
            assertThat(invoker.failure()).isInstanceOf(InterruptedException.class);
        }
    }

    @Test
    void shutdownRejectsAnInvocationThatWaitsForRoom() {
        fillThePool();
        Actor<Void> invoker = Actor.run(() -> pool.invokeAll(fourTasksThatNeverEnd(), 1, DAYS))
                .awaitParked();
        pool.shutdown();
        assertThat(invoker.failure()).isInstanceOf(RejectedExecutionException.class);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void invocationsGiveWhatTheJdksPoolGives(boolean ours) throws Exception {
        var subject = ours ? pool : Executors.newFixedThreadPool(1);
        Callable<Integer> fails = () -> Math.floorDiv(1, 0);
        List<Future<Integer>> all = subject.invokeAll(List.of(() -> 1, fails, () -> 3, () -> 4));
        assertThat(all).allMatch(future -> future.isDone() && !future.isCancelled());
        assertThat(all.get(3).get()).isEqualTo(4);
        assertThatThrownBy(all.get(1)::get).hasCauseInstanceOf(ArithmeticException.class);
        assertThat(subject.invokeAll(List.of(fails), Long.MIN_VALUE, DAYS)).allMatch(Future::isCancelled);
        assertThat(subject.invokeAll(List.of())).isEmpty();
        assertThat(subject.invokeAny(List.of(fails, fails, fails, () -> 4))).isEqualTo(4);
        assertThatThrownBy(() -> subject.invokeAny(List.of(fails, fails, fails)))
                .isInstanceOf(ExecutionException.class)
                .hasCauseInstanceOf(ArithmeticException.class);
        assertThatIllegalArgumentException().isThrownBy(() -> subject.invokeAny(List.of()));
        assertThatThrownBy(() -> subject.invokeAll(Collections.<Callable<Integer>>singleton(null)))
                .isInstanceOf(NullPointerException.class);
        subject.shutdown();
    }

    /** Runs a script on the only worker, once the queue is full. */
    private Future<?> onTheWorkerOfAFullPool(Actor.Script script) {
        Future<?> result = pool.submit(() -> {
            stall.here();
            script.run();
            return null;
        });
        stall.awaitReached();
        pool.execute(() -> ran.add(0));
        return result;
    }

    private void resubmit(CountDownLatch times) {
        times.countDown();
        if (times.getCount() > 0) {
            pool.execute(() -> resubmit(times));
        }
    }

    @Test
    void aTaskMayResubmitItselfToAFullPoolAndStarvesNobody() throws Exception {
        CountDownLatch times = new CountDownLatch(100_000);
        Future<?> first = onTheWorkerOfAFullPool(() -> resubmit(times));
        Actor<Future<Long>> rival =
                Actor.call(() -> pool.submit(times::getCount)).awaitParked();
        stall.resume();
        first.get();
        times.await();
        assertThat(rival.join().get()).isGreaterThan(50_000);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void shutdownLosesNoTaskThatIsBeyondTheCapacity(boolean now) throws Exception {
        Stall unwound = new Stall();
        Future<?> first = onTheWorkerOfAFullPool(() -> {
            pool.execute(() -> ran.add(1));
            unwound.here();
        });
        stall.resume();
        unwound.awaitReached();
        assertThat(ran).isEmpty();
        assertThat(pool.getQueue()).hasSize(2);
        if (now) {
            pool.shutdownNow().forEach(Runnable::run);
        } else {
            pool.shutdown();
        }
        unwound.resume();
        first.get();
        assertThat(pool.awaitTermination(60, SECONDS)).isTrue();
        assertThat(ran).containsExactly(0, 1);
    }

    @Test
    void discardOldestDropsOneTaskHoweverManySubmittersWait() throws Exception {
        var policy = new ThreadPoolExecutor.DiscardOldestPolicy() {};
        pool.setRejectedExecutionHandler(policy);
        fillThePool();
        List<Actor<Void>> submitters =
                IntStream.range(1, 4).mapToObj(this::waitingSubmitter).toList();
        Thread.currentThread().interrupt();
        pool.execute(() -> ran.add(9));
        assertThat(Thread.interrupted()).isTrue();
        stall.resume();
        submitters.forEach(Actor::join);
        pool.shutdown();
        assertThat(pool.awaitTermination(60, SECONDS)).isTrue();
        assertThat(ran).containsExactly(1, 2, 3, 9);
        assertThat(pool.getQueue().remainingCapacity()).isOne();
        assertThat(pool.getRejectedExecutionHandler()).isSameAs(policy);
    }

    @Test
    void theQueueOfAFirstInFirstOutPoolIsAFairBlockingQueue() throws Exception {
        for (ThreadPoolExecutor plain :
                List.of(FairExecutors.newFixedThreadPool(1), FairExecutors.newBoundedThreadPool(1, 3))) {
            assertThat(plain.getQueue())
                    .isExactlyInstanceOf(FairBlockingQueue.class)
                    .isSameAs(plain.getQueue());
            List<Runnable> tasks = List.of(new Numbered(1), new Numbered(2), new Numbered(3));
            tasks.forEach(task -> Actor.run(() -> plain.getQueue().put(task)).join());
            BlockingQueue<Runnable> copy = Streams.copy(plain.getQueue());
            assertThat(copy).containsExactlyElementsOf(tasks);
            assertThat(copy.remainingCapacity()).isEqualTo(plain.getQueue().remainingCapacity());
            assertThat(plain.shutdownNow()).isEqualTo(tasks);
        }
    }

    private record Numbered(int number) implements Runnable, Serializable {
        @Override
        public void run() {}
    }

    @Test
    void aTrickleOfTasksKeepsToTheMostRecentlyIdleWorker() throws Exception {
        Queue<Thread> workers = new ConcurrentLinkedQueue<>();
        ThreadPoolExecutor wide = newBoundedPool(4, 10);
        wide.setThreadFactory(loop -> {
            Thread worker = new Thread(loop);
            workers.add(worker);
            return worker;
        });
        wide.prestartAllCoreThreads();
        Set<Thread> used = new HashSet<>();
        for (int task = 0; task < 8; task++) {
            Actor.awaitTrue(
                    "all workers are idle",
                    () -> workers.stream()
                            .allMatch(worker -> LockSupport.getBlocker(worker) instanceof Lanes
                                    && worker.getState() == Thread.State.WAITING));
            used.add(wide.submit(Thread::currentThread).get());
        }
        wide.shutdown();
        assertThat(used).hasSize(1);
    }

    @Test
    void refusesBadSizes() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> FairExecutors.newFixedThreadPool(0))
                .withMessageContaining("thread");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> FairExecutors.newBoundedThreadPool(1, 0))
                .withMessageContaining("capacity");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachTaskRunsOrIsRemovedReturnedOrRejectedOnce(boolean bounded) throws Exception {
        int perThread = 300;
        for (int round = 0; round < 20; round++) {
            ThreadPoolExecutor racing = bounded ? newBoundedPool(2, 4) : FairExecutors.newFixedThreadPool(2);
            AtomicIntegerArray fates = new AtomicIntegerArray(4 * perThread);
            Actor.runAll(4, thread -> {
                for (int i = 0; i < perThread; i++) {
                    int id = thread * perThread + i;
                    Runnable task = () -> fates.incrementAndGet(id);
                    if (!accepts(racing, task) || (i % 3 == 0 && racing.remove(task))) {
                        task.run();
                    }
                    FutureTask<Void> cancelled = new FutureTask<>(() -> null);
                    if (i % 7 == 0 && accepts(racing, cancelled) && cancelled.cancel(false)) {
                        racing.purge();
                    }
                    if (thread == 0 && i == perThread / 2) {
                        racing.shutdownNow().forEach(Runnable::run);
                    }
                }
            });
            assertThat(racing.awaitTermination(60, SECONDS)).isTrue();
            assertThat(IntStream.range(0, fates.length()).map(fates::get)).containsOnly(1);
        }
    }

    private static boolean accepts(ThreadPoolExecutor pool, Runnable task) {
        try {
            pool.execute(task);
            return true;
        } catch (RejectedExecutionException e) {
            return false;
        }
    }
}
