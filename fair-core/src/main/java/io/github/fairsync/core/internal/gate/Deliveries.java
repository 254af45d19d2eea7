package io.github.fairsync.core.internal.gate;

import org.jspecify.annotations.Nullable;

/**
 * The granted futures that the current thread has yet to complete. A callback that releases grants the next future,
 * whose callback releases in turn. So that such a chain is a loop and not a recursion, only a thread's outermost call
 * completes futures, and calls from callbacks add to its list.
 *
 * <p>A list of futures is a ring, known by its last, so that joining two takes no memory.
 */
final class Deliveries {
    /** Null between deliveries, so that a thread keeps nothing of this library. */
    private static final ThreadLocal<@Nullable Deliveries> CURRENT = new ThreadLocal<>();

    /** Spares the look at {@link #CURRENT} in a program with no futures. A thread needs to see only its own write. */
    @SuppressWarnings("NonFinalStaticField")
    private static boolean everUsed;

    private @Nullable PermitFuture last;

    private Deliveries() {}

    /** Returns the list of the futures of {@code earlier} and then those of {@code later}. */
    static @Nullable PermitFuture join(@Nullable PermitFuture earlier, @Nullable PermitFuture later) {
        if (earlier == null || later == null) {
            return earlier == null ? later : earlier;
        }
        PermitFuture first = earlier.following;
        earlier.following = later.following;
        later.following = first;
        return later;
    }

    /** Completes a list of futures in order, or from a callback, leaves that to the outermost call. It never throws. */
    static void deliver(@Nullable PermitFuture granted) {
        if (granted == null) {
            return;
        }
        Deliveries outer = current();
        Deliveries deliveries = outer == null ? begin() : outer;
        if (deliveries == null) {
            deliverWithoutHeap(granted);
            return;
        }
        deliveries.last = join(deliveries.last, granted);
        if (outer == null) {
            resume(deliveries);
        }
    }

    /** Holds back what this thread grants, as a callback does. The caller owes a {@link #resume} with the result. */
    static @Nullable Deliveries defer() {
        return areUnderWay() ? null : begin();
    }

    /** Completes what has been held back, unless that is left to a call further out. It never throws. */
    static void resume(@Nullable Deliveries deferred) {
        if (deferred != null) {
            try {
                deferred.run();
            } finally {
                CURRENT.set(null);
            }
        }
    }

    /** May return null on a full heap. */
    private static @Nullable Deliveries begin() {
        if (!everUsed) {
            everUsed = true;
        }
        try {
            Deliveries deliveries = new Deliveries();
            CURRENT.set(deliveries);
            return deliveries;
        } catch (OutOfMemoryError e) {
            return current(); // the entry is in place if only the growth of the thread's table failed
        }
    }

    /** Whether the current thread is in a callback. */
    static boolean areUnderWay() {
        return current() != null;
    }

    /** Comes before a wait. If a callback is about to wait, the futures behind it may hold the permits that it needs. */
    static void flush() {
        Deliveries deliveries = current();
        if (deliveries != null) {
            deliveries.run();
        }
    }

    private static @Nullable Deliveries current() {
        try {
            return everUsed ? CURRENT.get() : null;
        } catch (OutOfMemoryError e) {
            return null; // a thread that is delivering has its entry, and needs no heap to read it
        }
    }

    private void run() {
        while (last != null) {
            PermitFuture first = removeFirst(last);
            if (first == last) {
                last = null;
            }
            complete(first);
        }
    }

    private static void deliverWithoutHeap(PermitFuture last) {
        PermitFuture first;
        do {
            first = removeFirst(last);
            complete(first);
        } while (first != last);
    }

    private static PermitFuture removeFirst(PermitFuture last) {
        PermitFuture first = last.following;
        last.following = first.following;
        first.following = first;
        return first;
    }

    private static void complete(PermitFuture future) {
        try {
            future.deliver();
        } catch (VirtualMachineError e) {
            // The future has its result, but could not record the failure of a callback. The others must still run.
        }
    }
}
