package io.github.fairsync.core.internal.waiting;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Waiters in order of arrival. Joining is one atomic swap, so it can be a doorway.
 *
 * <h2>Who may call what</h2>
 *
 * <ul>
 *   <li>Any thread may add a waiter, wake those at the front, or ask who waits.
 *   <li>Only a waiter's own thread may ask whether it is first, await its service, or cancel it.
 *   <li>One thread at a time may remove the first waiter, and only one that cannot be cancelled any more: its own, or
 *       one that it has marked served. Several threads may race to serve
 *       the first, if each stops at one that is served already.
 * </ul>
 *
 * <h2>How it works</h2>
 *
 * <p>{@code head} is the waiter that left the front last. Each waiter swaps itself into {@code tail}, and then links to
 * its predecessor in both directions. Until it has, the queue is cut at that point; no wake-up is lost by that, because
 * the newcomer looks at its own place after linking.
 *
 * <p>A waiter that gives up marks itself cancelled, and its backward link never changes again. If it has a successor,
 * it wakes it. The successor steps over it in {@link #isFirst}, which drops it from the queue and also takes over any
 * wake-up that it had been sent. If it has none, it moves the tail back to the nearest waiter that has not given up, and
 * cuts off what hung behind that one. So in whatever order waiters give up, the queue keeps none of them.
 */
public class WaitQueue extends Waiters {
    private static final AtomicReferenceFieldUpdater<WaitQueue, Waiter> TAIL =
            AtomicReferenceFieldUpdater.newUpdater(WaitQueue.class, Waiter.class, "tail");
    private static final AtomicReferenceFieldUpdater<Waiter, Waiter> NEXT =
            AtomicReferenceFieldUpdater.newUpdater(Waiter.class, Waiter.class, "next");

    private volatile Waiter head;
    private volatile Waiter tail;

    /** Makes an empty queue. */
    public WaitQueue() {
        Waiter nobody = new Waiter();
        head = nobody;
        tail = nobody;
    }

    /** Puts a waiter at the back. It may belong to another thread. */
    public void add(Waiter waiter) {
        if (waiter.isUnmounted()) {
            countUnmounted(1);
        }
        Waiter last = TAIL.getAndSet(this, waiter);
        waiter.previous = last;
        last.next = waiter;
        if (last.isCancelled()) {
            waiter.wake();
        }
    }

    /** Whether nobody is ahead of a waiter. Its own thread must call this, or {@link #closeUp}, each time it wakes. */
    public boolean isFirst(Waiter waiter) {
        Waiter ahead = closeUp(waiter);
        if (ahead == head) {
            return true;
        }
        if (ahead != null && ahead.isDrowsy()) {
            waiter.skipSpinning(); // the one ahead must be woken first, which takes longer than any spin
        }
        return false;
    }

    /** Steps over the cancelled waiters ahead of one, so that a wake-up finds it, and returns its predecessor. */
    public @Nullable Waiter closeUp(Waiter waiter) {
        Waiter ahead = waiter.previous;
        while (ahead != null && ahead.isCancelled()) {
            ahead = skipCancelled(ahead);
            waiter.previous = ahead;
            ahead.next = waiter;
        }
        return ahead;
    }

    /** Waits until another thread serves the caller's waiter. Returns false if its patience runs out first. */
    public boolean awaitService(Waiter waiter, Object blocker, @Nullable SleepListener listener) {
        while (!waiter.isServed()) {
            isFirst(waiter);
            if (!waiter.spinOrPark(blocker, listener)) {
                return false;
            }
        }
        return true;
    }

    /** The waiter at the front, if it has linked itself. */
    public @Nullable Waiter first() {
        Waiter first = head.next;
        while (first != null && first.isCancelled()) {
            first = first.next;
        }
        return first;
    }

    /** The waiter that joined last and has not given up. It may have left the front. */
    public Waiter last() {
        return skipCancelled(tail);
    }

    /** Wakes the first {@code count} waiters, or as many as can be reached. If the first is cancelled or not yet linked, a live one is awake already. */
    public void wake(int count) {
        Waiter waiter = head.next;
        for (int left = count; left > 0 && waiter != null; left--) {
            Waiter behind = waiter.next;
            waiter.wake();
            waiter = behind;
        }
    }

    /** Takes the first waiter out. */
    public void removeFirst(Waiter first) {
        Waiter old = head;
        head = first;
        first.previous = null;
        old.next = null; // a dead waiter in the old generation must not keep young ones alive
    }

    /** Takes a waiter out from any place, unless it has been served. */
    public boolean cancel(Waiter waiter) {
        if (!waiter.tryCancel()) {
            return false;
        }
        Waiter behind = waiter.next;
        if (behind != null) {
            behind.wake();
        }
        trim();
        return true;
    }

    /** Drops the cancelled waiters at the back. The new last one may have given up meanwhile, hence the loop. */
    private void trim() {
        for (Waiter last = tail; last.isCancelled(); last = tail) {
            Waiter live = skipCancelled(last);
            Waiter dropped = live.next; // read first, so that a newcomer's link is never the one that is cut
            if (TAIL.compareAndSet(this, last, live) && dropped != null) {
                NEXT.compareAndSet(live, dropped, null);
            }
        }
    }

    /** Whether every waiter that joined has been removed or has given up. */
    public boolean isEmpty() {
        Waiter last = tail;
        return last == head || skipCancelled(last) == head;
    }

    /** The waiting threads, first to last. An estimate while the queue changes. */
    public List<Thread> threads() {
        List<Thread> threads = new ArrayList<>();
        for (Waiter waiter = tail; waiter != null && waiter != head; waiter = waiter.previous) {
            Thread thread = waiter.thread();
            if (thread != null && !waiter.isCancelled()) {
                threads.add(thread);
            }
        }
        Collections.reverse(threads);
        return threads;
    }

    @SuppressWarnings("NullAway") // a cancelled waiter keeps its link to the one ahead
    private static Waiter skipCancelled(Waiter from) {
        Waiter waiter = from;
        while (waiter.isCancelled()) {
            waiter = waiter.previous;
        }
        return waiter;
    }
}
