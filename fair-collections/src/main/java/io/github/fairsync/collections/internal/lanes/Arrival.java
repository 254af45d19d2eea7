package io.github.fairsync.collections.internal.lanes;

import io.github.fairsync.core.internal.waiting.Waiter;
import org.jspecify.annotations.Nullable;

/**
 * An insertion that found the lock taken, and that the lock's holder carries out. The holder writes the outcome and then
 * marks it served; from then on it belongs to its own thread, apart from {@code nextServed}.
 */
final class Arrival extends Waiter {
    @Nullable
    Key key;

    @Nullable
    Node node;

    /** What is to wait for room, if there is none and the producer is willing to. */
    @Nullable
    Request request;

    @Nullable
    Outcome outcome;

    /** What the insertion threw, if it has no outcome. */
    @Nullable
    Throwable failure;

    /** Belongs to the thread that served it. */
    @Nullable
    Arrival nextServed;

    Arrival(Key key, Node node, @Nullable Request request) {
        super(false, FOREVER);
        this.key = key;
        this.node = node;
        this.request = request;
        skipSpinning(); // it backs off instead
    }

    /** Ends the wait and lets go of everything, since the line keeps its last arrival as its head. */
    @SuppressWarnings("NullAway") // a served arrival has an outcome or a failure
    Outcome end() {
        Throwable thrown = failure;
        key = null;
        node = null;
        request = null;
        failure = null;
        finishUnnoticed();
        if (thrown instanceof Error error) {
            throw error;
        }
        if (thrown != null) {
            throw thrown instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(thrown);
        }
        return outcome;
    }

    /** What became of an insertion. */
    enum Outcome {
        ADDED,
        REFUSED,
        WAITS_FOR_ROOM
    }
}
