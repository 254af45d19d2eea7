package io.github.fairsync.collections;

import static io.github.fairsync.collections.KeyedThreadPool.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.github.fairsync.testing.Actor;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadPoolExecutor;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PooledExecutorTest extends KeyedExecutorContract {
    private KeyedThreadPool pool;

    @Override
    KeyedExecutorService create(int threads, KeyedThreadPool.Options options) {
        pool = FairExecutors.newKeyedThreadPool(threads, options);
        return pool;
    }

    @Test
    void aRejectionHandlerLearnsTheKeyAndTheReason() {
        startWithItsOnlyThreadBusy(options().capacityPerKey(1).maxQueueTime(Duration.ofMillis(300)));
        pool.setRejectedExecutionHandler((task, executor) -> ran.add(
                pool.rejectionOf(task).key() + " " + pool.rejectionOf(task).reason()));
        execute("a1 a2");
        Actor.awaitTrue("both are rejected", () -> ran.size() == 2);
        assertThat(ran).containsExactly("a LANE_FULL", "a EXPIRED");
        assertThatIllegalStateException().isThrownBy(() -> pool.rejectionOf(() -> {}));
    }

    @Test
    void anExpiredTaskThatNoHandlerTakesIsReportedAndCancelledButNeverRun() throws Exception {
        Thread.UncaughtExceptionHandler usual = Thread.getDefaultUncaughtExceptionHandler();
        Thread.setDefaultUncaughtExceptionHandler((thread, thrown) -> ran.add(thrown.getMessage()));
        try {
            startWithItsOnlyThreadBusy(options().maxQueueTime(Duration.ofMillis(100)));
            pool.setRejectedExecutionHandler(new ThreadPoolExecutor.CallerRunsPolicy());
            FutureTask<Boolean> foreign = new FutureTask<>(() -> ran.add("ran"));
            pool.forKey("a").execute(foreign);
            Actor.awaitTrue("it is cancelled", foreign::isCancelled);
            assertThat(runTheRest()).isEqualTo("a task of key a was rejected: it has waited too long");
        } finally {
            Thread.setDefaultUncaughtExceptionHandler(usual);
        }
    }

    @Test
    void flightRecorderShowsAQueuedTaskWithItsKeyAndNoIdleWorker(@TempDir Path directory) throws Exception {
        Path file = directory.resolve("waits.jfr");
        try (Recording recording = new Recording()) {
            recording.enable("io.github.fairsync.Wait").withThreshold(Duration.ofMillis(30));
            recording.start();
            executor = create(2, options().workersPerKey(1));
            pool.prestartAllCoreThreads();
            pool.forKey("acme").execute(stall::here);
            pool.forKey("acme").execute(() -> {});
            stall.awaitReached();
            Actor.awaitTrue(
                    "time passes",
                    () -> pool.stats().keys().get("acme").oldest().toMillis() > 300);
            runTheRest();
            recording.dump(file);
        }
        assertThat(RecordingFile.readAllEvents(file))
                .filteredOn(event -> event.getDuration().toMillis() >= 290)
                .isNotEmpty()
                .allMatch(event -> "acme".equals(event.getString("key")));
    }
}
