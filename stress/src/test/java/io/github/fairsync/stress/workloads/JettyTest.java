package io.github.fairsync.stress.workloads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.github.fairsync.collections.FairBlockingQueue;
import io.github.fairsync.collections.FairExecutors;
import io.github.fairsync.collections.FairWorkQueue;
import io.github.fairsync.collections.KeyedThreadPool;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.testing.Actor;
import io.github.fairsync.testing.Stall;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JettyTest {
    static final int CLIENTS = 64;
    private static final int REQUESTS_EACH = 25;

    private final AtomicInteger jobs = new AtomicInteger();
    private final Map<String, Integer> handled = new ConcurrentHashMap<>();

    /** Sends requests from many clients of four tenants. {@code handled} is where the server counts each path. */
    static void expectEachAnsweredOnce(Callable<EchoServer.Client> connections, Map<String, Integer> handled) {
        Actor.runAll(CLIENTS, number -> {
            try (EchoServer.Client client = connections.call()) {
                for (int request = 0; request < REQUESTS_EACH; request++) {
                    String path = "/" + number + "/" + request;
                    client.send(path, "tenant-" + number % 4);
                    assertThat(client.receive()).isEqualTo(path);
                }
            }
        });
        assertThat(handled).hasSize(CLIENTS * REQUESTS_EACH);
        assertThat(handled.values()).containsOnly(1);
    }

    private void count(String path) {
        handled.merge(path, 1, Integer::sum);
    }

    private void serveFrom(BlockingQueue<Runnable> queue) throws IOException {
        try (EchoServer server = new EchoServer(queue, this::count)) {
            expectEachAnsweredOnce(server::connect, handled);
        }
        assertThat(jobs).as("jobs that passed through the queue").hasValueGreaterThanOrEqualTo(CLIENTS);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 256})
    @SuppressWarnings("serial") // the queue is never serialized
    void poolOnAFairBlockingQueueAnswersEachRequestOnce(int bound) throws IOException {
        serveFrom(new FairBlockingQueue<>(Integer.MAX_VALUE, Fairness.bypass(bound)) {
            @Override
            public boolean offer(Runnable job) {
                jobs.incrementAndGet();
                return super.offer(job);
            }
        });
    }

    @Test
    void poolOnAFairWorkQueueAnswersEachRequestOnce() throws IOException {
        serveFrom(FairWorkQueue.byKey(job -> {
            jobs.incrementAndGet();
            return Thread.currentThread();
        }));
    }

    @Test
    void aHandlerThatPassesRequestsToTheirTenantAnswersEachOnce() throws IOException {
        KeyedThreadPool pool =
                FairExecutors.newKeyedThreadPool(4, KeyedThreadPool.options().workersPerKey(2));
        try (EchoServer server = new EchoServer(FairWorkQueue.byThread(), pool::forKey, this::count)) {
            expectEachAnsweredOnce(server::connect, handled);
        } finally {
            pool.shutdown();
        }
        Actor.awaitTrue("the pool terminates", pool::isTerminated);
        assertThat(pool.getCompletedTaskCount()).isEqualTo(CLIENTS * REQUESTS_EACH);
    }

    @Test
    void aFloodIsRefusedAtItsCapacityAndHoldsUpAnotherTenantByOneRequest() throws IOException {
        int backlog = 8;
        KeyedThreadPool pool =
                FairExecutors.newKeyedThreadPool(1, KeyedThreadPool.options().capacityPerKey(backlog));
        Stall stall = new Stall();
        pool.execute(stall::here);
        stall.awaitReached();
        Queue<String> order = new ConcurrentLinkedQueue<>();
        try (EchoServer server = new EchoServer(FairWorkQueue.byThread(), pool::forKey, order::add)) {
            List<EchoServer.Client> clients = new ArrayList<>();
            for (int i = 0; i <= backlog; i++) {
                String tenant = i < backlog ? "flood" : "quiet";
                clients.add(server.connect());
                clients.get(i).send("/" + tenant, tenant);
                Actor.awaitTrue("the request is queued", () -> pool.getQueue().size() == clients.size());
            }
            try (EchoServer.Client refused = server.connect()) {
                refused.send("/flood", "flood");
                assertThatIOException().isThrownBy(refused::receive).withMessageContaining("429");
            }
            stall.resume();
            for (EchoServer.Client client : clients) {
                try (client) {
                    client.receive();
                }
            }
        } finally {
            stall.resume();
            pool.shutdown();
        }
        assertThat(order).hasSize(backlog + 1).startsWith("/flood", "/quiet");
    }
}
