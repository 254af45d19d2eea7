package io.github.fairsync.core.classic.model;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * How one call waits. Every unbounded loop of an algorithm goes through here. A round may read and write registers,
 * but must carry no local state to the next: a thread that fails a round is then back where it began, which keeps the
 * number of states finite.
 */
public interface Waiting {
    /** One turn of a loop. */
    interface Round<T> {
        /** Returns null to be run again. */
        @Nullable
        T run();
    }

    /**
     * Repeats a round until it returns something.
     *
     * @throws GaveUp after a failed round, if the caller will wait no longer
     */
    <T> T retry(Round<T> round);

    /** The papers' <b>await</b> and <b>repeat until</b>. */
    default void await(BooleanSupplier condition) {
        retry(() -> condition.getAsBoolean() ? true : null);
    }

    /** Marks the point from which bypass is counted. Only the first mark of a call counts. */
    default void endDoorway() {}
}
