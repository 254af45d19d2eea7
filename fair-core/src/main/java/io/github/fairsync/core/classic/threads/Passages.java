package io.github.fairsync.core.classic.threads;

import io.github.fairsync.core.classic.model.GaveUp;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Waiting;

/** Takes real threads through a protocol: finds each a slot, and keeps its note there from entry to exit. */
final class Passages {
    private final Slots slots;
    private final Protocol protocol;
    private final Waiting forever;
    /** Only a slot's holder touches its note, and taking the slot orders one holder after the last. */
    private final long[] notes;

    Passages(Slots slots, Protocol protocol) {
        this.slots = slots;
        this.protocol = protocol;
        forever = Backoff.uninterruptible(protocol);
        notes = new long[slots.count()];
    }

    void enter() {
        int slot = slots.take();
        notes[slot] = protocol.enter(slot, forever);
    }

    /** Returns whether the caller is inside. An interrupt that ended the wait is left pending. */
    boolean tryEnter(long nanos) {
        Protocol.Abortable abortable = abortable();
        Waiting waiting = Backoff.timed(protocol, nanos);
        int slot = slots.take();
        try {
            notes[slot] = abortable.enter(slot, waiting);
            return true;
        } catch (GaveUp signal) {
            abortable.withdraw(slot);
            slots.release(slot);
            return false;
        }
    }

    /** Returns false, having done nothing, if the caller is not inside. */
    boolean exit() {
        int slot = slots.find();
        if (slot == Slots.NONE) {
            return false;
        }
        try {
            protocol.exit(slot, notes[slot]);
        } finally {
            slots.release(slot);
        }
        return true;
    }

    Protocol.Abortable abortable() {
        if (protocol instanceof Protocol.Abortable abortable) {
            return abortable;
        }
        throw cannotGiveUp();
    }

    UnsupportedOperationException cannotGiveUp() {
        return new UnsupportedOperationException("timed, interruptible and trial entry are not supported: in this"
                + " algorithm a thread that gave up its wait could block or starve the others");
    }

    @Override
    public String toString() {
        return protocol.getClass().getSimpleName() + " for " + slots.count() + " threads";
    }
}
