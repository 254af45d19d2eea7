package io.github.fairsync.core;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.fairsync.testing.Actor;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@SuppressWarnings("FutureReturnValueIgnored") // the count of permits shows what became of each step
class WithPermitTest {
    private final FairSemaphore permits = new FairSemaphore(1);
    private final CompletableFuture<String> work = new CompletableFuture<>();

    @Test
    void aStepHoldsThePermitUntilItsStageEnds() {
        CompletableFuture<String> result = permits.withPermit(() -> work);
        CompletableFuture<Integer> freeAtTheEnd = result.thenApply(value -> permits.availablePermits());
        assertThat(permits.availablePermits()).isZero();
        work.complete("reply");
        assertThat(result).isCompletedWithValue("reply");
        assertThat(freeAtTheEnd).isCompletedWithValue(1);
    }

    @Test
    void theNextStepDoesNotWaitForTheStagesThatDependOnTheLast() {
        CountDownLatch started = new CountDownLatch(1);
        CompletableFuture<Void> dependent = permits.withPermit(() -> work)
                .thenRun(() -> assertThatCode(started::await).doesNotThrowAnyException());
        permits.withPermit(() -> {
            started.countDown();
            return work;
        });
        Actor.run(() -> work.complete("reply")).join();
        assertThat(dependent).isCompleted();
    }

    @Test
    void aResultDoesNotWaitForTheNextStep() {
        CompletableFuture<String> first = permits.withPermit(() -> work);
        CompletableFuture<String> second = permits.withPermit(() -> completedFuture(first.join()));
        Actor.run(() -> work.complete("reply")).join();
        assertThat(second).succeedsWithin(1, MINUTES).isEqualTo("reply");
    }

    static List<Supplier<CompletionStage<String>>> stepsThatFail() {
        return List.of(
                () -> {
                    throw new IllegalStateException();
                },
                () -> {
                    throw new StackOverflowError();
                },
                () -> null,
                () -> CompletableFuture.failedStage(new IllegalStateException()),
                () -> {
                    CompletableFuture<String> cancelled = new CompletableFuture<>();
                    cancelled.cancel(false);
                    return cancelled;
                });
    }

    @ParameterizedTest
    @MethodSource("stepsThatFail")
    void aStepThatFailsReturnsThePermitOnce(Supplier<CompletionStage<String>> step) {
        assertThat(permits.withPermit(step)).isCompletedExceptionally();
        assertThat(permits.drainPermits()).isOne();
        CompletableFuture<String> afterAWait = permits.withPermit(step);
        permits.release();
        assertThat(afterAWait).isCompletedExceptionally();
        assertThat(permits.availablePermits()).isOne();
    }

    @Test
    void aNullStepTakesNothing() {
        assertThatNullPointerException()
                .isThrownBy(() -> permits.withPermit(null))
                .withMessage("step");
        assertThat(permits.availablePermits()).isOne();
    }

    @Test
    void endingTheResultBeforeTheGrantGivesUpThePlace() {
        AtomicInteger started = new AtomicInteger();
        Supplier<CompletionStage<Integer>> step = () -> completedFuture(started.incrementAndGet());
        permits.withPermit(() -> work);
        assertThat(permits.withPermit(step).cancel(false)).isTrue();
        assertThat(permits.getQueueLength()).isZero();
        assertThatThrownBy(permits.withPermit(step).orTimeout(1, NANOSECONDS)::join)
                .hasCauseInstanceOf(TimeoutException.class);
        Actor.awaitTrue("the request leaves", () -> !permits.hasQueuedThreads());
        work.complete("reply");
        assertThat(started).hasValue(0);
        assertThat(permits.availablePermits()).isOne();
    }

    @Test
    void aStepWhoseResultIsCancelledKeepsThePermitUntilItEnds() {
        permits.withPermit(() -> work).cancel(true);
        assertThat(work).isNotDone();
        assertThat(permits.availablePermits()).isZero();
        work.complete("reply");
        assertThat(permits.availablePermits()).isOne();
    }

    @Test
    void oneWorkerCanAskAgainAHundredThousandTimes() {
        assertThat(countDown(100_000, 0)).succeedsWithin(1, MINUTES).isEqualTo(0);
        assertThat(permits.availablePermits()).isOne();
    }

    @Test
    void aChainGoesOnThoughItsCallerIsSlowerThanTheExecutor() {
        assertThat(countDown(30_000, MILLISECONDS.toNanos(2)))
                .succeedsWithin(1, MINUTES)
                .isEqualTo(0);
        assertThat(permits.availablePermits()).isOne();
    }

    /** Each result gets {@code headStart} nanoseconds to complete before the next step is made to depend on it. */
    private CompletableFuture<Integer> countDown(int from, long headStart) {
        CompletableFuture<Integer> result = permits.withPermit(() -> completedFuture(from - 1));
        if (!result.isDone()) {
            LockSupport.parkNanos(headStart);
        }
        return result.thenCompose(left -> left == 0 ? completedFuture(0) : countDown(left, headStart));
    }

    @Test
    void resultsOnADeepStackCompleteThoughNothingDependsOnThem() {
        List<CompletableFuture<String>> results = atDepth(
                1_000,
                () -> Stream.generate(() -> permits.withPermit(() -> completedFuture("reply")))
                        .limit(200)
                        .toList());
        Actor.awaitTrue("all are done", () -> results.stream().allMatch(CompletableFuture::isDone));
        assertThat(results).allSatisfy(result -> assertThat(result).isCompletedWithValue("reply"));
        assertThat(permits.availablePermits()).isOne();
    }

    private static <T> T atDepth(int frames, Supplier<T> action) {
        return frames == 0 ? action.get() : atDepth(frames - 1, action);
    }

    @Test
    void stepsOnAShallowStackStartInTheirCall() {
        Actor.run(() -> {
                    for (int i = 0; i < 1_000; i++) {
                        assertThat(permits.withPermit(() -> completedFuture(Thread.currentThread())))
                                .isCompletedWithValue(Thread.currentThread());
                    }
                })
                .join();
    }
}
