package io.github.fairsync.stress.wakeups;

import static io.github.fairsync.stress.wakeups.Stage.HASTY;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.core.Fairness;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Scenarios in which futures wait for permits. A thread waits behind them, so a stranded future is a lost wake-up. */
@SuppressWarnings("FutureReturnValueIgnored") // the count of permits shows whether a callback ran
final class FutureScenes {
    private FutureScenes() {}

    static void futuresAndThreadsShareTheLine(Stage stage) {
        FairSemaphore permits = new FairSemaphore(0, Fairness.helping());
        stage.thread(() -> permits.acquireAsync().thenRun(permits::release));
        stage.thread(() -> {
            permits.acquire();
            permits.release();
        });
        stage.thread(permits::release);
        expectOnePermitAndNobodyWaiting(stage, permits);
    }

    static void cancellationRacesWithTheGrant(Stage stage) {
        FairSemaphore permits = new FairSemaphore(0);
        CompletableFuture<Void> future = permits.acquireAsync();
        future.thenRun(permits::release);
        stage.thread(() -> {
            permits.acquire();
            permits.release();
        });
        stage.thread(permits::release);
        stage.thread(() -> future.cancel(false));
        expectOnePermitAndNobodyWaiting(stage, permits);
    }

    /** The first in line has no thread to take over from a server that has made its passes. */
    static void releasesOutlastTheServer(Stage stage) {
        FairSemaphore permits = new FairSemaphore(0);
        FairSemaphore granted = new FairSemaphore(0);
        permits.acquireAsync(3).thenRun(granted::release);
        stage.thread(permits::release);
        stage.thread(() -> {
            permits.release();
            stage.linger();
            permits.release();
            granted.acquire();
        });
    }

    /** A thread that waits or gives up may grant the future, but must leave its callback to another thread. */
    static void aWaiterGrantsAFuture(Stage stage) {
        FairSemaphore permits = new FairSemaphore(0);
        Set<Thread> waiters = new HashSet<>();
        CompletableFuture<Void> callback = permits.acquireAsync().thenRun(() -> {
            assertThat(waiters).doesNotContain(Thread.currentThread());
            permits.release();
        });
        waiters.add(stage.thread(permits::acquire));
        waiters.add(stage.thread(
                () -> assertThat(permits.tryAcquire(3, HASTY, NANOSECONDS)).isFalse()));
        stage.thread(() -> permits.release(2));
        stage.atEnd(() -> assertThat(callback).isCompleted());
        expectOnePermitAndNobodyWaiting(stage, permits);
    }

    /** The second future has no need of a pass, but the thread may arrive behind it before it has linked itself. */
    static void aThreadArrivesBehindAFuture(Stage stage) {
        FairSemaphore permits = new FairSemaphore(0);
        permits.acquireAsync();
        stage.thread(permits::acquireAsync);
        stage.thread(() -> assertThat(permits.tryAcquire(HASTY, NANOSECONDS)).isFalse());
        stage.atEnd(() -> assertThat(permits.getQueueLength()).isEqualTo(2));
    }

    /** The future may arrive just as the last request ahead of it is granted. */
    static void aFutureArrivesAsTheBacklogEnds(Stage stage) {
        FairSemaphore permits = new FairSemaphore(0);
        FairSemaphore granted = new FairSemaphore(0);
        stage.thread(permits::acquire);
        stage.thread(() -> {
            permits.acquireAsync().thenRun(granted::release);
            granted.acquire();
        });
        stage.thread(() -> permits.release(3));
        expectOnePermitAndNobodyWaiting(stage, permits);
    }

    /** Under this policy a thread that times out leaves at once, and the server may be taking its permit. */
    static void aTimeOutRacesWithTheGrantUnderHelping(Stage stage) {
        FairSemaphore permits = new FairSemaphore(0, Fairness.helping());
        stage.thread(() -> {
            if (permits.tryAcquire(HASTY, NANOSECONDS)) {
                permits.release();
            }
        });
        stage.thread(() -> {
            permits.acquire();
            permits.release();
        });
        stage.thread(permits::release);
        expectOnePermitAndNobodyWaiting(stage, permits);
    }

    static void aStepIsCancelledAsItIsGranted(Stage stage) {
        FairSemaphore permits = new FairSemaphore(0);
        CompletableFuture<String> step = permits.withPermit(() -> CompletableFuture.completedFuture("done"));
        stage.thread(permits::release);
        stage.thread(() -> {
            step.cancel(false);
            permits.acquire();
            permits.release();
        });
        expectOnePermitAndNobodyWaiting(stage, permits);
    }

    private static void expectOnePermitAndNobodyWaiting(Stage stage, FairSemaphore permits) {
        stage.atEnd(() -> {
            assertThat(permits.availablePermits()).isOne();
            assertThat(permits.hasQueuedThreads()).isFalse();
        });
    }
}
