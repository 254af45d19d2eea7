package io.github.fairsync.collections;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import io.github.fairsync.collections.KeyedSemaphore.Permit;
import io.github.fairsync.testing.Actor;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KeyedSemaphoreTest {
    private final RecordingListener listener = new RecordingListener();
    private final KeyedSemaphore<String> semaphore =
            KeyedSemaphore.<String>builder(1).listener(listener).build();

    @Test
    void aKeyThatHasHeldForLongComesAfterAQuietOneAndKeepsItsOwnOrder() throws Exception {
        KeyedSemaphore<String> shared = KeyedSemaphore.<String>builder(1)
                .weights(key -> key.equals("quiet") ? 1_000_000 : 1)
                .build();
        Permit held = shared.acquire("noisy");
        List<CompletableFuture<Permit>> noisy = IntStream.range(0, 200)
                .mapToObj(i -> shared.acquireAsync("noisy"))
                .toList();
        Actor<Permit> quiet = Actor.call(() -> shared.acquire("quiet")).awaitParked();
        Actor.awaitTrue(
                "time passes", () -> shared.stats().keys().get("quiet").oldest().toMillis() > 5);
        held.close();
        quiet.join().close();
        for (CompletableFuture<Permit> next : noisy) {
            next.get().close();
        }
        assertThat(shared.availablePermits()).isOne();
    }

    @Test
    void closingTwiceReturnsAPermitOnce() throws Exception {
        Permit first = semaphore.acquire("a");
        first.close();
        Permit second = semaphore.acquire("a");
        first.close();
        assertThat(semaphore.availablePermits()).isZero();
        second.close();
        assertThat(semaphore.availablePermits()).isOne();
    }

    @Test
    void aRequestThatGivesUpTakesNothingAndIsReported() throws Exception {
        Permit held = semaphore.acquire("a");
        assertThat(semaphore.tryAcquire("b")).isNull();
        assertThat(semaphore.tryAcquire("c", 5, MILLISECONDS)).isNull();
        Actor<Permit> interrupted = Actor.call(() -> semaphore.acquire("d")).awaitParked();
        interrupted.thread().interrupt();
        assertThat(interrupted.failure()).isInstanceOf(InterruptedException.class);
        assertThat(semaphore.acquireAsync("e").cancel(false)).isTrue();
        assertThat(semaphore.stats().keys()).containsOnlyKeys("a");
        held.close();
        KeyedStats stats = semaphore.stats();
        assertThat(List.of(stats.completed(), stats.rejected(), stats.expired()))
                .containsOnly(1L);
        assertThat(semaphore.availablePermits()).isOne();
        assertThat(listener.heard).containsExactly("started a", "rejected b POOL_FULL", "expired c", "ended a");
        assertThat(listener.ran).isGreaterThanOrEqualTo(MILLISECONDS.toNanos(5));
    }

    @Test
    void aKeyAtItsLimitHoldsUpNoOtherAndTheLimitMayRise() throws Exception {
        AtomicInteger limit = new AtomicInteger(1);
        KeyedSemaphore<String> limited = KeyedSemaphore.<String>builder(3)
                .permitsPerKey(key -> limit.get())
                .listener(listener)
                .build();
        limited.acquire("a");
        CompletableFuture<Permit> waiting = limited.acquireAsync("a");
        assertThat(limited.tryAcquire("a")).isNull();
        assertThat(limited.tryAcquire("b")).isNotNull();
        assertThat(waiting).isNotDone();
        limit.set(2);
        assertThat(limited.tryAcquire("a"))
                .as("the older request has the permit")
                .isNull();
        assertThat(waiting.get()).isNotNull();
        assertThat(listener.heard).contains("rejected a LANE_FULL");
    }

    @Test
    void aHigherPriorityIsServedFirst() throws Exception {
        KeyedSemaphore<Integer> ranked =
                KeyedSemaphore.<Integer>builder(1).priorities(key -> key).build();
        Permit held = ranked.acquire(0);
        CompletableFuture<Permit> low = ranked.acquireAsync(1);
        CompletableFuture<Permit> high = ranked.acquireAsync(2);
        held.close();
        assertThat(high.get()).isNotNull();
        assertThat(low).isNotDone();
    }

    @Test
    void withPermitReturnsThePermitOnceHoweverTheStepEnds() throws Exception {
        CompletableFuture<Integer> stage = new CompletableFuture<>();
        CompletableFuture<Integer> first = semaphore.withPermit("a", () -> stage);
        CompletableFuture<Integer> cancelled = semaphore.withPermit("b", () -> new CompletableFuture<>());
        CompletableFuture<Integer> throwing = semaphore.withPermit("c", () -> completedFuture(Math.floorDiv(1, 0)));
        CompletableFuture<Integer> last = semaphore.withPermit("c", () -> completedFuture(2));
        cancelled.cancel(false);
        assertThat(semaphore.stats().queued()).isEqualTo(2);
        stage.complete(1);
        assertThat(first.get() + last.get()).isEqualTo(3);
        assertThat(throwing).failsWithin(Duration.ofMinutes(1));
        assertThat(semaphore.availablePermits()).isOne();
    }

    @Test
    void noPermitIsLostOrDoubledWhenCancelsRaceWithGrants() {
        AtomicInteger holders = new AtomicInteger();
        Actor.runAll(4, thread -> {
            for (int i = 0; i < 500; i++) {
                CompletableFuture<Permit> future = semaphore.acquireAsync("key " + i % 3);
                if (i % 2 == 0 || !future.cancel(false)) {
                    Permit permit = future.get();
                    assertThat(holders.incrementAndGet()).isOne();
                    holders.decrementAndGet();
                    permit.close();
                }
            }
        });
        Actor.awaitTrue("the permit is back", () -> semaphore.availablePermits() == 1);
        assertThat(semaphore.stats().keys()).isEmpty();
    }

    @Test
    void anIdleSemaphoreKeepsNoKey() throws Exception {
        KeyedSemaphore<Object> any = new KeyedSemaphore<>(1);
        Object key = new Object();
        WeakReference<Object> weak = new WeakReference<>(key);
        any.acquire(key).close();
        key = null;
        Actor.awaitTrue("the key is collected", () -> {
            System.gc();
            return weak.refersTo(null);
        });
        assertThat(any.availablePermits()).isOne();
    }

    @Test
    void refusesBadInputAndChangesNothing() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new KeyedSemaphore<>(0))
                .withMessageContaining("permits");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> KeyedSemaphore.builder(1).permitsPerKey(0));
        assertThatNullPointerException()
                .isThrownBy(() -> semaphore.acquire(null))
                .withMessageContaining("key");
        assertThatNullPointerException().isThrownBy(() -> semaphore.withPermit("a", null));
        KeyedSemaphore<Integer> weighted =
                KeyedSemaphore.<Integer>builder(1).weights(key -> key).build();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> weighted.tryAcquire(0))
                .withMessageContaining("weight");
        assertThat(List.of(semaphore.availablePermits(), weighted.availablePermits()))
                .containsOnly(1);
    }
}
