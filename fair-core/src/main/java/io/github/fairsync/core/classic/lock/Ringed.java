package io.github.fairsync.core.classic.lock;

import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Waiting;

/**
 * Theorem 5.1 of Taubenfeld, <cite>Fair Synchronization</cite>: a deadlock-free lock inside a ring is a fair lock. The
 * note is the ring's, so the lock must need none.
 */
public final class Ringed implements Protocol {
    private final Protocol ring;
    private final Protocol lock;

    public Ringed(Protocol ring, Protocol lock) {
        this.ring = ring;
        this.lock = lock;
    }

    @Override
    public long enter(int me, Waiting waiting) {
        long note = ring.enter(me, waiting);
        lock.enter(me, waiting);
        return note;
    }

    @Override
    public void exit(int me, long note) {
        lock.exit(me, NO_NOTE);
        ring.exit(me, note);
    }
}
