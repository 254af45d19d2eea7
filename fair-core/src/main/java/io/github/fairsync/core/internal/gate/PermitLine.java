package io.github.fairsync.core.internal.gate;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.platform.OutOfLine;
import io.github.fairsync.core.internal.waiting.Line;
import io.github.fairsync.core.internal.waiting.Policies;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.time.Duration;
import java.util.ArrayList;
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
 * permits and nobody waits for them; if not, it is refused or moved to {@code waiters}. A thread cannot time out
 * before its verdict, so losing a race for plentiful permits never makes a call fail. One with no time limit sleeps
 * through the move, and so does any under {@code helping()}, where a stalled server must not hold a call past its limit.
 * A request is in {@code waiters} before it leaves {@code arrivals}, and {@link #isEmpty} reads {@code arrivals} first.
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
 * wakes the first of each stage, who looks at that flag whenever it wakes. If one of those is a future, it
 * goes on until it has finished or another thread has become the server.
 *
 * <p>A waiter is granted or gives up by one compare-and-set of its fate. If it gives up just as the server has taken
 * its permits from the count, the server puts them back.
 *
 * <p>A thread completes the futures that it has granted only after its last pass. So a callback runs with nothing held,
 * and with no work on the line left to its thread. A thread whose own request is in line counts as {@code distracted}
 * meanwhile, and asks for one more pass once it does. While any is, neither a hand-over nor the {@link Relay} relies on a
 * thread that it wakes.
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
    private static final AtomicIntegerFieldUpdater<PermitLine> DISTRACTED =
            AtomicIntegerFieldUpdater.newUpdater(PermitLine.class, "distracted");
    private static final OutOfLine.Path<PermitLine, Request> AWAIT = (line, request, unused) -> line.await(request);
    private static final OutOfLine.Path<PermitLine, PermitLine> SERVE = (line, same, unused) -> {
        Deliveries.deliver(line.makePasses());
        return true;
    };
    private static final OutOfLine.Path<PermitLine, Request> SERVE_FROM = (line, own, unused) -> {
        line.serveFrom(own);
        return true;
    };

    private final Permits permits;
    private final boolean helping;
    private final Congestion congestion;
    private final Line arrivals = new Line();
    private final Waiters waiters = new Waiters();
    private final WakeUps wakeUps = new WakeUps();
    final Relay relay = new Relay();

    /** The futures granted in this pass. It belongs to the server. */
    private @Nullable PermitFuture granted;

    @SuppressWarnings("UnusedVariable") // read through SERVER
    private volatile int server;

    private volatile boolean unfinished;

    /** How many threads run callbacks while their own requests are in line. */
    private volatile int distracted;

    PermitLine(Permits permits, Fairness fairness) {
        this.permits = permits;
        this.helping = Policies.isHelping(fairness);
        this.congestion = new Congestion(helping ? Fairness.strict().withMaxPause(Duration.ZERO) : fairness);
    }

    boolean isEmpty() {
        return arrivals.isEmpty() && !hasWaiters();
    }

    boolean hasWaiters() {
        return waiters.first() != null;
    }

    int waiting() {
        return waiters.all().size();
    }

    Collection<Thread> waitingThreads() {
        Collection<Thread> threads = new ArrayList<>();
        for (Request waiter : waiters.all()) {
            Thread thread = waiter.thread();
            if (thread != null) {
                threads.add(thread);
            }
        }
        return threads;
    }

    /** A callback does not pause, because the futures that its thread has yet to complete hold permits. */
    void afterCall() {
        if (congestion.isCongested() && !Deliveries.areUnderWay()) {
            congestion.afterCall(Waiter.FOREVER);
        }
    }

    /** Returns how many permits were taken, or {@link Permits#REFUSED}. An interrupt stays pending. */
    long request(int wanted, boolean interruptible, long nanos) {
        Request waiter = nanos > 0 ? new Request(wanted, interruptible, nanos) : null;
        Request arrival = waiter != null && (nanos == Waiter.FOREVER || helping) ? waiter : new Request(wanted, waiter);
        arrivals.add(arrival);
        OutOfLine.run(SERVE_FROM, this, arrival, 0);
        arrivals.isFirst(arrival); // for its effect: behind a sleeper, it does not spin
        if (arrival != waiter) {
            OutOfLine.run(AWAIT, this, arrival, 0);
            arrival.finishUnnoticed();
            if (waiter == null) {
                return arrival.taken;
            }
            if (arrival.taken != Permits.REFUSED) {
                waiter.finish(); // the line keeps its last arrival, which must not keep the thread
                return wanted;
            }
        }
        return awaitPermits(arrival, waiter) ? wanted : Permits.REFUSED;
    }

    private boolean awaitPermits(Request arrival, Request waiter) {
        Request first = waiters.first();
        if (first != null) {
            if (first != waiter && first.isDrowsy()) {
                waiter.skipSpinning(); // the one ahead must be woken first, which takes longer than any spin
            }
        }
        boolean taken = OutOfLine.run(AWAIT, this, waiter, 0) || !giveUp(waiter);
        if (arrival.taken == Permits.REFUSED) {
            waiter.finish();
        } else {
            waiter.finishUnnoticed(); // it never lacked permits
        }
        if (taken && relay.arrive(waiter)) {
            serve();
        }
        return taken;
    }

    /** Returns false if the caller's patience runs out before its request is answered. */
    private boolean await(Request request) {
        while (!request.answered) {
            if (unfinished) {
                serveFrom(request);
            }
            if (!request.answered && !request.pause(permits, congestion)) {
                return false;
            }
        }
        return true;
    }

    /** Joins the line, and returns without waiting for a verdict. */
    PermitFuture requestAsync(int wanted) {
        PermitFuture future = new PermitFuture(this, wanted);
        arrivals.add(future.newRequest());
        serve();
        return future;
    }

    /** Takes a request out of the line, unless it has been granted. It cannot fail, given {@link Headroom}. */
    boolean giveUp(Request request) {
        if (!waiters.giveUp(request)) {
            return false;
        }
        serve();
        return true;
    }

    /** Takes back what was granted to a future that had been completed in another way. */
    void giveBack(int wanted) {
        permits.putBack(wanted);
        serve();
    }

    /** Sees to it that every request which has become possible is carried out. It never waits, but may run callbacks. */
    void serve() {
        OutOfLine.run(SERVE, this, this, 0);
    }

    /** Serves, for a thread whose own request is in line. */
    private void serveFrom(Request own) {
        PermitFuture futures = makePasses();
        if (futures == null && !Deliveries.areUnderWay()) {
            return;
        }
        DISTRACTED.getAndAdd(this, 1);
        try {
            Deliveries.deliver(Deliveries.join(futures, makePasses()));
            if (own.waiter != null) {
                Deliveries.flush();
            }
        } finally {
            DISTRACTED.getAndAdd(this, -1);
        }
    }

    /** Returns the futures that it has granted. */
    private @Nullable PermitFuture makePasses() {
        if (unfinished) {
            unfinished = false;
        }
        PermitFuture futures = null;
        for (int passes = 1; SERVER.getAndSet(this, WANTED) == NOBODY; passes++) {
            server = AT_WORK;
            boolean complete = pass();
            relay.passOn(wakeUps, distracted > 0);
            WakeUps.Entry answered = wakeUps.take();
            futures = Deliveries.join(futures, granted);
            granted = null;
            boolean wanted = SERVER.getAndSet(this, NOBODY) == WANTED;
            WakeUps.deliver(answered);
            if ((complete && !wanted) || (passes >= MOST_PASSES && handOver())) {
                break;
            }
        }
        return futures;
    }

    /** Returns false unless a thread is sure to take over. */
    boolean handOver() {
        unfinished = true;
        Request arrival = (Request) arrivals.first();
        Request waiter = waiters.first();
        if (arrival == null && waiter == null) {
            return !relay.holdsBack(); // the word may be from the last thread under way, and nobody else wakes the rest
        }
        return distracted == 0 && canTakeOver(arrival) && canTakeOver(waiter);
    }

    private static boolean canTakeOver(@Nullable Request first) {
        if (first == null) {
            return true;
        }
        first.wake();
        return !first.isOfFuture() && !first.hasGivenUp();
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
        waiters.sweep();
        for (Request waiter = waiters.first(); waiter != null; waiter = waiters.first()) {
            if (permits.take(waiter.wanted, false) == Permits.REFUSED) {
                return true;
            }
            waiters.remove(waiter);
            grant(waiter);
        }
        return false;
    }

    private void judge(Request arrival, boolean othersWait) {
        arrival.taken = arrival.hasGivenUp() ? Permits.REFUSED : permits.take(arrival.wanted, othersWait);
        if (arrival.taken == Permits.REFUSED && arrival.waiter != null) {
            waiters.add(arrival.waiter);
        }
        arrivals.removeFirst(arrival);
        if (arrival.waiter != arrival) {
            arrival.answered = true;
            wakeUps.add(arrival);
        } else if (arrival.taken != Permits.REFUSED) {
            grant(arrival);
        }
    }

    /** Hands over the permits that have been taken for a request, or puts them back if it has given up. */
    private void grant(Request request) {
        if (!request.tryGrant()) {
            permits.putBack(request.wanted);
        } else if (request.isOfFuture()) {
            granted = Deliveries.join(granted, request.future);
            request.future = null;
        } else {
            request.answered = true;
            relay.add(request);
        }
    }
}
