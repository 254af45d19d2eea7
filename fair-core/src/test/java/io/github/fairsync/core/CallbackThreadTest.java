package io.github.fairsync.core;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Fork;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The callback of a future never runs on a thread that is waiting or giving up, nor inside another callback. */
@SuppressWarnings("FutureReturnValueIgnored") // each test checks what its callbacks did
class CallbackThreadTest {
    private final FairSemaphore permits = new FairSemaphore(0);

    private CompletableFuture<Void> whenGranted(Actor.Script callback) {
        return permits.acquireAsync()
                .thenRun(() -> assertThatCode(callback::run).doesNotThrowAnyException());
    }

    private void releaseAndAwait(int count, List<CompletableFuture<Void>> callbacks) {
        Actor.run(() -> permits.release(count)).join();
        callbacks.forEach(callback -> assertThat(callback).succeedsWithin(1, MINUTES));
    }

    @Test
    void aReleaseRunsTheCallbacksInItsOwnThread() {
        CompletableFuture<Thread> callback = permits.acquireAsync().thenApply(granted -> Thread.currentThread());
        permits.release();
        assertThat(callback).isCompletedWithValue(Thread.currentThread());
    }

    @Test
    void aCallbackDoesNotUseUpTheInterruptOfAWaiter() {
        permits.release();
        BlockingQueue<String> log = new LinkedBlockingQueue<>();
        Actor<Void> large = Actor.run(() -> permits.acquire(2)).awaitParked();
        CompletableFuture<Void> callback = whenGranted(() -> {
            log.put("granted");
            permits.release();
        });
        large.thread().interrupt();
        assertThat(large.failure()).isInstanceOf(InterruptedException.class);
        assertThat(callback).succeedsWithin(1, MINUTES);
        assertThat(log).containsExactly("granted");
        assertThat(permits.availablePermits()).isOne();
    }

    @Test
    void aCallbackSeesNoInterruptButItsOwn(@TempDir Path folder) throws Exception {
        try (FileChannel file =
                FileChannel.open(folder.resolve("log"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            Actor.Script write = () -> file.write(ByteBuffer.allocate(1));
            permits.release();
            Actor<Void> large = Actor.run(() -> permits.acquire(2)).awaitParked();
            CompletableFuture<Void> behindAWaiter = whenGranted(write);
            large.thread().interrupt();
            assertThat(behindAWaiter).succeedsWithin(1, MINUTES);

            CompletableFuture<Void> afterARelease = whenGranted(write);
            Thread.currentThread().interrupt();
            permits.release();
            assertThat(Thread.interrupted()).isTrue();
            assertThat(afterARelease).succeedsWithin(1, MINUTES);

            releaseAndAwait(2, List.of(whenGranted(() -> Thread.currentThread().interrupt()), whenGranted(write)));
            assertThat(file.size()).isEqualTo(3);
        }
    }

    @Test
    void twoCallbacksCanEachWaitAtAnotherSemaphore() {
        FairSemaphore other = new FairSemaphore(0);
        Actor.Script pass = () -> {
            other.acquire();
            other.release();
        };
        CompletableFuture<Void> both = CompletableFuture.allOf(whenGranted(pass), whenGranted(pass));
        Actor<Void> releaser = Actor.run(() -> permits.release(2)).awaitParked();
        other.release();
        releaser.join();
        assertThat(both).succeedsWithin(1, MINUTES);
        assertThat(other.availablePermits()).isOne();
    }

    @Test
    void callbacksThatWaitInsideALockExcludeEachOther() {
        FairLock lock = new FairLock();
        FairSemaphore empty = new FairSemaphore(0);
        AtomicInteger inside = new AtomicInteger();
        List<CompletableFuture<Void>> callbacks = new ArrayList<>();
        for (int i = 0; i < 5; i++) {
            callbacks.add(whenGranted(() -> {
                lock.lock();
                try {
                    assertThat(inside.incrementAndGet()).isOne();
                    assertThat(empty.tryAcquire(1, MILLISECONDS)).isFalse();
                    inside.decrementAndGet();
                } finally {
                    lock.unlock();
                }
            }));
        }
        releaseAndAwait(5, callbacks);
    }

    @Test
    void aCallThatTimesOutDoesNotRunTheWorkersBehindIt() {
        permits.release();
        AtomicBoolean stop = new AtomicBoolean();
        Actor<Boolean> large = Actor.call(() -> permits.tryAcquire(2, 100, MILLISECONDS));
        Actor.awaitTrue("it waits", () -> permits.hasQueuedThreads() || large.isDone());
        for (int i = 0; i < 2; i++) {
            Actor.run(() -> keepAsking(stop));
        }
        try {
            assertThat(large.join()).isFalse();
        } finally {
            stop.set(true);
        }
        permits.acquireUninterruptibly();
    }

    private void keepAsking(AtomicBoolean stop) {
        if (!stop.get()) {
            whenGranted(() -> {
                keepAsking(stop);
                permits.release();
            });
        }
    }

    @Test
    void thousandsOfCallbacksCanEachReleaseAndThenWait() {
        FairSemaphore empty = new FairSemaphore(0);
        List<CompletableFuture<Void>> callbacks = new ArrayList<>();
        for (int i = 0; i < 5_000; i++) {
            callbacks.add(whenGranted(() -> {
                permits.release();
                assertThat(empty.tryAcquire(1, MICROSECONDS)).isFalse();
            }));
        }
        releaseAndAwait(1, callbacks);
        assertThat(permits.availablePermits()).isOne();
    }

    @Test
    void theCommonPoolCompletesAFutureThoughAllItsWorkersWaitBehindIt() throws Exception {
        List<String> options = List.of("-Djava.util.concurrent.ForkJoinPool.common.parallelism=2");
        assertThat(Fork.run(options, BlockedWorkers.class)).contains("all have passed");
    }

    static final class BlockedWorkers {
        private BlockedWorkers() {}

        public static void main(String[] arguments) throws Exception {
            FairSemaphore permits = new FairSemaphore(1);
            CompletableFuture<Void> large = permits.acquireAsync(2);
            permits.acquireAsync().thenRun(permits::release);
            Runnable pass = () -> {
                permits.acquireUninterruptibly();
                permits.release();
            };
            CompletableFuture<Void> workers =
                    CompletableFuture.allOf(CompletableFuture.runAsync(pass), CompletableFuture.runAsync(pass));
            Actor.awaitTrue("both workers wait", () -> permits.getQueueLength() == 4);
            large.cancel(false);
            Actor.awaitTrue("the workers pass", workers::isDone); // a join could do the pool's work
            System.out.println("all have passed");
        }
    }
}
