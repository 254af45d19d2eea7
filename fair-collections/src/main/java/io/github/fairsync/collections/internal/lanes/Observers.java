package io.github.fairsync.collections.internal.lanes;

import io.github.fairsync.collections.KeyedListener;
import io.github.fairsync.collections.KeyedObservable;
import io.github.fairsync.collections.KeyedRejectionException.Reason;
import io.github.fairsync.collections.KeyedStats;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** The listeners and the statistics of some lanes. Any thread may call any method, outside the critical section. */
public final class Observers implements KeyedObservable {
    private final JobLanes lanes;
    private final List<KeyedListener> listeners;
    private final LongAdder rejected = new LongAdder();
    private final LongAdder expired = new LongAdder();

    /** Starts with some listeners. */
    public Observers(JobLanes lanes, Collection<KeyedListener> listeners) {
        this.lanes = lanes;
        this.listeners = new CopyOnWriteArrayList<>(listeners);
    }

    @Override
    public KeyedStats stats() {
        return lanes.stats(rejected.sum(), expired.sum());
    }

    @Override
    public void addListener(KeyedListener listener) {
        listeners.add(Objects.requireNonNull(listener, "listener"));
    }

    @Override
    public void removeListener(KeyedListener listener) {
        listeners.remove(listener);
    }

    /** Tells of a start. Like the three methods below, it never throws. */
    public void started(Job job) {
        if (!listeners.isEmpty()) {
            tell(Event.STARTED, job.key.value(), job.waited(), 0, Reason.EXPIRED);
        }
    }

    /** Tells of an end. */
    public void ended(Job job) {
        if (!listeners.isEmpty()) {
            tell(Event.ENDED, job.key.value(), job.waited(), job.ranSoFar(), Reason.EXPIRED);
        }
    }

    /** Counts a rejection, and tells of it. */
    public void rejected(@Nullable Object key, Reason reason) {
        tell(Event.REJECTED, key, 0, 0, reason);
    }

    /** Counts an expiry, and tells of it. */
    public void expired(@Nullable Object key, long waited) {
        tell(Event.EXPIRED, key, waited, 0, Reason.EXPIRED);
    }

    private void tell(Event event, @Nullable Object key, long waited, long ran, Reason reason) {
        try {
            if (event == Event.REJECTED || event == Event.EXPIRED) {
                (event == Event.REJECTED ? rejected : expired).increment();
            }
            for (KeyedListener listener : listeners) {
                try {
                    switch (event) {
                        case STARTED -> listener.started(key, waited);
                        case ENDED -> listener.ended(key, waited, ran);
                        case REJECTED -> listener.rejected(key, reason);
                        case EXPIRED -> listener.expired(key, waited);
                    }
                } catch (Throwable e) {
                    System.getLogger(KeyedListener.class.getName())
                            .log(System.Logger.Level.WARNING, "A listener has thrown an exception", e);
                }
            }
        } catch (RuntimeException | Error e) {
            // There is no heap or stack for the listeners or the log. The task must go on all the same.
        }
    }

    private enum Event {
        STARTED,
        ENDED,
        REJECTED,
        EXPIRED
    }
}
