package io.github.fairsync.collections;

import java.io.Serial;
import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Tells whose task will not run, and why.
 *
 * <pre>{@code
 * try {
 *     pool.forKey(tenant).execute(request);
 * } catch (KeyedRejectionException e) {
 *     respond(e.reason() == KeyedRejectionException.Reason.LANE_FULL ? 429 : 503);
 * }
 * }</pre>
 */
public final class KeyedRejectionException extends RejectedExecutionException {
    @Serial
    private static final long serialVersionUID = 1L;

    private final transient @Nullable Object key;

    /** Why the task will not run. */
    private final Reason reason;

    /**
     * Makes an exception whose message names the key and the reason.
     *
     * @param key the task's key, or null if it has none
     * @param reason why it will not run
     */
    public KeyedRejectionException(@Nullable Object key, Reason reason) {
        super(whose(key) + " was rejected: " + Objects.requireNonNull(reason, "reason").text);
        this.key = key;
        this.reason = reason;
    }

    private static String whose(@Nullable Object key) {
        try {
            return key == null ? "a task" : "a task of key " + key;
        } catch (RuntimeException e) {
            return "a task whose key has no working toString"; // the task's owner must hear of it all the same
        }
    }

    /**
     * Returns the task's key. Only the message keeps it through serialization.
     *
     * @return the key, or null if the task has none
     */
    public @Nullable Object key() {
        return key;
    }

    /**
     * Returns why the task will not run.
     *
     * @return the reason
     */
    public Reason reason() {
        return reason;
    }

    /** Why a task will not run. */
    public enum Reason {
        /** Its key has all that it may have, so only this key needs to slow down. */
        LANE_FULL("there is no room in its lane"),

        /** All keys together have all that they may have, and this key has its part. */
        POOL_FULL("there is no room in the pool"),

        /** It was accepted, but did not start within the limit on its time in the queue. */
        EXPIRED("it has waited too long"),

        /** The executor has been shut down, or the view to which the task was given. */
        SHUT_DOWN("the executor has shut down"),

        /** Its submitter was interrupted while it waited for room. */
        INTERRUPTED("its submitter was interrupted while waiting for room");

        private final String text;

        Reason(String text) {
            this.text = text;
        }
    }
}
