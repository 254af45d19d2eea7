package io.github.fairsync.stress.wakeups;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.core.Fairness;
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

    /** A thread that waits may grant the future, and so be in its callback when it is called on to wake or to serve. */
    static void aWaiterBlocksInACallback(Stage stage) {
        FairSemaphore permits = new FairSemaphore(0);
        FairSemaphore through = new FairSemaphore(0);
        Thread[] blocking = new Thread[1];
        permits.acquireAsync().thenRun(() -> {
            if (Thread.currentThread() == blocking[0]) {
                through.acquireUninterruptibly();
            }
        });
        blocking[0] = stage.thread(permits::acquire);
        stage.thread(() -> {
            permits.acquire();
            through.release();
        });
        stage.thread(() -> {
            for (int i = 0; i < 4; i++) {
                permits.release();
            }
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
