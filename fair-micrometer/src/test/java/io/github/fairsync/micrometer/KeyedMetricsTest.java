package io.github.fairsync.micrometer;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.fairsync.collections.FairExecutors;
import io.github.fairsync.collections.KeyedExecutorService;
import io.github.fairsync.collections.KeyedListener;
import io.github.fairsync.collections.KeyedObservable;
import io.github.fairsync.collections.KeyedRejectionException;
import io.github.fairsync.collections.KeyedSemaphore;
import io.github.fairsync.collections.KeyedSemaphore.Permit;
import io.github.fairsync.collections.KeyedStats;
import io.github.fairsync.collections.KeyedThreadPool;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MockClock;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.simple.SimpleConfig;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyedMetricsTest {
    private static final int METERS_PER_TAG = 10;

    private final MockClock clock = new MockClock();
    private final MeterRegistry registry = new SimpleMeterRegistry(SimpleConfig.DEFAULT, clock);
    private final KeyedSemaphore<Object> semaphore = new KeyedSemaphore<>(1);

    private record Named(int id, Supplier<String> text) {
        @Override
        public String toString() {
            return text.get();
        }
    }

    /** A source whose events the test makes up, and which counts its snapshots. */
    private final class Source implements KeyedObservable {
        final List<KeyedListener> listeners = new ArrayList<>();
        int snapshots;

        @Override
        public KeyedStats stats() {
            snapshots++;
            return semaphore.stats();
        }

        @Override
        public void addListener(KeyedListener listener) {
            listeners.add(listener);
        }

        @Override
        public void removeListener(KeyedListener listener) {
            listeners.remove(listener);
        }
    }

    @ParameterizedTest(name = "a thread for each task: {0}")
    @ValueSource(booleans = {false, true})
    void anExecutorShowsWhoRunsWaitsAndIsRejected(boolean threadPerTask) throws Exception {
        KeyedThreadPool.Options options = KeyedThreadPool.options().capacityPerKey(2);
        KeyedExecutorService executor = threadPerTask
                ? FairExecutors.newKeyedThreadPerTaskExecutor(Thread::new, 1, options)
                : FairExecutors.newKeyedThreadPool(1, options);
        new KeyedMetrics(executor, "reports").bindTo(registry);
        CountDownLatch started = new CountDownLatch(1);
        CompletableFuture<Void> release = new CompletableFuture<>();
        try {
            executor.forKey("noisy").execute(() -> {
                started.countDown();
                release.join();
            });
            started.await();
            executor.forKey("noisy").execute(() -> {});
            executor.forKey("noisy").execute(() -> {});
            assertThatThrownBy(() -> executor.forKey("noisy").execute(() -> {}))
                    .isInstanceOf(KeyedRejectionException.class);
            executor.forKey("quiet").execute(() -> {});
            executor.execute(() -> {});

            scrape();
            assertThat(gauge("running", "noisy")).isEqualTo(1);
            assertThat(gauge("queued", "noisy")).isEqualTo(2);
            assertThat(gauge("running", "quiet")).isZero();
            assertThat(gauge("queued", "quiet")).isEqualTo(1);
            assertThat(gauge("queued", "(none)")).isEqualTo(1);
            assertThat(gauge("queue.age", "quiet")).isPositive().isLessThan(gauge("queue.age", "noisy"));
            assertThat(rejections("noisy", "lane_full")).isEqualTo(1);
            assertThat(rejections("quiet", "lane_full")).isZero();
        } finally {
            release.complete(null);
            executor.shutdown();
        }
        assertThat(executor.awaitTermination(20, SECONDS)).isTrue();
        scrape();
        assertThat(timer("wait", "noisy").count()).isEqualTo(3);
        assertThat(timer("run", "noisy").count()).isEqualTo(3);
        assertThat(timer("run", "(none)").count()).isEqualTo(1);
        assertThat(gauge("queued", "noisy")).isZero();
        assertThat(gauge("queue.age", "noisy")).isZero();
        assertThat(registry.getMeters())
                .allMatch(meter -> "reports".equals(meter.getId().getTag("name")));
    }

    @Test
    void aSemaphoreShowsWhoHoldsWaitsAndGivesUp() throws Exception {
        new KeyedMetrics(semaphore, "connections").bindTo(registry);
        Permit held = semaphore.acquire("a");
        assertThat(semaphore.tryAcquire("b")).isNull();
        assertThat(semaphore.tryAcquire("b", 1, MILLISECONDS)).isNull();
        Future<Permit> waiting = semaphore.acquireAsync("b");

        assertThat(gauge("running", "a")).isEqualTo(1);
        assertThat(gauge("queued", "b")).isEqualTo(1);
        assertThat(rejections("b", "pool_full")).isEqualTo(1);
        assertThat(rejections("b", "expired")).isEqualTo(1);
        held.close();
        waiting.get().close();
        assertThat(timer("run", "a").count()).isEqualTo(1);
        assertThat(timer("wait", "b").count()).isEqualTo(1);
    }

    @Test
    void timersRecordTheTimesThatTheListenerHears() {
        Source source = new Source();
        new KeyedMetrics(source, "made up").bindTo(registry);
        source.listeners.get(0).started("a", 3_000);
        source.listeners.get(0).ended("a", 3_000, 7_000);

        assertThat(timer("wait", "a").totalTime(NANOSECONDS)).isEqualTo(3_000);
        assertThat(timer("run", "a").totalTime(NANOSECONDS)).isEqualTo(7_000);
    }

    @Test
    void aMillionTenantsLeaveTheRegistryBoundedAndAreAllCounted() {
        Source source = new Source();
        new KeyedMetrics(source, "made up").bindTo(registry);
        for (int tenant = 0; tenant < 1_000_000; tenant++) {
            source.listeners.get(0).started(tenant, 1);
        }
        source.listeners.get(0).started(99, 1);

        assertThat(registry.getMeters()).hasSize(101 * METERS_PER_TAG);
        assertThat(timer("wait", "99").count()).isEqualTo(2);
        assertThat(timer("wait", "(other)").count()).isEqualTo(999_900);
    }

    @Test
    void threadsThatMeetTheLastTagAtOnceShareItsMeters() throws Exception {
        Source source = new Source();
        KeyedMetrics.builder(source, "made up").maxKeys(1).build().bindTo(registry);
        KeyedListener listener = source.listeners.get(0);
        Thread first = Thread.currentThread();
        Thread second = new Thread(() -> {
            listener.started("a", 1);
            listener.started("b", 1);
        });
        registry.config().onMeterAdded(meter -> {
            if (Thread.currentThread().equals(first) && second.getState() == Thread.State.NEW) {
                second.start();
                while (second.getState() == Thread.State.RUNNABLE) {
                    Thread.onSpinWait(); // until it waits for the registry, in the midst of the same registration
                }
            }
        });
        listener.started("a", 1);
        second.join();

        assertThat(registry.getMeters()).hasSize(2 * METERS_PER_TAG);
        assertThat(timer("wait", "a").count()).isEqualTo(2);
        assertThat(timer("wait", "(other)").count()).isEqualTo(1);
    }

    @Test
    void keysBeyondTheLimitAreAddedUpInTheGauges() throws Exception {
        KeyedMetrics.builder(semaphore, "connections").maxKeys(1).build().bindTo(registry);
        holdAndQueue("first", "second", "third", "first");

        assertThat(tags()).containsExactlyInAnyOrder("first", "(other)");
        assertThat(gauge("queued", "first")).isEqualTo(1);
        assertThat(gauge("queued", "(other)")).isEqualTo(2);
        assertThat(gauge("queue.age", "(other)")).isGreaterThan(gauge("queue.age", "first"));
    }

    @Test
    void aTenantWithTheNameOfASpecialTagCountsAmongTheOthers() throws Exception {
        KeyedMetrics.builder(semaphore, "connections").maxKeys(1).build().bindTo(registry);
        holdAndQueue("(other)", "(none)", "(other)", "plain");

        assertThat(tags()).containsExactlyInAnyOrder("plain", "(other)");
        assertThat(gauge("running", "(other)")).isEqualTo(1);
        assertThat(gauge("queued", "(other)")).isEqualTo(2);
    }

    @Test
    void keysWithOneTextAreAddedUp() throws Exception {
        new KeyedMetrics(semaphore, "connections").bindTo(registry);
        holdAndQueue(7, 7L, "7");

        assertThat(tags()).containsExactlyInAnyOrder("7", "(other)");
        assertThat(gauge("running", "7")).isEqualTo(1);
        assertThat(gauge("queued", "7")).isEqualTo(2);
    }

    @Test
    void aLongTextIsCut() throws Exception {
        new KeyedMetrics(semaphore, "connections").bindTo(registry);
        semaphore.acquire("x".repeat(100_000)).close();

        assertThat(tags()).containsExactlyInAnyOrder("x".repeat(200), "(other)");
    }

    @Test
    void aKeyWithoutATextHarmsNoTaskAndNoGauge() throws Exception {
        List<Named> keys = List.of(
                new Named(1, () -> null),
                new Named(2, () -> {
                    throw new IllegalStateException();
                }),
                new Named(3, () -> {
                    throw new StackOverflowError();
                }));
        KeyedThreadPool pool = FairExecutors.newKeyedThreadPool(1);
        new KeyedMetrics(pool, "reports").bindTo(registry);
        try {
            for (Named key : keys) {
                Future<Double> running = pool.forKey(key).submit(() -> gauge("running", "(other)"));
                assertThat(running.get()).isEqualTo(1);
            }
        } finally {
            pool.shutdown();
        }
        assertThat(timer("wait", "(other)").count()).isEqualTo(3);
    }

    @Test
    void aFunctionGivesTheTagsAndFurtherTagsAreKept() throws Exception {
        KeyedMetrics.builder(semaphore, "connections")
                .keyTag((Integer id) -> id < 10 ? "paid" : "free")
                .tags(Tags.of("region", "north"))
                .build()
                .bindTo(registry);
        holdAndQueue(1, 11, 12, "of another type");

        assertThat(tags()).containsExactlyInAnyOrder("paid", "free", "(other)");
        assertThat(gauge("queued", "free")).isEqualTo(2);
        assertThat(gauge("queued", "(other)")).isEqualTo(1);
        assertThat(registry.getMeters())
                .allMatch(meter -> "north".equals(meter.getId().getTag("region")));
    }

    @Test
    void eachScrapeTakesOneSnapshot() throws Exception {
        Source source = new Source();
        new KeyedMetrics(source, "made up").bindTo(registry);
        holdAndQueue("a", "b", "c");
        source.snapshots = 0;
        for (int i = 0; i < 5; i++) {
            scrape();
        }

        assertThat(source.snapshots).isEqualTo(5);
    }

    @Test
    void aSnapshotServesForASecondAtMost() throws Exception {
        new KeyedMetrics(semaphore, "connections").bindTo(registry);
        semaphore.acquire("a").close();
        assertThat(gauge("queued", "a")).isZero();
        semaphore.acquire("a");
        clock.add(Duration.ofSeconds(1));

        assertThat(gauge("running", "a")).isEqualTo(1);
    }

    @Test
    void aGaugeMayBeReadWhileItIsRegistered() throws Exception {
        holdAndQueue("a", "b", "c");
        registry.config()
                .onMeterAdded(meter -> meter.measure()
                        .forEach(figure -> assertThat(figure.getValue()).isNotNaN()));
        new KeyedMetrics(semaphore, "connections").bindTo(registry);

        assertThat(registry.getMeters()).hasSize(4 * METERS_PER_TAG);
    }

    @Test
    void eachRegistryCountsAnEventOnceHoweverOftenItIsBound() throws Exception {
        MeterRegistry second = new SimpleMeterRegistry();
        KeyedMetrics metrics = new KeyedMetrics(semaphore, "connections");
        List.of(registry, second, registry).forEach(metrics::bindTo);
        semaphore.acquire("a").close();

        assertThat(timer("wait", "a").count()).isEqualTo(1);
        assertThat(second.get("fairsync.wait").tag("key", "a").timer().count()).isEqualTo(1);
    }

    @Test
    void closingRemovesTheListenerAndTheMetersEvenOfALateEvent() {
        Source source = new Source();
        KeyedMetrics metrics = new KeyedMetrics(source, "made up");
        metrics.bindTo(registry);
        KeyedListener listener = source.listeners.get(0);
        listener.started("early", 1);
        metrics.close();
        assertThat(registry.getMeters()).isEmpty();
        listener.started("late", 1);

        assertThat(source.listeners).isEmpty();
        assertThat(registry.getMeters()).isEmpty();
    }

    @Test
    void theRegistryKeepsNoSourceAliveAndGaugesOutliveTheirBinder() throws Exception {
        new KeyedMetrics(semaphore, "kept").bindTo(registry);
        WeakReference<Object> dropped = bindAndDrop();
        while (dropped.get() != null) {
            System.gc();
        }
        semaphore.acquire("a");

        assertThat(gauge("running", "a")).isEqualTo(1);
    }

    private WeakReference<Object> bindAndDrop() {
        Source source = new Source();
        new KeyedMetrics(source, "dropped").bindTo(registry);
        return new WeakReference<>(source);
    }

    @Test
    void badSettingsAreRefusedAtOnce() {
        KeyedMetrics.Builder builder = KeyedMetrics.builder(semaphore, "connections");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder.maxKeys(-1))
                .withMessageContaining("-1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder.tags(Tags.of("key", "mine")))
                .withMessageContaining("\"key\"");
        assertThatNullPointerException().isThrownBy(() -> builder.keyTag(null)).withMessage("keyTag");
        assertThatNullPointerException()
                .isThrownBy(() -> new KeyedMetrics(null, "a"))
                .withMessage("source");
        assertThatNullPointerException()
                .isThrownBy(() -> new KeyedMetrics(semaphore, null))
                .withMessage("name");
    }

    /** Gives the permit to the first key, queues a request of each other, and lets the gauges see that. */
    private void holdAndQueue(Object holder, Object... waiters) throws InterruptedException {
        semaphore.acquire(holder);
        for (Object key : waiters) {
            assertThat(semaphore.acquireAsync(key)).isNotDone();
        }
        scrape();
    }

    private void scrape() {
        for (Meter meter : registry.getMeters()) {
            if (meter instanceof Gauge gauge) {
                assertThat(gauge.value()).isNotNegative();
            }
        }
    }

    private List<String> tags() {
        return registry.getMeters().stream()
                .map(meter -> meter.getId().getTag("key"))
                .distinct()
                .toList();
    }

    private double gauge(String name, String key) {
        return registry.get("fairsync." + name).tag("key", key).gauge().value();
    }

    private Timer timer(String name, String key) {
        return registry.get("fairsync." + name).tag("key", key).timer();
    }

    private double rejections(String key, String reason) {
        return registry.get("fairsync.rejections")
                .tags("key", key, "reason", reason)
                .counter()
                .count();
    }
}
