package io.github.fairsync.collections;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Keeps what it hears, as text, and the times of the latest end. */
final class RecordingListener implements KeyedListener {
    final Queue<String> heard = new ConcurrentLinkedQueue<>();
    volatile long waited;
    volatile long ran;

    @Override
    public void started(Object key, long waitedNanos) {
        heard.add("started " + key);
    }

    @Override
    public void ended(Object key, long waitedNanos, long ranNanos) {
        waited = waitedNanos;
        ran = ranNanos;
        heard.add("ended " + key);
    }

    @Override
    public void rejected(Object key, KeyedRejectionException.Reason reason) {
        heard.add("rejected " + key + " " + reason);
    }

    @Override
    public void expired(Object key, long waitedNanos) {
        waited = waitedNanos;
        heard.add("expired " + key);
    }
}
