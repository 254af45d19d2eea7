package io.github.fairsync.core.internal.sync;

import org.jspecify.annotations.Nullable;

/**
 * Requests that wait for the state, oldest first. Nothing here allocates, and every step takes constant time. Any thread
 * may ask for the size. All else needs the server's role.
 *
 * @param <R> the type of the requests
 */
@SuppressWarnings({"unchecked", "NonAtomicVolatileUpdate"}) // it links only what add was given, under the role
public final class RequestQueue<R extends Request> {
    private @Nullable Request first;
    private @Nullable Request last;
    private volatile int size;

    /** Makes an empty queue. */
    public RequestQueue() {}

    /** How many requests wait here. */
    public int size() {
        return size;
    }

    /** Whether no request waits here. */
    public boolean isEmpty() {
        return size == 0;
    }

    /** The oldest request, if there is any. */
    public @Nullable R first() {
        return (R) first;
    }

    /** The newest request, if there is any. */
    public @Nullable R last() {
        return (R) last;
    }

    /** The request behind one that waits here, if there is any. */
    public @Nullable R behind(R request) {
        return (R) request.behind;
    }

    /** Puts a request at the back, and takes it out of any queue that it was in. */
    public void add(R request) {
        request.leaveQueue();
        request.queue = this;
        request.ahead = last;
        if (last == null) {
            first = request;
        } else {
            last.behind = request;
        }
        last = request;
        size++;
    }

    void unlink(Request request) {
        Request ahead = request.ahead;
        Request behind = request.behind;
        if (ahead == null) {
            first = behind;
        } else {
            ahead.behind = behind;
        }
        if (behind == null) {
            last = ahead;
        } else {
            behind.ahead = ahead;
        }
        request.queue = null;
        request.ahead = null;
        request.behind = null;
        size--;
    }
}
