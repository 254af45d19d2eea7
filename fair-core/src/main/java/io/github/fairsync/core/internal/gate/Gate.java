package io.github.fairsync.core.internal.gate;

import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;

import io.github.fairsync.core.internal.lock.Mutex;
import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.platform.OutOfLine;
import io.github.fairsync.core.internal.waiting.Line;
import io.github.fairsync.core.internal.waiting.SleepListener;
import io.github.fairsync.core.internal.waiting.Waiter;
import org.jspecify.annotations.Nullable;

/**
 * Fair access to one end of a queue: to its elements, or to its room.
 *
 * <p>A request takes the mutex, whose doorway and bound are the gate's. It is granted at once if nobody waits and there
 * is enough; otherwise it joins the line of requests, where nothing overtakes it. Whoever holds the mutex carries out
 * the waiting requests, oldest first, before releasing it. So a request takes effect without its thread running. A
 * request is added, served or cancelled only under the mutex, so one that times out has either been granted whole or not
 * at all.
 *
 * <p>The two gates of a queue supply each other. No request is stranded: it joins the line and then looks at the supply
 * once more, while the other side adds to the supply and then looks at the line, in {@link #supply}. What that serves
 * may in turn supply the first gate. The threads that it served see to that when they wake, so no call serves more than
 * one round of each side.
 *
 * <p>Any thread may call any method, except that {@link #exit} belongs to the one that entered. The mutex is not
 * reentrant, so no code of the user's may run under it. A thread that needs both gates takes them in a fixed order.
 *
 * @param <A> what a request brings
 * @param <R> what it gets
 */
public abstract class Gate<A, R> {
    private static final OutOfLine.Path<Gate<?, ?>, Request<?, ?>> AWAIT =
            (gate, request, unused) -> gate.await(request);
    private static final OutOfLine.Path<Gate<?, ?>, Gate<?, ?>> SUPPLY = (gate, partner, unused) -> {
        partner.enter();
        partner.exit();
        return true;
    };

    static {
        // Loads the classes of a wait while there is heap and stack for that.
        new Requests().wakeUps.add(new Request<>(null, FOREVER));
        WakeUps.deliver(null);
    }

    private final Mutex mutex;
    private final SleepListener listener;
    private Gate<?, ?> partner = this;

    /** Null until a request has had to wait, and then never changed. Guarded by the mutex. */
    private @Nullable Requests requests;

    /** The partner's requests. They are held here too, so that a look at them touches nothing else of that side. */
    private volatile @Nullable Line partnerRequests;

    /**
     * Makes a gate where nobody waits.
     *
     * @param mutex a free mutex, for this gate alone
     * @param listener who hears of the sleeps of waiting requests
     */
    protected Gate(Mutex mutex, SleepListener listener) {
        this.mutex = mutex;
        this.listener = listener;
    }

    /** Carries out a request, or returns null if there is not enough. Runs under the mutex, and must not throw. */
    protected abstract @Nullable R grant(@Nullable A argument);

    /** Makes this gate and another supply each other. Call it before either is shared. */
    public final void pairWith(Gate<?, ?> other) {
        partner = other;
        other.partner = this;
    }

    /** Makes a whole call that waits for no supply and ignores interrupts. Returns null if it was not granted. */
    public final @Nullable R request(@Nullable A argument) {
        Headroom.require();
        enter();
        R result = hasRequests() ? null : grant(argument);
        exit();
        supply();
        afterCall(FOREVER);
        return result;
    }

    /**
     * Makes a whole call, and returns null if it was not granted within {@code nanos}. The wait for the mutex counts
     * towards the limit, but is not ended by it: only a lack of supply makes a call fail.
     */
    public final @Nullable R request(@Nullable A argument, long nanos) throws InterruptedException {
        Waiter.checkInterrupt();
        Headroom.require();
        long start = nanos > 0 && nanos != FOREVER ? System.nanoTime() : 0;
        R result = mutex.acquire(true, FOREVER) ? grantOrAwait(argument, start, nanos) : null;
        if (result == null) {
            Waiter.checkInterrupt();
        }
        afterCall(nanosLeft(start, nanos));
        return result;
    }

    private static long nanosLeft(long start, long nanos) {
        return Math.max(0, nanos <= 0 || nanos == FOREVER ? nanos : nanos - (System.nanoTime() - start));
    }

    /** Starts with the mutex, and ends without it. */
    private @Nullable R grantOrAwait(@Nullable A argument, long start, long nanos) {
        Request<A, R> request;
        try {
            serve();
            R result = hasRequests() ? null : grant(argument);
            if (result != null || nanos <= 0) {
                return result;
            }
            Requests line = requests();
            request = new Request<>(argument, nanosLeft(start, nanos));
            line.add(request);
        } finally {
            exit();
            supply();
        }
        OutOfLine.run(AWAIT, this, request, 0);
        return request.takeResult();
    }

    /** Returns whether the request was served. */
    private boolean await(Request<?, ?> request) {
        Requests line = requests();
        if (!line.awaitService(request, this, listener)) {
            enter();
            line.cancel(request); // fails if it was served in the meantime
            exit();
        }
        request.finish();
        supply();
        return request.isServed();
    }

    private Requests requests() {
        if (requests == null) {
            requests = new Requests();
            partner.partnerRequests = requests;
        }
        return requests;
    }

    private boolean hasRequests() {
        return requests != null && !requests.isEmpty();
    }

    /** Takes the mutex, and serves the requests that can be served. It cannot fail, given {@link Headroom}. */
    public final void enter() {
        mutex.acquire(false, FOREVER);
        serve();
    }

    /** Serves the requests that can be served, frees the mutex and wakes them. The caller owes a {@link #supply}. */
    public final void exit() {
        serve();
        WakeUps.Entry served = requests == null ? null : requests.wakeUps.take();
        mutex.release();
        WakeUps.deliver(served);
    }

    /** Serves what this side has made possible at the other gate. The caller holds neither. */
    public final void supply() {
        Line waiting = partnerRequests;
        if (waiting != null && !waiting.isEmpty()) {
            OutOfLine.run(SUPPLY, this, partner, 0);
        }
    }

    /** Ends a call, and may pause for at most {@code nanos}. The caller holds neither gate. */
    public final void afterCall(long nanos) {
        mutex.stepAside(nanos);
    }

    @SuppressWarnings("unchecked") // the line holds only this gate's requests
    private void serve() {
        Requests line = requests;
        if (line == null) {
            return;
        }
        for (Waiter first = line.first(); first != null; first = line.first()) {
            Request<A, R> request = (Request<A, R>) first;
            request.result = grant(request.argument);
            if (request.result == null) {
                return;
            }
            line.removeFirst(request);
            request.tryServe();
            line.wakeUps.add(request);
        }
    }

    /** The other side reads this line in every operation, so it must not share a cache line with what follows it. */
    @SuppressWarnings({"unused", "MultiVariableDeclaration"})
    private static final class Requests extends Line {
        final WakeUps wakeUps = new WakeUps();
        private long p1, p2, p3, p4, p5, p6, p7;
    }

    /** The result is published by the write of the status. */
    private static final class Request<A, R> extends WakeUps.Entry {
        @Nullable
        A argument;

        @Nullable
        R result;

        Request(@Nullable A argument, long nanos) {
            super(true, nanos);
            this.argument = argument;
            letPoolCompensate();
            // A request served while it spins leaves the supply at zero, where every call needs both gates.
            skipSpinning();
        }

        /** Lets go of the element, since the line keeps its last request as its head. */
        @Nullable
        R takeResult() {
            R taken = result;
            argument = null;
            result = null;
            return taken;
        }
    }
}
