package io.github.fairsync.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Streams;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@SuppressWarnings("FutureReturnValueIgnored") // each test checks what its callbacks did
class AcquireAsyncTest {
    private static final int MILLION = 1_000_000;

    private final FairSemaphore permits = new FairSemaphore(0);

    static List<Fairness> policies() {
        return List.of(Fairness.strict(), Fairness.bypass(8), Fairness.onContention(), Fairness.helping());
    }

    @ParameterizedTest
    @MethodSource("policies")
    void futuresAndThreadsAreServedInOrderOfArrival(Fairness policy) throws Exception {
        FairSemaphore shared = Streams.copy(new FairSemaphore(2, policy));
        assertThat(shared.acquireAsync()).isCompleted();
        CompletableFuture<Void> first = shared.acquireAsync(2);
        Actor<Void> second = Actor.run(shared::acquire).awaitParked();
        CompletableFuture<Void> third = shared.acquireAsync();
        assertThat(shared.getQueueLength()).isEqualTo(3);
        assertThat(shared.getQueuedThreads()).containsExactly(second.thread());
        assertThat(shared.tryAcquire()).isFalse();
        assertThat(shared.drainPermits()).isZero();
        assertThat(first).isNotDone();

        shared.release();
        assertThat(first).isCompleted();
        shared.release();
        second.join();
        assertThat(third).isNotDone();
        shared.release();
        third.join();
        assertThat(shared.availablePermits()).isZero();
        assertThat(shared.hasQueuedThreads()).isFalse();
    }

    @Test
    void aNegativeCountIsRefusedAtOnce() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> permits.acquireAsync(-1))
                .withMessageContaining("-1");
    }

    static List<Consumer<CompletableFuture<Void>>> waysToGiveUp() {
        return List.of(
                future -> future.cancel(true),
                future -> future.complete(null),
                future -> future.completeAsync(() -> null, Runnable::run),
                future -> future.completeAsync(() -> Objects.requireNonNull(null), Runnable::run),
                future -> future.obtrudeValue(null),
                future -> future.obtrudeException(new IllegalStateException()),
                future -> future.completeExceptionally(new IllegalStateException()),
                future -> assertThatThrownBy(future.orTimeout(1, TimeUnit.NANOSECONDS)::join)
                        .hasCauseInstanceOf(TimeoutException.class));
    }

    @ParameterizedTest
    @MethodSource("waysToGiveUp")
    void aFutureThatGivesUpLetsThoseBehindItGo(Consumer<CompletableFuture<Void>> giveUp) {
        permits.release();
        CompletableFuture<Void> large = permits.acquireAsync(2);
        CompletableFuture<Void> small = permits.acquireAsync();
        giveUp.accept(large);
        assertThat(small).succeedsWithin(1, TimeUnit.MINUTES);
        permits.release(2);
        assertThat(permits.availablePermits()).isEqualTo(2);
    }

    @Test
    void aFutureCancelledAfterItsGrantGivesItsPermitsBack() {
        CompletableFuture<Void> first = permits.acquireAsync();
        CompletableFuture<Void> second = permits.acquireAsync();
        first.thenRun(() -> second.cancel(false));
        CompletableFuture<Void> last = permits.acquireAsync();
        assertThatNullPointerException().isThrownBy(() -> last.completeExceptionally(null));
        assertThatNullPointerException().isThrownBy(() -> last.obtrudeException(null));
        assertThatNullPointerException().isThrownBy(() -> last.completeAsync(null));
        permits.release(2);
        assertThat(second).isCancelled();
        assertThat(last).isCompleted();
        assertThat(last.cancel(false)).isFalse();
        assertThat(permits.availablePermits()).isZero();
    }

    @Test
    void aCallbackThatBlocksOrThrowsHoldsUpNoOtherThread() {
        FairSemaphore stall = new FairSemaphore(0);
        CompletableFuture<Void> failed = permits.acquireAsync().thenRun(() -> {
            stall.acquireUninterruptibly();
            throw new IllegalStateException();
        });
        CompletableFuture<Void> next = permits.acquireAsync();
        Actor<Void> releaser = Actor.run(permits::release).awaitParked();
        permits.release(2);
        assertThat(next).isCompleted();
        assertThat(permits.tryAcquire()).isTrue();
        stall.release();
        releaser.join();
        assertThat(failed).isCompletedExceptionally();
    }

    @Test
    void aCallbackMayWaitForThePermitThatItHasJustPassedOn() {
        CompletableFuture<Void> first = permits.acquireAsync().thenRun(() -> {
            permits.release();
            permits.acquireUninterruptibly();
        });
        permits.acquireAsync().thenRun(permits::release);
        Actor.run(permits::release).join();
        assertThat(first).isCompleted();
    }

    static List<Wait> waysToWait() {
        return List.of(
                CompletableFuture::join,
                CompletableFuture::get,
                future -> future.get(1, TimeUnit.DAYS),
                future -> future.thenRun(() -> {}).thenRun(() -> {}).join());
    }

    private interface Wait {
        void on(CompletableFuture<Void> future) throws Exception;
    }

    @ParameterizedTest
    @MethodSource("waysToWait")
    void aCallbackMayWaitForAFutureThatItHasJustGranted(Wait wait) {
        CompletableFuture<Void> first = permits.acquireAsync();
        CompletableFuture<Void> second = permits.acquireAsync();
        CompletableFuture<Void> callback = first.thenRun(() -> {
            permits.release();
            assertThatCode(() -> wait.on(second)).doesNotThrowAnyException();
        });
        Actor.run(permits::release).join();
        assertThat(callback).isCompleted();
    }

    @Test
    void theCallbackOfACancelledFutureMayWaitForThoseBehindIt() {
        permits.release();
        CompletableFuture<Void> large = permits.acquireAsync(2);
        permits.acquireAsync().thenRun(permits::release);
        large.whenComplete((granted, failure) -> permits.acquireUninterruptibly());
        assertThat(Actor.call(() -> large.cancel(false)).join()).isTrue();
        assertThat(permits.availablePermits()).isZero();
    }

    @Test
    void aChainOfAMillionCallbacksRunsInOrderAndNeedsNoStack() {
        AtomicInteger inOrder = new AtomicInteger();
        for (int i = 0; i < MILLION; i++) {
            int place = i;
            permits.acquireAsync().thenRun(() -> {
                inOrder.compareAndSet(place, place + 1);
                permits.release();
            });
        }
        permits.release();
        assertThat(inOrder).hasValue(MILLION);
        assertThat(permits.availablePermits()).isOne();
    }

    /** A cost that grew with the line would take hours. */
    @Test
    void aMillionFuturesGiveUpInAnyOrderAndAreNotKept() {
        CompletableFuture<Void> first = permits.acquireAsync();
        List<CompletableFuture<Void>> futures = new ArrayList<>();
        for (int i = 0; i < MILLION; i++) {
            futures.add(permits.acquireAsync());
        }
        CompletableFuture<Void> last = permits.acquireAsync();
        RuntimeException failure = new IllegalStateException();
        for (int i = 0; i < MILLION; i++) {
            futures.get((int) (i * 7919L % MILLION)).completeExceptionally(failure);
        }
        WeakReference<Object> sample = new WeakReference<>(futures.get(MILLION / 2));
        futures.clear();
        Actor.awaitTrue("a future that gave up is collected", () -> {
            System.gc();
            return sample.get() == null;
        });
        assertThat(permits.getQueueLength()).isEqualTo(2);
        permits.release(2);
        assertThat(CompletableFuture.allOf(first, last)).isCompleted();
    }

    @ParameterizedTest
    @MethodSource("policies")
    void cancellationsThatRaceWithGrantsLoseNoPermit(Fairness policy) {
        FairSemaphore shared = new FairSemaphore(3, policy);
        Actor.runAll(6, number -> {
            for (int round = 0; round < 1_000; round++) {
                int wanted = 1 + (number + round) % 3;
                CompletableFuture<Void> future = shared.acquireAsync(wanted);
                future.thenRun(() -> shared.release(wanted));
                if (round % 2 == 0) {
                    future.cancel(false);
                } else if (shared.tryAcquire(1, TimeUnit.MICROSECONDS)) {
                    shared.release();
                }
            }
        });
        shared.acquireUninterruptibly(3);
        assertThat(shared.availablePermits()).isZero();
        assertThat(shared.hasQueuedThreads()).isFalse();
    }

    @Test
    void underHelpingTryAcquireNeverFailsWhileThereArePermitsForAll() {
        FairSemaphore shared = new FairSemaphore(8, Fairness.helping());
        Actor.runAll(8, number -> {
            for (int round = 0; round < 100_000; round++) {
                assertThat(
                                number % 2 == 0
                                        ? shared.tryAcquire()
                                        : shared.acquireAsync().isDone())
                        .isTrue();
                shared.release();
            }
        });
        assertThat(shared.drainPermits()).isEqualTo(8);
    }
}
