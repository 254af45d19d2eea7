package io.github.fairsync.example;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import io.github.fairsync.collections.KeyedExecutorService;
import io.github.fairsync.collections.KeyedListener;
import io.github.fairsync.collections.KeyedRejectionException;
import io.github.fairsync.collections.KeyedSemaphore;
import io.github.fairsync.example.load.RunningService;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** What the running service does, over HTTP, on either kind of thread. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class ServiceContract {
    private static final int CONNECTIONS = 4;

    private final boolean virtual;
    private final int tasksAtOnce;
    private RunningService service;
    private KeyedExecutorService pool;
    private KeyedSemaphore<String> connections;

    /** What the tasks that fill the pool wait for. */
    private CompletableFuture<Void> release = new CompletableFuture<>();

    ServiceContract(boolean virtual, int tasksAtOnce) {
        this.virtual = virtual;
        this.tasksAtOnce = tasksAtOnce;
    }

    @BeforeAll
    void start() {
        service = new RunningService(true, virtual);
        pool = service.bean(KeyedExecutorService.class);
        connections = service.bean(FairOrders.class).connections;
    }

    @AfterEach
    void drain() throws InterruptedException {
        release.complete(null);
        await(() -> pool.stats().queued() == 0 && pool.stats().running() == 0);
        release = new CompletableFuture<>();
    }

    @AfterAll
    void closingTheServiceShutsDownThePool() {
        service.close();
        assertThat(pool.isShutdown()).isTrue();
    }

    @Test
    void aTenantGetsItsReportAndNobodyElseGetsOne() throws Exception {
        assertThat(service.report("quiet").get().body()).isEqualTo("{\"tenant\":\"quiet\",\"total\":42}");
        assertThat(service.get("/report").get().statusCode()).isEqualTo(400);
    }

    @Test
    void theMdcFollowsTheTaskAndDoesNotStay() throws Exception {
        Queue<String> logged = new ConcurrentLinkedQueue<>();
        AppenderBase<ILoggingEvent> appender = new AppenderBase<>() {
            @Override
            protected void append(ILoggingEvent event) {
                logged.add(event.getMDCPropertyMap().get("tenant") + " on " + event.getThreadName());
            }
        };
        Queue<String> leftBehind = new ConcurrentLinkedQueue<>();
        CountDownLatch ended = new CountDownLatch(2);
        KeyedListener listener = new KeyedListener() {
            @Override
            public void ended(Object key, long waitedNanos, long ranNanos) {
                leftBehind.add(String.valueOf(MDC.get("tenant")));
                ended.countDown();
            }
        };
        Logger logger = (Logger) LoggerFactory.getLogger(Reports.class);
        appender.start();
        logger.addAppender(appender);
        logger.setLevel(Level.DEBUG);
        pool.addListener(listener);
        try {
            service.report("first").get();
            service.report("second").get();
            ended.await();
        } finally {
            pool.removeListener(listener);
            logger.setLevel(null);
            logger.detachAppender(appender);
        }

        String worker = virtual ? " on report-" : " on fair-pool-";
        assertThat(logged)
                .satisfiesExactly(
                        line -> assertThat(line).startsWith("first" + worker),
                        line -> assertThat(line).startsWith("second" + worker));
        assertThat(leftBehind).containsExactly("null", "null");
    }

    @Test
    void aQuietTenantIsServedBeforeANoisyBacklog() throws Exception {
        Semaphore noisyQueries = new Semaphore(0);
        KeyedListener gate = new KeyedListener() {
            @Override
            public void started(Object key, long waitedNanos) {
                if (key.equals("noisy")) {
                    noisyQueries.acquireUninterruptibly();
                }
            }
        };
        connections.addListener(gate);
        List<CompletableFuture<HttpResponse<String>>> backlog =
                Stream.generate(() -> service.report("noisy")).limit(30).toList();
        try {
            await(() -> admitted() == backlog.size() && noisyQueries.getQueueLength() == CONNECTIONS);
            CompletableFuture<HttpResponse<String>> quiet = service.report("quiet");
            await(() -> admitted() == backlog.size() + 1);

            if (pool.stats().queued() > 0) {
                noisyQueries.release(); // the quiet tenant must get the first worker that is free
            }
            await(() -> connections.stats().keys().containsKey("quiet"));
            noisyQueries.release(); // and then the first connection

            assertThat(quiet.get().statusCode()).isEqualTo(200);
            assertThat(backlog).filteredOn(CompletableFuture::isDone).hasSizeLessThanOrEqualTo(2);
        } finally {
            connections.removeListener(gate);
            noisyQueries.release(backlog.size());
        }
        assertThat(backlog).allMatch(response -> response.join().statusCode() == 200);
    }

    @Test
    void aFullLaneGives429ToItsTenantAloneAndShowsInTheScrape() throws Exception {
        occupyTheWorkers();
        fillLane("flood");

        HttpResponse<String> refused = service.report("flood").get();
        assertThat(refused.statusCode()).isEqualTo(429);
        assertThat(refused.headers().firstValue("Retry-After")).contains("1");
        assertThat(scrape())
                .contains(
                        "fairsync_queued{key=\"flood\",name=\"reports\"} 100.0",
                        "fairsync_rejections_total{key=\"flood\",name=\"reports\",reason=\"lane_full\"} 2.0");

        CompletableFuture<HttpResponse<String>> quiet = service.report("quiet");
        await(() -> pool.stats().keys().containsKey("quiet"));
        release.complete(null);
        assertThat(quiet.get().statusCode()).isEqualTo(200);
    }

    @Test
    void aFullPoolGives503() throws Exception {
        occupyTheWorkers();
        Stream.of("a", "b", "c", "d", "e", "last").forEach(this::fillLane);

        assertThat(service.report("last").get().statusCode()).isEqualTo(503);
    }

    @Test
    void theScrapeCountsATenantsWaitsAndKeepsItsNameAsText() throws Exception {
        assertThat(service.report("a\"b\\c").get().statusCode()).isEqualTo(200);

        assertThat(scrape())
                .contains(
                        "fairsync_wait_seconds_count{key=\"a\\\"b\\\\c\",name=\"reports\"} 1",
                        "fairsync_wait_seconds_count{key=\"a\\\"b\\\\c\",name=\"connections\"} 1");
    }

    private int admitted() {
        var stats = pool.stats();
        return stats.queued() + stats.running();
    }

    private void occupyTheWorkers() throws InterruptedException {
        Semaphore started = new Semaphore(0);
        CompletableFuture<Void> until = release;
        for (int i = 0; i < tasksAtOnce; i++) {
            pool.forKey("busy").execute(() -> {
                started.release();
                until.join();
            });
            started.acquire();
        }
    }

    private void fillLane(String tenant) {
        try {
            while (true) {
                pool.forKey(tenant).execute(() -> {});
            }
        } catch (KeyedRejectionException full) {
            assertThat(full.key()).isEqualTo(tenant);
        }
    }

    private List<String> scrape() throws Exception {
        return service.get("/actuator/prometheus").get().body().lines().toList();
    }

    /** No listener hears that a task is queued, so this polls. The test's time limit ends it. */
    private static void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            Thread.sleep(1);
        }
    }
}
