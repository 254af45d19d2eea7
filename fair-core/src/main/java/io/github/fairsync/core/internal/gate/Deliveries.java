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
    static void deliver(PermitFuture granted) {
        if (!everUsed) {
            everUsed = true;
        }
        Deliveries deliveries = current();
        if (deliveries != null) {
            deliveries.last = join(deliveries.last, granted);
            return;
        }
        try {
            deliveries = new Deliveries();
            CURRENT.set(deliveries);
        } catch (OutOfMemoryError e) {
            deliverWithoutHeap(granted);
            return;
        }
        deliveries.last = granted;
        try {
            deliveries.run();
        } finally {
            CURRENT.set(null);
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
