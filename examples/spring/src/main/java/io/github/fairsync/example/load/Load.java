package io.github.fairsync.example.load;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * One run of two tenants against a service. Each of the noisy tenant's clients asks again as soon as it has an answer. The quiet
 * tenant asks at random times, whatever the service does. Any answer but 200 fails the run.
 */
final class Load {
    static final int NOISY_CLIENTS = 64;
    static final int QUIET_PER_SECOND = 20;
    static final int WARM_UP_SECONDS = 2;
    static final int MEASURED_SECONDS = 4;

    private final RunningService service;
    private final long start = System.nanoTime() + SECONDS.toNanos(WARM_UP_SECONDS);
    private final long end = start + SECONDS.toNanos(MEASURED_SECONDS);
    private final Queue<Call> calls = new ConcurrentLinkedQueue<>();

    private record Call(String tenant, long sent, long answered) {}

    private Load(RunningService service) {
        this.service = service;
    }

    static Load run(RunningService service) throws InterruptedException, ExecutionException {
        Load load = new Load(service);
        ExecutorService clients = Executors.newCachedThreadPool();
        try {
            List<Future<?>> work = new ArrayList<>();
            for (int i = 0; i < NOISY_CLIENTS; i++) {
                work.add(clients.submit(load::keepCalling));
            }
            Random gaps = new Random(1);
            while (load.isRunning()) {
                work.add(clients.submit(() -> load.call("quiet")));
                Thread.sleep(gaps.nextInt(2 * 1000 / QUIET_PER_SECOND + 1));
            }
            for (Future<?> each : work) {
                each.get();
            }
        } finally {
            clients.shutdownNow();
        }
        return load;
    }

    /** A percentile of the times from request to answer, in milliseconds, of a tenant's requests after the warm-up. */
    double millis(String tenant, int percentile) {
        long[] times = calls.stream()
                .filter(call -> call.tenant().equals(tenant) && isMeasured(call.sent()))
                .mapToLong(call -> call.answered() - call.sent())
                .sorted()
                .toArray();
        return times.length == 0 ? Double.NaN : times[times.length * percentile / 100] / 1e6;
    }

    /** The answers to both tenants after the warm-up. */
    double requestsPerSecond() {
        return (double) calls.stream()
                        .filter(call -> isMeasured(call.answered()))
                        .count()
                / MEASURED_SECONDS;
    }

    private void keepCalling() {
        while (isRunning()) {
            call("noisy");
        }
    }

    private void call(String tenant) {
        long sent = System.nanoTime();
        HttpResponse<String> response = service.report(tenant).join();
        if (response.statusCode() != 200) {
            throw new IllegalStateException("the " + tenant + " tenant got the status " + response.statusCode());
        }
        calls.add(new Call(tenant, sent, System.nanoTime()));
    }

    private boolean isRunning() {
        return System.nanoTime() - end < 0;
    }

    private boolean isMeasured(long time) {
        return time - start >= 0 && time - end < 0;
    }
}
