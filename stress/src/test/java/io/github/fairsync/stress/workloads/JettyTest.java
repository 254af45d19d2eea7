package io.github.fairsync.stress.workloads;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.fairsync.collections.FairBlockingQueue;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.testing.Actor;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JettyTest {
    private static final int CLIENTS = 64;
    private static final int REQUESTS_EACH = 25;

    @ParameterizedTest
    @ValueSource(ints = {1, 256})
    @SuppressWarnings("serial") // the queue is never serialized
    void poolOnAFairBlockingQueueAnswersEachRequestOnce(int bound) throws IOException {
        AtomicInteger jobs = new AtomicInteger();
        BlockingQueue<Runnable> queue = new FairBlockingQueue<>(Integer.MAX_VALUE, Fairness.bypass(bound)) {
            @Override
            public boolean offer(Runnable job) {
                jobs.incrementAndGet();
                return super.offer(job);
            }
        };
        Map<String, Integer> handled = new ConcurrentHashMap<>();

        try (EchoServer server = new EchoServer(queue, path -> handled.merge(path, 1, Integer::sum))) {
            Actor.runAll(CLIENTS, number -> {
                try (EchoServer.Client client = server.connect()) {
                    for (int request = 0; request < REQUESTS_EACH; request++) {
                        String path = "/" + number + "/" + request;
                        assertThat(client.get(path)).isEqualTo(path);
                    }
                }
            });
        }

        assertThat(handled).hasSize(CLIENTS * REQUESTS_EACH);
        assertThat(handled.values()).containsOnly(1);
        assertThat(jobs).as("jobs that passed through the queue").hasValueGreaterThanOrEqualTo(CLIENTS);
    }
}
