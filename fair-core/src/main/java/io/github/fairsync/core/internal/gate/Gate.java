package io.github.fairsync.core.internal.gate;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.lock.Mutex;
import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.sideline.Congestion;
import io.github.fairsync.core.internal.waiting.Line;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * Fair access to something that may run out: permits, elements, or room for elements.
 *
 * <p>A request takes the mutex, whose doorway and bound are the gate's. It is granted at once if nobody waits and there
 * is enough; otherwise it joins the line of requests, where nothing overtakes it. Whoever holds the mutex carries out
 * the waiting requests, oldest first, before releasing it. So a request takes effect without its thread running, and
 * nobody waits for a sleeper to wake. A request is served or cancelled only under the mutex, so one that times out has
 * either been granted whole or not at all.
 *
 * <p>The two gates of a queue are each other's <em>supplier</em>. No request is stranded: it joins the line and then
 * looks at the supply once more, while the other side adds to the supply and then looks at the line.
 *
 * @param <A> what a request asks for
 * @param <R> what it gets
 */
public abstract class Gate<A, R> {
    /** The time limit, in nanoseconds, of a request that has none. */
    public static final long FOREVER = Waiter.FOREVER;

    static {
        new Request<>(Gate.class, false, FOREVER).finish(); // loads the class while there is heap and stack for that
    }

    private final Mutex mutex;
    private final Congestion congestion;
    private final Line requests = new PaddedLine();

    /** The gate that this one supplies. Its line is held here too, so that a look at it does not touch its mutex. */
    private Gate<?, ?> supplied = this;

    private @Nullable Line suppliedRequests;

    /** Served requests whose threads are woken once the mutex is free, oldest first. Guarded by the mutex. */
    private @Nullable Request<A, R> firstServed;

    private @Nullable Request<A, R> lastServed;

    /** Who holds the mutex. Exact for the thread that asks about itself, since no other writes that thread here. */
    private @Nullable Thread holder;

    /** Makes a gate where nobody waits. */
    protected Gate(Fairness fairness, Congestion congestion) {
        this.mutex = new Mutex(fairness, congestion);
        this.congestion = congestion;
    }

    /** Carries out a request, or returns null if there is not enough. Runs under the mutex, and must not throw. */
    protected abstract @Nullable R grant(A argument);

    /** Makes this gate and another each other's supplier. Call it before either is shared. */
    public final void pairWith(Gate<?, ?> other) {
        supplied = other;
        suppliedRequests = other.requests;
        other.supplied = this;
        other.suppliedRequests = requests;
    }

    /** Makes a request and ignores interrupts. Returns null if it was not granted within {@code nanos}. */
    public final @Nullable R request(A argument, long nanos) {
        return request(argument, false, nanos);
    }

    /** Makes a request. Returns null if it was not granted within {@code nanos}. */
    public final @Nullable R requestInterruptibly(A argument, long nanos) throws InterruptedException {
        Waiter.checkInterrupt();
        R result = request(argument, true, nanos);
        if (result == null) {
            Waiter.checkInterrupt();
        }
        return result;
    }

    private @Nullable R request(A argument, boolean interruptible, long nanos) {
        Headroom.require();
        if (!enter(interruptible)) {
            return null;
        }
        serve();
        R result;
        Request<A, R> request = null;
        try {
            result = hasRequests() ? null : grant(argument);
            if (result == null && nanos > 0) {
                request = new Request<>(argument, interruptible, nanos);
                requests.add(request);
            }
        } finally {
            exit();
            supply();
        }
        return request == null ? result : await(request);
    }

    private @Nullable R await(Request<A, R> request) {
        if (!requests.awaitService(request, this, congestion)) {
            enter();
            requests.cancel(request); // fails if it was served in the meantime
            exit();
            supply();
        }
        request.finish();
        R result = request.result;
        request.argument = null; // the line keeps the request as its head
        request.result = null;
        return result;
    }

    /**
     * Takes the mutex, and serves the requests that can be served.
     *
     * @throws IllegalStateException if the caller holds it already
     */
    public final void enter() {
        enter(false);
        serve();
    }

    /** Takes the mutex, for a caller that is about to take back supply which waiting requests must not get. */
    public final void enterWithoutServing() {
        enter(false);
    }

    private boolean enter(boolean interruptible) {
        if (holder == Thread.currentThread()) {
            throw new IllegalStateException("a queue was used from inside one of its own calls");
        }
        if (!mutex.acquire(interruptible, FOREVER)) {
            return false;
        }
        holder = Thread.currentThread();
        return true;
    }

    /** Serves the requests that can be served, frees the mutex and wakes them. Returns whether there were any. */
    public final boolean exit() {
        serve();
        return exitWithoutServing();
    }

    /** Frees the mutex, for a caller that may yet take back the supply it made. It must see to the requests later. */
    public final boolean exitWithoutServing() {
        Request<A, R> served = firstServed;
        holder = null;
        if (served == null) {
            mutex.release();
            return false;
        }
        firstServed = null;
        lastServed = null;
        mutex.release();
        while (served != null) {
            Request<A, R> following = served.nextServed;
            served.nextServed = null;
            served.wake();
            served = following;
        }
        return true;
    }

    /** Serves what this gate's grants have made possible at the other gate, and so on back and forth. */
    public final void supply() {
        for (Gate<?, ?> from = this; from.suppliedRequests != null && !from.suppliedRequests.isEmpty(); ) {
            from = from.supplied;
            from.enter();
            if (!from.exit()) {
                return;
            }
        }
    }

    /** Ends a call, and may pause for at most {@code nanos}. The caller does not hold the mutex. */
    public final void afterCall(long nanos) {
        congestion.afterCall(nanos);
    }

    /** Whether any request waits. */
    public final boolean hasRequests() {
        return !requests.isEmpty();
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // the line holds only requests, and a waiting one has its argument
    private void serve() {
        for (Waiter first = requests.first(); first != null; first = requests.first()) {
            Request<A, R> request = (Request<A, R>) first;
            R result = grant(request.argument);
            if (result == null) {
                return;
            }
            request.result = result;
            requests.removeFirst(request);
            request.tryServe();
            if (lastServed == null) {
                firstServed = request;
            } else {
                lastServed.nextServed = request;
            }
            lastServed = request;
        }
    }

    /** An estimate of the threads whose requests wait, first to last. */
    public final Collection<Thread> waitingThreads() {
        return requests.threads();
    }

    /** The other side reads this line in every operation, so it must not share a cache line with what follows it. */
    @SuppressWarnings({"unused", "MultiVariableDeclaration"})
    private static final class PaddedLine extends Line {
        private long p1, p2, p3, p4, p5, p6, p7;
    }

    /** The result is published by the write of the status. */
    private static final class Request<A, R> extends Waiter {
        @Nullable
        A argument;

        @Nullable
        R result;

        @Nullable
        Request<A, R> nextServed;

        Request(A argument, boolean interruptible, long nanos) {
            super(interruptible, nanos);
            this.argument = argument;
            skipSpinning(); // a request served while it spins leaves the supply at zero, where every call needs both
            // gates
        }
    }
}
