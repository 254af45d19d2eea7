package io.github.fairsync.collections.internal.lanes;

import org.jspecify.annotations.Nullable;

/**
 * The consumers that have found nothing, of which the latest is woken first. Every method needs the list's lock.
 *
 * <p>A consumer is not handed an element, but <em>called</em> to look again, and only one is called at a time. No wake-up
 * is lost, because every exit from the lock sees to it that if an idle consumer could take something, one has been called;
 * and that one enters and exits again, however its wait ends.
 */
final class IdleConsumers {
    private final Rotation rotation;

    /** Those that take from any lane. */
    private final Chain<Request> plain = new Chain<>();

    /** Those that make a claim, and so take only from a ready lane. */
    private final Chain<Request> claimants = new Chain<>();

    private @Nullable Request called;

    IdleConsumers(Rotation rotation) {
        this.rotation = rotation;
    }

    void add(Request request, boolean claims) {
        (claims ? claimants : plain).addLast(request);
    }

    /** For a consumer whose wait has ended, called or not. */
    void remove(Request request) {
        request.unlink();
        if (called == request) {
            called = null;
        }
    }

    /** The consumer that has to be called, if any. */
    @Nullable
    Request due() {
        if (called != null || rotation.size() == 0) {
            return null;
        }
        return plain.isEmpty() && rotation.hasReady() ? claimants.last : plain.last;
    }

    /** Calls the consumer that is due, and returns it to be signalled once the lock is free. */
    @Nullable
    Request call() {
        Request due = due();
        if (due != null) {
            due.unlink();
            called = due;
        }
        return due;
    }
}
