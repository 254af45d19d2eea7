package io.github.fairsync.core.internal.nesting;

import io.github.fairsync.core.Ring;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The record of a thread that holds up others while it runs callers' code: a function, {@code equals} or a wrapped base.
 *
 * <pre>{@code
 * Caller caller = Caller.enter();
 * try {
 *     return function.apply(value);
 * } finally {
 *     caller.exit();
 * }
 * }</pre>
 *
 * <p>A thread borrows the shared record that its id picks, from its outermost entry to the matching exit. If another
 * thread has that one, it becomes a <em>guest</em> of it, and keeps a record of its own in a {@link ThreadLocal}.
 *
 * <p>Only the record's thread changes it. Other threads read {@link #waiting}, and ask whether it is blocked.
 */
public final class Caller {
    private static final int SHARED_RECORDS = 256;

    private static final AtomicReferenceFieldUpdater<Caller, Thread> THREAD =
            AtomicReferenceFieldUpdater.newUpdater(Caller.class, Thread.class, "thread");
    private static final AtomicIntegerFieldUpdater<Caller> GUESTS =
            AtomicIntegerFieldUpdater.newUpdater(Caller.class, "guests");

    private static final Caller[] SHARED = new Caller[SHARED_RECORDS];

    /** A cell for each guest's record. It is a JDK type, so that an idle thread pins no class loader. */
    private static final ThreadLocal<@Nullable Object[]> GUEST = ThreadLocal.withInitial(() -> new Object[1]);

    static {
        Arrays.setAll(SHARED, index -> new Caller(null, null));
        // A class that runs out of heap or stack as it initializes is lost for good, so don't leave that to a wait.
        NestedWait.rehearse(SHARED[0]);
    }

    /** The wait that the thread is in. */
    volatile @Nullable NestedWait waiting;

    /** The innermost of the thread's updates that pass a ring. */
    @Nullable
    Nesting innermost;

    /** A guest's shared record and its cell; null in a shared record. */
    private final @Nullable Caller host;

    private final @Nullable Object @Nullable [] cell;

    private volatile @Nullable Thread thread;
    private volatile int guests;
    private int depth;

    private Caller(@Nullable Caller host, @Nullable Object @Nullable [] cell) {
        this.host = host;
        this.cell = cell;
    }

    /** Returns the current thread's record, if it is between an {@link #enter} and its {@link #exit}. */
    public static @Nullable Caller current() {
        Thread current = Thread.currentThread();
        return sharedBy(current).recordOf(current);
    }

    /** Records that callers' code is about to run. The caller has made sure of headroom for the {@link #exit}. */
    public static Caller enter() {
        Thread current = Thread.currentThread();
        Caller shared = sharedBy(current);
        Caller own = shared.recordOf(current);
        if (own == null) {
            own = THREAD.compareAndSet(shared, null, current) ? shared : shared.addGuest();
        }
        own.depth++;
        return own;
    }

    /** Ends the latest entry. It never fails. */
    public void exit() {
        if (--depth > 0) {
            return;
        }
        THREAD.lazySet(this, null);
        if (host != null && cell != null) {
            cell[0] = null;
            GUESTS.getAndAdd(host, -1);
        }
    }

    /**
     * Whether a virtual thread that waits for this one should give up its carrier: this one has none, or is parked in
     * callers' code. A wait for a monitor, a ring or a key is usually brief, and counts only if it has cost this thread
     * its carrier. Only a hint.
     */
    public boolean isBlocked() {
        Thread running = thread;
        if (running == null) {
            return false;
        }
        boolean brief = waitsBriefly(running);
        Thread.State state = running.getState();
        boolean parked = state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING;
        boolean blocked = (parked && !brief && !waitsBriefly(running)) || isUnmounted(running);
        return blocked && thread == running; // or it may have blocked after it left
    }

    private static boolean waitsBriefly(Thread thread) {
        Object blocker = LockSupport.getBlocker(thread);
        return blocker instanceof Ring || blocker instanceof NestedWait.Exclusive;
    }

    /** A virtual thread that waits for a carrier is runnable. Only its description tells, by ending with no carrier. */
    private static boolean isUnmounted(Thread thread) {
        if (!thread.getClass().getName().equals("java.lang.VirtualThread")) {
            return false;
        }
        try {
            String description = thread.toString();
            return description.indexOf('@', description.lastIndexOf("]/")) < 0;
        } catch (VirtualMachineError e) {
            return false;
        }
    }

    /** Whether a thread is {@linkplain #isBlocked blocked} inside {@code ring}. It misses guests. */
    public static boolean isAnyBlockedInside(Object ring) {
        for (Caller caller : SHARED) {
            if (Nesting.isInside(caller.innermost, ring) && caller.isBlocked()) {
                return true;
            }
        }
        return false;
    }

    boolean isOutermost() {
        return depth == 1;
    }

    /** Threads that are made one after another get records that lie far apart, and so share no cache line. */
    private static Caller sharedBy(Thread thread) {
        return SHARED[((int) thread.getId() * 37) & (SHARED_RECORDS - 1)];
    }

    private @Nullable Caller recordOf(Thread current) {
        if (thread == current) {
            return this;
        }
        return guests == 0 ? null : (Caller) GUEST.get()[0];
    }

    private Caller addGuest() {
        @Nullable Object[] guestCell = GUEST.get();
        Caller guest = new Caller(this, guestCell);
        guest.thread = Thread.currentThread();
        GUESTS.getAndAdd(this, 1);
        guestCell[0] = guest;
        return guest;
    }
}
