package io.github.fairsync.core.internal.sync;

import io.github.fairsync.core.internal.waiting.Waiters;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * The requests that a server has yet to see, in order. Any thread may add one or look, and only the server removes.
 *
 * <p>It is not a {@code WaitQueue}, because nobody leaves it early, and because it must keep nothing that has left: a request
 * holds its caller's element or key.
 *
 * <p>A request swaps itself into {@code last}, and then links itself to its predecessor. Until it has, the list is cut
 * there. The server does not wait for that. It links a request that it removes to itself, which tells a late successor
 * that it is the first.
 */
final class Arrivals extends Waiters {
    private static final AtomicReferenceFieldUpdater<Arrivals, Request> FIRST =
            AtomicReferenceFieldUpdater.newUpdater(Arrivals.class, Request.class, "first");
    private static final AtomicReferenceFieldUpdater<Arrivals, Request> LAST =
            AtomicReferenceFieldUpdater.newUpdater(Arrivals.class, Request.class, "last");
    private static final AtomicReferenceFieldUpdater<Request, Request> NEXT =
            AtomicReferenceFieldUpdater.newUpdater(Request.class, Request.class, "nextArrival");

    private volatile @Nullable Request first;
    private volatile @Nullable Request last;

    boolean isEmpty() {
        return last == null;
    }

    /** The oldest request, if it has linked itself. */
    @Nullable
    Request first() {
        return first;
    }

    void add(Request request) {
        Request ahead = LAST.getAndSet(this, request);
        if (ahead == null || !NEXT.compareAndSet(ahead, null, request)) {
            first = request;
        }
    }

    void removeFirst(Request oldest) {
        if (oldest.nextArrival == null) {
            FIRST.lazySet(this, null);
            if (LAST.compareAndSet(this, oldest, null) || NEXT.compareAndSet(oldest, null, oldest)) {
                return;
            }
        }
        FIRST.lazySet(this, oldest.nextArrival);
        NEXT.lazySet(oldest, oldest);
    }
}
