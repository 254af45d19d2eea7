package io.github.fairsync.core.internal.gate;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.sideline.Congestion;
import io.github.fairsync.core.internal.waiting.Line;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.Collection;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * The requests that could not take their {@link Permits} at once, served in order of arrival. Any thread may call the
 * methods that are not private.
 *
 * <h2>Two stages</h2>
 *
 * <p>A request joins {@code arrivals}, with one swap, and gets a verdict there: it is granted if there are enough
 * permits and nobody waits for them; if not, it is refused or moved to {@code waiters}. It cannot give up before its
 * verdict, so losing a race for plentiful permits never makes a call fail. It is in {@code waiters} before it leaves
 * {@code arrivals}, and {@link #isEmpty} reads them in the other order.
 *
 * <h2>The server</h2>
 *
 * <p>One thread at a time is the server, and carries out requests for their threads. Nobody waits to become the server:
 * a thread that finds one at work leaves word in {@code server}, and goes on.
 *
 * <p>No request is stranded, because every change that can make one possible is followed by a pass that starts after it.
 * A thread calls {@link #serve} after it joins, after it gives up, and after it raises the count and sees a waiter. The
 * server reads the count again after it adds a waiter, so one of the two sees the other. If word was left during a pass,
 * the server makes another. So that its own call ends, it stops after {@link #MOST_PASSES}, sets {@code unfinished} and
 * wakes the first of each stage, who looks at that flag whenever it wakes.
 *
 * <p>A waiter is granted or gives up by one compare-and-set of its status. If it gives up just as the server has taken
 * its permits from the count, the server puts them back.
 */
final class PermitLine {
    private static final int MOST_PASSES = 2;
    private static final int VERDICTS_PER_PASS = 64;

    // The values of server.
    private static final int NOBODY = 0;
    private static final int AT_WORK = 1;
    private static final int WANTED = 2;

    private static final AtomicIntegerFieldUpdater<PermitLine> SERVER =
            AtomicIntegerFieldUpdater.newUpdater(PermitLine.class, "server");

    private final Permits permits;
    private final Congestion congestion;
    private final Line arrivals = new Line();
    private final Line waiters = new Line();
    private final WakeUps wakeUps = new WakeUps();

    @SuppressWarnings("UnusedVariable") // read through SERVER
    private volatile int server;

    private volatile boolean unfinished;

    PermitLine(Permits permits, Fairness fairness) {
        this.permits = permits;
        this.congestion = new Congestion(fairness);
    }

    boolean isEmpty() {
        return arrivals.isEmpty() && waiters.isEmpty();
    }

    boolean hasWaiters() {
        return !waiters.isEmpty();
    }

    Collection<Thread> waitingThreads() {
        return waiters.threads();
    }

    void collided() {
        congestion.collided();
    }

    void afterCall() {
        congestion.afterCall(Waiter.FOREVER);
    }

    /** Returns how many permits were taken, or {@link Permits#REFUSED}. An interrupt stays pending. */
    long request(int wanted, boolean interruptible, long nanos) {
        Request waiter = nanos > 0 ? new Request(wanted, interruptible, nanos, null) : null;
        Request arrival = new Request(wanted, false, Waiter.FOREVER, waiter);
        arrivals.add(arrival);
        serve();
        await(arrivals, arrival);
        arrival.finishUnnoticed();
        congestion.collided();
        if (arrival.taken != Permits.REFUSED || waiter == null) {
            if (waiter != null) {
                waiter.finish(); // the line keeps its last arrival, which must not keep the thread
            }
            return arrival.taken;
        }
        boolean granted = await(waiters, waiter) || !waiters.cancel(waiter);
        if (!granted) {
            serve();
        }
        waiter.finish();
        return granted ? wanted : Permits.REFUSED;
    }

    /** Returns false if the caller's patience runs out before its request is answered. */
    private boolean await(Line stage, Request request) {
        while (!request.answered) {
            stage.isFirst(request);
            if (unfinished) {
                serve();
            }
            if (!request.answered && !request.pause(permits, congestion)) {
                return false;
            }
        }
        return true;
    }

    /** Sees to it that every request which has become possible is carried out. It neither waits nor allocates. */
    void serve() {
        if (unfinished) {
            unfinished = false;
        }
        for (int passes = 0; passes < MOST_PASSES; passes++) {
            if (SERVER.getAndSet(this, WANTED) != NOBODY) {
                return;
            }
            server = AT_WORK;
            boolean complete = pass();
            WakeUps.Entry answered = wakeUps.take();
            boolean wanted = SERVER.getAndSet(this, NOBODY) == WANTED;
            WakeUps.deliver(answered);
            if (complete && !wanted) {
                return;
            }
        }
        handOver();
    }

    private void handOver() {
        unfinished = true;
        arrivals.wakeFirst();
        waiters.wakeFirst();
    }

    /** Returns whether it left nothing to do. An arrival is read first, so that it is judged by what came before it. */
    private boolean pass() {
        for (int verdicts = 0; verdicts < VERDICTS_PER_PASS; verdicts++) {
            Request arrival = (Request) arrivals.first();
            boolean othersWait = grantWaiters();
            if (arrival == null) {
                return true;
            }
            judge(arrival, othersWait);
        }
        return false;
    }

    /** Grants the waiters in order, and returns whether it stopped at one that has to wait on. */
    private boolean grantWaiters() {
        for (Waiter first = waiters.first(); first != null; first = waiters.first()) {
            Request waiter = (Request) first;
            if (permits.take(waiter.wanted, false) == Permits.REFUSED) {
                return true;
            }
            if (waiter.tryServe()) {
                answer(waiters, waiter);
            } else {
                permits.putBack(waiter.wanted);
            }
        }
        return false;
    }

    private void judge(Request arrival, boolean othersWait) {
        arrival.taken = permits.take(arrival.wanted, othersWait);
        if (arrival.taken == Permits.REFUSED && arrival.waiter != null) {
            waiters.add(arrival.waiter);
        }
        answer(arrivals, arrival);
    }

    private void answer(Line stage, Request request) {
        stage.removeFirst(request);
        request.answered = true;
        wakeUps.add(request);
    }

    /** A request's place in one of the two stages. */
    private static final class Request extends WakeUps.Entry {
        final int wanted;

        /** An arrival's place among the waiters, should it come to that. Null if it would rather be refused. */
        final @Nullable Request waiter;

        /** An arrival's verdict, published by {@link #answered}. */
        long taken;

        volatile boolean answered;

        Request(int wanted, boolean interruptible, long nanos, @Nullable Request waiter) {
            super(interruptible, nanos);
            this.wanted = wanted;
            this.waiter = waiter;
        }
    }
}
