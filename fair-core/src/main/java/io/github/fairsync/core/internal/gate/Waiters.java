package io.github.fairsync.core.internal.gate;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * The requests that lack permits, oldest first. Only the server of their {@link PermitLine} may add, remove or sweep.
 * Any thread may read, and may give a request up.
 *
 * <p>A future has no thread to mend the links round it, so a request that gives up is only marked, and pushed on a stack
 * for the server's next sweep. That takes constant time for each, in whatever order they give up. A request that is
 * removed from the middle keeps its forward link, so that a reader who stands on it misses none of the rest. One removed
 * from the front is linked to itself, which sends a reader back to the first. Otherwise a dead request in the old
 * generation would keep every later one alive.
 */
final class Waiters {
    private static final AtomicReferenceFieldUpdater<Waiters, Request> FIRST =
            AtomicReferenceFieldUpdater.newUpdater(Waiters.class, Request.class, "first");
    private static final AtomicReferenceFieldUpdater<Waiters, Request> GIVEN_UP =
            AtomicReferenceFieldUpdater.newUpdater(Waiters.class, Request.class, "givenUp");
    private static final AtomicReferenceFieldUpdater<Request, Request> BEHIND =
            AtomicReferenceFieldUpdater.newUpdater(Request.class, Request.class, "behind");

    private volatile @Nullable Request first;
    private @Nullable Request last;
    private volatile @Nullable Request givenUp;

    /** The oldest request that has not given up. */
    @Nullable
    Request first() {
        Request request = first;
        while (request != null && request.hasGivenUp()) {
            Request behind = request.behind;
            request = behind == request ? first : behind;
        }
        return request;
    }

    /** An estimate of the requests that have not given up. */
    List<Request> all() {
        List<Request> all = new ArrayList<>();
        Request request = first;
        while (request != null) {
            Request behind = request.behind;
            if (behind == request) {
                all.clear();
                behind = first;
            } else if (!request.hasGivenUp()) {
                all.add(request);
            }
            request = behind;
        }
        return all;
    }

    /** Adds a request, unless it has given up, in which case its sweep may be over. */
    void add(Request request) {
        if (request.hasGivenUp()) {
            return;
        }
        request.ahead = last;
        if (last == null) {
            first = request;
        } else {
            last.behind = request;
        }
        last = request;
    }

    /** Removes a request, if it was added. */
    void remove(Request request) {
        Request ahead = request.ahead;
        Request behind = request.behind;
        if (ahead != null) {
            ahead.behind = behind;
        } else if (first == request) {
            FIRST.lazySet(this, behind);
            BEHIND.lazySet(request, request);
        } else {
            return;
        }
        if (behind == null) {
            last = ahead;
        } else {
            behind.ahead = ahead;
        }
        request.ahead = null;
    }

    /** Gives a request up, unless it has been granted or given up. It need not have been added yet. */
    boolean giveUp(Request request) {
        if (!request.tryGiveUp()) {
            return false;
        }
        do {
            request.givenUpBefore = givenUp;
        } while (!GIVEN_UP.compareAndSet(this, request.givenUpBefore, request));
        return true;
    }

    /** Removes the requests that have given up. */
    void sweep() {
        Request request = givenUp == null ? null : GIVEN_UP.getAndSet(this, null);
        while (request != null) {
            Request before = request.givenUpBefore;
            request.givenUpBefore = null;
            request.future = null;
            remove(request);
            request = before;
        }
    }
}
