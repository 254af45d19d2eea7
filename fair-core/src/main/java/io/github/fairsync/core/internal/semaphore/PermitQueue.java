package io.github.fairsync.core.internal.semaphore;

import static io.github.fairsync.core.internal.semaphore.Permits.REFUSED;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.sync.Completions;
import io.github.fairsync.core.internal.sync.FutureRequest;
import io.github.fairsync.core.internal.sync.Request;
import io.github.fairsync.core.internal.sync.RequestQueue;
import io.github.fairsync.core.internal.sync.Synchronizer;
import io.github.fairsync.core.internal.waiting.Policies;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The requests that could not take their {@link Permits} at once. The oldest is next, whatever its size. Any thread may
 * call the methods that are not private.
 *
 * <p>The role guards only the queue, and not the count. A release raises the count and then looks for waiters, while the
 * server adds a waiter and then looks at the count, so one of the two sees the other.
 */
final class PermitQueue extends Synchronizer {
    private final Permits permits;
    private final boolean helping;
    private final Congestion congestion;
    private final RequestQueue<Request> waiters = new RequestQueue<>();

    /** If it has, a permit may be with a future that the common pool must complete, so that pool must not run dry. */
    private volatile boolean hasHadFutures;

    PermitQueue(Permits permits, Fairness fairness) {
        this.permits = permits;
        this.helping = Policies.isHelping(fairness);
        this.congestion = new Congestion(helping ? Fairness.strict().withMaxPause(Duration.ZERO) : fairness);
    }

    /** A request joins the waiters before it leaves the arrivals, so those are read first. */
    boolean isEmpty() {
        return hasNoArrivals() && waiters.isEmpty();
    }

    int waiting() {
        return waiters.size();
    }

    Collection<Thread> waitingThreads() {
        Collection<Thread> threads = new ArrayList<>();
        Headroom.require();
        enter(null);
        try {
            for (Request waiter = waiters.first(); waiter != null; waiter = waiters.behind(waiter)) {
                Thread thread = waiter.thread();
                if (thread != null) {
                    threads.add(thread);
                }
            }
        } finally {
            exit();
        }
        return threads;
    }

    /** Returns how many permits were taken, or {@link Permits#REFUSED}. An interrupt stays pending. */
    long request(int wanted, boolean interruptible, long nanos) {
        OfThread request = new OfThread(wanted, interruptible, nanos);
        if (!helping) {
            return call(request, congestion) ? request.taken : REFUSED;
        }
        post(request); // a stalled server must not hold the call past its limit
        boolean gaveUp = !await(request, null) && request.tryCancel();
        if (gaveUp) {
            postWithdrawal(request);
        }
        request.finish();
        return gaveUp ? REFUSED : wanted;
    }

    CompletableFuture<@Nullable Void> requestAsync(int wanted) {
        if (!hasHadFutures) {
            hasHadFutures = true;
        }
        return submit(new OfFuture(wanted));
    }

    /** Serves the waiters. Then the caller holds nothing, and may pause. */
    void afterRelease() {
        if (!waiters.isEmpty()) {
            signalAfterRelease();
        }
        if (congestion.isCongested() && !Completions.areUnderWay()) {
            congestion.afterCall(Waiter.FOREVER);
        }
    }

    @Override
    protected void serve() {
        for (Request first = waiters.first(); first != null; first = waiters.first()) {
            int wanted = first instanceof OfFuture future ? future.wanted : ((OfThread) first).wanted;
            if (permits.take(wanted, false) == REFUSED) {
                return;
            }
            if (helping && !first.tryServe()) {
                permits.putBack(wanted); // its thread has left without waiting for the withdrawal
            }
            complete(first);
        }
    }

    @Override
    protected Object blocker() {
        return permits;
    }

    @Override
    protected boolean keepsUnparks() {
        return true;
    }

    private final class OfThread extends Request {
        final int wanted;
        private final boolean waits;
        long taken;

        OfThread(int wanted, boolean interruptible, long nanos) {
            super(interruptible, nanos > 0 ? nanos : FOREVER);
            this.wanted = wanted;
            this.waits = nanos > 0;
            if (hasHadFutures) {
                letPoolCompensate();
            }
        }

        @Override
        protected boolean run() {
            taken = helping ? REFUSED : permits.take(wanted, !waiters.isEmpty());
            if (taken != REFUSED || !waits) {
                return true;
            }
            Request last = waiters.last();
            if (last != null && last.isDrowsy()) {
                skipSpinning(); // the one ahead must be woken first, which takes longer than any spin
            }
            taken = wanted;
            waiters.add(this);
            return false;
        }
    }

    private final class OfFuture extends FutureRequest<@Nullable Void> {
        final int wanted;

        OfFuture(int wanted) {
            this.wanted = wanted;
        }

        @Override
        protected boolean run() {
            if (waiters.isEmpty() && permits.take(wanted, false) != REFUSED) {
                return true;
            }
            waiters.add(this);
            return false;
        }

        @Override
        protected @Nullable Void result() {
            return null;
        }

        @Override
        protected void giveBack() {
            permits.putBack(wanted);
            signalAfterRelease();
        }
    }
}
