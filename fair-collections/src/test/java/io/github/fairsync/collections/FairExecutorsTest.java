package io.github.fairsync.collections;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FairExecutorsTest {
    private final Stall stall = new Stall();
    private final Queue<Integer> ran = new ConcurrentLinkedQueue<>();
    private final ThreadPoolExecutor pool = FairExecutors.newBoundedThreadPool(1, 1);

    @AfterEach
    void stopThePool() throws Exception {
        stall.resume();
        pool.shutdownNow();
        assertThat(pool.awaitTermination(60, SECONDS)).isTrue();
    }

    private void fillThePool() {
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
    void aWorkerThatSubmitsToItsOwnFullPoolRunsTheTask() throws Exception {
        pool.submit(() -> IntStream.range(0, 3).forEach(task -> pool.execute(() -> ran.add(task))))
                .get();
        Actor.awaitTrue("all tasks run", () -> ran.size() == 3);
        assertThat(ran).containsExactly(1, 2, 0);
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
            ThreadPoolExecutor racing =
                    bounded ? FairExecutors.newBoundedThreadPool(2, 4) : FairExecutors.newFixedThreadPool(2);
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
