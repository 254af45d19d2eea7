package io.github.fairsync.core.internal.sync;

import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.platform.OutOfLine;
import io.github.fairsync.core.internal.platform.Padding;
import io.github.fairsync.core.internal.waiting.SleepListener;
import io.github.fairsync.core.internal.waiting.WaitRecorder;
import io.github.fairsync.core.internal.waiting.Waiter;
import io.github.fairsync.core.internal.waiting.Waiters;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Makes requests wait in order until some state can serve them. A subclass supplies the state, its {@link Request}s, and
 * in {@link #serve} its rule for who is next. Each of its calls begins by making sure of its {@link Headroom}.
 *
 * <h2>The server</h2>
 *
 * <p>One thread at a time has the role of <em>server</em>, and only it touches the state that the role guards. The
 * doorway of a call is one attempt at the role, allowed only if nobody has arrived, and failing that, one swap that joins
 * the {@code arrivals}. Before it frees the role, a server makes a <em>pass</em>: it carries out the arrivals in order,
 * and before and after each, serves the waiting requests. So no request is overtaken after its doorway, and none needs
 * its own thread to get a core. This is flat combining, after Hendler, Incze, Shavit and Tzafrir. The one exception is
 * {@link #enter}, to which the role itself is handed.
 *
 * <p>Giving up is one more arrival. So the server decides every race between a grant and a time-out, and a subclass sees
 * none. Threads are woken, and futures {@linkplain Completions completed}, only after the role has been given up.
 *
 * <h2>Why no wake-up is lost</h2>
 *
 * <p>Whatever can make a request possible is followed by a pass that begins later:
 *
 * <ol>
 *   <li>A thread that arrives, or that changes state outside the role and sets {@code wanted}, then tries for the role.
 *       A server frees the role and then reads both. All these accesses are volatile, so one sees the other.
 *   <li>A server that sees more work tries for the role again. If it fails, the thread that has it will make a pass. So
 *       that its own call ends, after {@link #MOST_PASSES} it wakes the first arrival instead, if a thread waits for
 *       it. That thread tries for the role each time it wakes, until a pass has carried it out.
 * </ol>
 */
public abstract class Synchronizer extends Padding {
    private static final int MOST_PASSES = 2;
    private static final int ARRIVALS_PER_PASS = 64;

    private static final AtomicIntegerFieldUpdater<Synchronizer> TAKEN =
            AtomicIntegerFieldUpdater.newUpdater(Synchronizer.class, "taken");
    private static final OutOfLine.Path<Synchronizer, Boolean> LEAVE = (self, releases, unused) -> self.leave(releases);

    static {
        // Loads the classes of a wait while there is heap and stack for that.
        new Arrivals().add(new Arrival(null, false, Waiter.FOREVER));
        FutureRequest.rehearse();
        GuardedStep.rehearse();
    }

    private final Arrivals arrivals = new Arrivals();

    /** Whose rule says when a virtual thread that waits for the server gives up its carrier. */
    private final Waiters company;

    private volatile int taken;

    /** Whether some state outside the role has changed since the last pass began. */
    private volatile boolean wanted;

    // The rest is guarded by the role.
    private @Nullable Thread server;
    private @Nullable Request firstToWake;
    private @Nullable Request lastToWake;
    private @Nullable FutureRequest<?> futures;

    /** Makes a synchronizer whose role is free. */
    protected Synchronizer() {
        this(null);
    }

    /**
     * Makes one that a thread may wait for while it has the role of a sibling. Such a thread may need the carriers of those
     * who wait there.
     */
    protected Synchronizer(@Nullable Synchronizer sibling) {
        company = sibling == null ? arrivals : sibling.company;
    }

    /**
     * Carries out and {@linkplain #complete completes} every waiting request that the state can serve. The server calls
     * it at least once after each operation, before any caller learns of a result. It must not throw.
     */
    protected abstract void serve();

    /** What a thread dump and Flight Recorder show for a wait here. */
    protected Object blocker() {
        return this;
    }

    /** Whether callers expect never to park for their turn, so that a wait for the server must leave them an unpark. */
    protected boolean keepsUnparks() {
        return false;
    }

    /** Takes the role if it is free and nobody has arrived. It neither waits nor allocates. */
    public final boolean tryEnter() {
        return arrivals.isEmpty() && take();
    }

    /** Takes the role in order of arrival. It ignores interrupts and needs no heap. Others may wait for it to wake. */
    public final void enter(@Nullable SleepListener listener) {
        if (!tryEnter()) {
            arriveAndWait(null, false, listener);
            server = Thread.currentThread();
        }
    }

    /** Makes a pass and frees the role. It never waits. */
    public final void exit() {
        serve();
        if (firstToWake == null && futures == null && arrivals.isEmpty()) {
            server = null;
            taken = 0;
            if ((!wanted && arrivals.isEmpty()) || !take()) {
                return;
            }
        }
        OutOfLine.run(LEAVE, this, false, 0);
    }

    /** Follows a change to state that the role does not guard, and sees to it that a pass begins. It never waits. */
    public final void signal() {
        signal(false);
    }

    /** Signals in a call that gives permits back, and so completes the futures that it grants in its own thread. */
    public final void signalAfterRelease() {
        signal(true);
    }

    /**
     * Has a request carried out, and waits until it is complete or has given up. The wait for the server counts towards
     * the request's time limit, but is ended neither by that nor by an interrupt. An interrupt stays pending.
     *
     * @return false if it gave up, and so has had no effect
     */
    public final boolean call(Request request, @Nullable SleepListener listener) {
        return call(request, listener, listener);
    }

    /** Makes a call whose sleeps for the server and for the state are heard by different listeners. */
    public final boolean call(Request request, @Nullable SleepListener forServer, @Nullable SleepListener forState) {
        arriveAndWait(request, false, forServer);
        if (!await(request, forState)) {
            arriveAndWait(request, true, forServer);
        }
        request.finish();
        Throwable failure = request.failure;
        if (failure instanceof Error error) {
            throw error;
        }
        if (failure != null) {
            throw failure instanceof RuntimeException unchecked ? unchecked : new UndeclaredThrowableException(failure);
        }
        return request.isServed();
    }

    /** Has a request carried out, here or by the server. It neither waits nor fails. The request must not throw. */
    public final void post(Request request) {
        arrive(request);
        signal();
    }

    /** Posts a request that gives permits back, and so completes the futures that it grants in its own thread. */
    public final void postRelease(Request request) {
        arrive(request);
        signalAfterRelease();
    }

    /** Has a request carried out, and returns its future, which is complete if it was granted at once. It never waits. */
    public final <T extends @Nullable Object> CompletableFuture<T> submit(FutureRequest<T> request) {
        request.begin(this);
        post(request);
        return request.share();
    }

    /** Waits for a request that the current thread has posted, and returns false if its patience runs out first. */
    public final boolean await(Request request, @Nullable SleepListener listener) {
        if (request.isServed()) {
            return true;
        }
        Completions.handOver();
        Object key = request.key();
        Object recording = null;
        if (key != null) {
            request.markIdle(); // its own event would lack the key
            recording = WaitRecorder.begin();
        }
        while (!request.isServed() && request.spinOrPark(blocker(), listener)) {
            // A wake-up may be spurious.
        }
        WaitRecorder.end(recording, blocker(), key);
        return request.isServed();
    }

    /** Has a posted request withdrawn, unless it is completed first. It waits only if the heap is full. */
    public final void postWithdrawal(Request request) {
        try {
            arrive(new Arrival(request));
        } catch (OutOfMemoryError e) {
            carryOutWithoutHeap(request, true);
        }
        signal();
    }

    /** Whether every request that has arrived has been carried out, or has joined a queue. */
    public final boolean hasNoArrivals() {
        return arrivals.isEmpty();
    }

    /** Whether an arrival has outwaited its spin, so that the server has probably lost its core. It is a hint. */
    public final boolean isStalled() {
        Request first = arrivals.first();
        return first != null && first.isDrowsy();
    }

    /** Ends a request whose result has been written, and takes it out of its queue. Only the server may call it. */
    public final void complete(Request request) {
        if (request.ended) {
            return;
        }
        request.leaveQueue();
        request.ended = true;
        if (request instanceof FutureRequest<?> future) {
            futures = future.isLeftToItsCaller() ? futures : Completions.join(futures, future);
        } else {
            wakeLater(request);
        }
    }

    private void wakeLater(Request request) {
        if (lastToWake == null) {
            firstToWake = request;
        } else {
            lastToWake.following = request;
        }
        lastToWake = request;
    }

    private boolean take() {
        if (taken != 0 || !TAKEN.compareAndSet(this, 0, 1)) {
            return false;
        }
        server = Thread.currentThread();
        return true;
    }

    private void signal(boolean releases) {
        if (!take()) {
            wanted = true;
            if (!take()) {
                return;
            }
        }
        OutOfLine.run(LEAVE, this, releases, 0);
    }

    private void checkNotServer() {
        if (server == Thread.currentThread()) {
            throw new IllegalStateException("a key's equals method must not use the structure that is comparing it");
        }
    }

    private void arrive(Request request) {
        checkNotServer();
        arrivals.add(request);
    }

    /** Takes the role without a place among the arrivals, and overtakes none. With no request, it keeps the role. */
    private void carryOutWithoutHeap(@Nullable Request request, boolean withdraws) {
        checkNotServer();
        for (signal(); !tryEnter(); signal()) {
            Waiter.napForHeap(blocker());
        }
        serve();
        if (request != null) {
            carryOut(request, withdraws);
            exit();
        }
    }

    private void arriveAndWait(@Nullable Request request, boolean withdraws, @Nullable SleepListener listener) {
        Arrival arrival;
        try {
            arrival = new Arrival(request, withdraws, Waiter.FOREVER);
        } catch (OutOfMemoryError e) {
            carryOutWithoutHeap(request, withdraws);
            return;
        }
        if (isStalled()) {
            arrival.skipSpinning();
        }
        arrive(arrival);
        arrival.keepCarrier(company);
        while (!arrival.isServed()) {
            if (take()) {
                OutOfLine.run(LEAVE, this, false, 0);
            }
            if (!arrival.isServed()) {
                arrival.spinOrPark(blocker(), listener);
            }
        }
        if (keepsUnparks()) {
            arrival.finishUnnoticed();
        } else {
            arrival.finish();
        }
    }

    /** Makes passes until the role is free or another thread's, and tells the callers of what it has completed. */
    private boolean leave(boolean releases) {
        FutureRequest<?> granted = null;
        for (int passes = 1; ; passes++) {
            boolean frees = pass();
            Request toWake = firstToWake;
            firstToWake = null;
            lastToWake = null;
            server = null;
            if (frees) {
                granted = futures;
                futures = null;
            }
            for (Request request = toWake; request != null; request = request.following) {
                request.tryServe();
            }
            if (frees) {
                taken = 0;
            }
            wakeAll(toWake);
            if (!frees || !needsAnotherPass(passes) || !take()) {
                break;
            }
            futures = granted;
            granted = null;
        }
        Completions.deliver(granted, releases);
        return true;
    }

    /**
     * Returns false if it has met a call of {@link #enter}, which has the role as soon as it is marked served. An arrival
     * is read before the waiting requests are served, so that it is judged by all that happened before it.
     */
    private boolean pass() {
        if (wanted) {
            wanted = false;
        }
        for (int count = 0; ; count++) {
            Request first = arrivals.first();
            serve();
            if (first == null || count == ARRIVALS_PER_PASS) {
                return true;
            }
            Request request = first;
            boolean withdraws = false;
            if (first instanceof Arrival arrival) {
                request = arrival.request;
                withdraws = arrival.withdraws;
            }
            if (request != null) {
                carryOut(request, withdraws);
            }
            arrivals.removeFirst(first);
            if (first != request) {
                wakeLater(first);
            }
            if (request == null) {
                return false;
            }
        }
    }

    private void carryOut(Request request, boolean withdraws) {
        if (!withdraws) {
            try {
                if (request.run()) {
                    complete(request);
                }
            } catch (Throwable e) {
                request.failure = e;
                complete(request);
            }
        } else if (!request.ended) {
            request.ended = true;
            request.withdraw();
            request.leaveQueue();
        }
    }

    private boolean needsAnotherPass(int passes) {
        Request first = arrivals.first();
        if (first instanceof Arrival && passes >= MOST_PASSES && first.thread() != null) {
            return !first.wake();
        }
        return first != null || wanted;
    }

    private static void wakeAll(@Nullable Request first) {
        Request request = first;
        while (request != null) {
            Request following = request.following;
            request.following = null;
            if (request.thread() != Thread.currentThread()) {
                request.wake();
            }
            request = following;
        }
    }

    /** A thread's wait for the server, or a withdrawal. With no request, it asks for the role itself. */
    private static final class Arrival extends Request {
        final @Nullable Request request;
        final boolean withdraws;

        /** Makes a withdrawal that no thread waits for. */
        Arrival(Request request) {
            this.request = request;
            this.withdraws = true;
        }

        /** Makes one that the current thread waits for. */
        Arrival(@Nullable Request request, boolean withdraws, long nanos) {
            super(false, nanos);
            this.request = request;
            this.withdraws = withdraws;
        }

        @Override
        protected boolean run() {
            throw new AssertionError("an arrival only carries a request");
        }
    }
}
