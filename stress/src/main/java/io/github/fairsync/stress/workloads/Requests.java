package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.report.Metric;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.function.IntFunction;

/**
 * A virtual thread for each request, which makes a few calls and ends. Times run from its creation to its end.
 *
 * <p>One platform thread starts a new request for each that ends, as a server's acceptor would. A request that started
 * its own successor would put it on its carrier's local queue, which the scheduler empties before it looks elsewhere.
 */
final class Requests {
    private static final int CALLS = 20;

    private final ThreadFactory factory = VirtualThreads.factory();
    private final Tally tally = new Tally();
    private final int atOnce;
    private final Semaphore places;
    private final int rounds;
    private final IntFunction<Operation> operations;

    Requests(int atOnce, int rounds, IntFunction<Operation> operations) {
        this.atOnce = atOnce;
        this.places = new Semaphore(atOnce);
        this.rounds = rounds;
        this.operations = operations;
    }

    Map<Metric, Double> run(List<Stint> stints) throws InterruptedException {
        Tally rehearsals = new Tally();
        System.gc(); // see Starter
        for (Stint stint : stints.subList(0, stints.size() - 1)) {
            accept(stint, rehearsals);
        }
        return tally.figures(accept(stints.get(stints.size() - 1), tally), CALLS);
    }

    /** Returns when the last request has ended. */
    private Window accept(Stint stint, Tally results) throws InterruptedException {
        Window window = stint.after(System.nanoTime());
        window.awaitStart();
        for (int request = 0; !window.hasClosed(System.nanoTime()); request++) {
            places.acquire();
            Operation operation = operations.apply(request);
            long created = System.nanoTime();
            factory.newThread(() -> {
                        Uninterrupted.run(() -> serve(operation));
                        results.record(window, created, System.nanoTime());
                        places.release();
                    })
                    .start();
        }
        places.acquire(atOnce);
        places.release(atOnce);
        return window;
    }

    private void serve(Operation operation) throws InterruptedException, IOException {
        for (int call = 0; call < CALLS; call++) {
            operation.call(call);
            Pace.work(call, rounds);
        }
    }
}
