package io.github.fairsync.collections.internal.lanes;

import io.github.fairsync.collections.KeyedListener;
import io.github.fairsync.collections.KeyedRejectionException.Reason;
import io.github.fairsync.collections.KeyedSemaphore.Permit;
import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.sync.FutureRequest;
import io.github.fairsync.core.internal.sync.Request;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * The state of a keyed semaphore. A job is one request for a permit, and then that permit. The rule for who is next is that
 * while a permit is free, the scheduler's next job gets it. Any thread may call the public methods.
 */
public final class PermitLanes extends JobLanes {
    private static final Group NEVER_CLOSED = new Group();
    private static final AtomicIntegerFieldUpdater<Hold> CLOSED =
            AtomicIntegerFieldUpdater.newUpdater(Hold.class, "closed");

    /** Who is told of what happens here. */
    public final Observers observers;

    private final int permits;

    /** Makes lanes whose permits are all free. */
    public PermitLanes(Rules rules, int permits, Collection<KeyedListener> listeners) {
        super(rules);
        this.permits = permits;
        observers = new Observers(this, listeners);
    }

    /** The permits that nobody holds. */
    public int available() {
        lock();
        int available = permits - scheduler.running();
        exit();
        return available;
    }

    /** Returns a permit if there is one within {@code nanos}. An interrupt ends the wait, and stays pending. */
    public @Nullable Permit acquire(Object key, long nanos) {
        Hold hold = newHold(key);
        if (call(new Acquisition(hold, nanos), null) && hold.refusal == null) {
            observers.started(hold);
            return hold;
        }
        if (hold.refusal != null) {
            observers.rejected(key, hold.refusal);
        } else if (!Thread.currentThread().isInterrupted()) {
            observers.expired(key, System.nanoTime() - hold.queuedAt);
        }
        return null;
    }

    /** Returns the future of a permit. It never waits. */
    public CompletableFuture<Permit> acquireAsync(Object key) {
        return submit(new FutureAcquisition(newHold(key)));
    }

    private Hold newHold(Object key) {
        Key described = rules.describe(Objects.requireNonNull(key, "the key must not be null"));
        Headroom.require();
        return new Hold(described);
    }

    /** Queues a request, and returns whether it is over: granted at once, or refused because it would not wait. */
    private boolean ask(Hold hold, Request request, boolean waits) {
        accept(hold.key, hold, null);
        grant();
        if (!hold.isQueued()) {
            return true;
        }
        if (waits) {
            hold.request = request;
        } else {
            hold.refusal = hold.lane.hasFreeSlot() ? Reason.POOL_FULL : Reason.LANE_FULL;
            discard(hold);
        }
        return !waits;
    }

    private void giveUp(Hold hold) {
        tick();
        hold.request = null;
        discard(hold);
    }

    private void grant() {
        while (scheduler.running() < permits && startNext() instanceof Hold hold) {
            if (hold.request != null) {
                complete(hold.request);
                hold.request = null;
            }
        }
    }

    @Override
    protected void serve() {
        grant();
    }

    private final class Hold extends Job implements Permit {
        /** Made beforehand, so that closing needs no heap. */
        private final Request release = new Request() {
            @Override
            protected boolean run() {
                tick();
                end(Hold.this, true);
                return true;
            }
        };

        private @Nullable Request request;
        private @Nullable Reason refusal;
        volatile int closed;

        Hold(Key key) {
            super(key, key, NEVER_CLOSED);
        }

        @Override
        public void close() {
            Headroom.requireToRelease();
            if (CLOSED.compareAndSet(this, 0, 1)) {
                observers.ended(this);
                postRelease(release);
            }
        }

        @Override
        public String toString() {
            return (closed == 0 ? "a permit of key " : "a closed permit of key ") + key.value();
        }
    }

    private final class Acquisition extends Request {
        private final Hold hold;
        private final boolean waits;

        Acquisition(Hold hold, long nanos) {
            super(true, nanos);
            this.hold = hold;
            waits = nanos > 0;
            letPoolCompensate();
        }

        @Override
        protected boolean run() {
            return ask(hold, this, waits);
        }

        @Override
        protected void withdraw() {
            giveUp(hold);
        }

        @Override
        protected @Nullable Object key() {
            return hold.key.value();
        }
    }

    private final class FutureAcquisition extends FutureRequest<Permit> {
        private final Hold hold;

        FutureAcquisition(Hold hold) {
            this.hold = hold;
        }

        @Override
        protected boolean run() {
            return ask(hold, this, true);
        }

        @Override
        protected void withdraw() {
            giveUp(hold);
        }

        @Override
        protected Permit result() {
            observers.started(hold);
            return hold;
        }

        @Override
        protected void giveBack() {
            hold.close();
        }

        @Override
        protected @Nullable Object key() {
            return hold.key.value();
        }
    }
}
