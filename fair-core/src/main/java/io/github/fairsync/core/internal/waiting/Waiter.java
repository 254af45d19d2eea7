package io.github.fairsync.core.internal.waiting;

import java.util.Date;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One wait by one thread, and the only way that this library waits: spin briefly, then park.
 *
 * <pre>{@code
 * while (!condition() && waiter.pause(blocker, listener)) {}
 * waiter.finish();
 * }</pre>
 *
 * <p>No wake-up is lost. The waiter sets {@code asleep} and returns to test its condition once more before it parks.
 * The waker makes the condition true and then reads {@code asleep}. All four accesses are volatile, so at least one of
 * the two threads sees what the other wrote.
 *
 * <p>Beside a busy process, one yield gives away a whole time slice. So a waiter yields only if it has been {@linkplain
 * #rouse roused}, since it may then have taken the core of the very thread that it waits for.
 *
 * <p>Any thread may call {@link #wake}, {@link #rouse}, {@link #tryServe}, and the methods that only read the status or the thread. The
 * rest belong to the thread that made the waiter.
 */
public class Waiter {
    /** The time limit, in nanoseconds, of a wait that has none. */
    public static final long FOREVER = Long.MAX_VALUE;

    /** A few microseconds, which is less than parking costs. On one processor, nothing can change during a spin. */
    public static final int SPINS = Runtime.getRuntime().availableProcessors() > 1 ? 128 : 0;

    /** Enough to outlast the slowest of a few dozen wake-ups. */
    public static final int SPINS_IF_ROUSED = 8_192;

    /** A couple of microseconds, which is a few times what a yield costs where no other thread wants the core. */
    public static final int SPINS_BETWEEN_YIELDS = 64;

    /** Null before Java 21. If the name changes, virtual threads only lose some speed. */
    private static final @Nullable Class<?> VIRTUAL_THREAD = findVirtualThread();

    private static final long NANOS_PER_MILLI = 1_000_000;

    private static final int WAITING = 0;
    private static final int SERVED = 1;
    private static final int CANCELLED = 2;

    private static final AtomicIntegerFieldUpdater<Waiter> STATUS =
            AtomicIntegerFieldUpdater.newUpdater(Waiter.class, "status");

    static {
        // The first mention of a class asks our class loader for it, which takes heap and stack. So mention now every
        // class that is used between joining a line and leaving it.
        WaitRecorder.end(null, new Class<?>[] {
            ForkJoinWorkerThread.class,
            Math.class,
            System.class,
            Thread.class,
            LinkageError.class,
            OutOfMemoryError.class,
            VirtualMachineError.class
        });
        LockSupport.getBlocker(Thread.currentThread()); // a mention would not run its initializer, which takes heap too
    }

    /** The links of the {@link Line} or stack that holds this waiter. */
    volatile @Nullable Waiter previous;

    volatile @Nullable Waiter next;

    private volatile int status;
    private volatile boolean asleep;

    /** Whether the thread has stopped spinning. Only a hint to the waiter behind, so a stale read does no harm. */
    private boolean drowsy;

    /** Whether it was woken ahead of its turn. A stale read only costs a spin or a park. */
    private boolean roused;

    /** Published by the write that links this waiter. A stale read costs only a needless unpark. */
    private @Nullable Thread thread;

    /** Whether no thread ever waits with this waiter, so that it cannot look after its own links. */
    final boolean threadless;

    // The rest belongs to the waiting thread.
    private final boolean interruptible;
    private final boolean timed;

    /** Whether the deadline is in milliseconds of the wall clock, and not a value of {@link System#nanoTime}. */
    private final boolean byWallClock;

    private final long deadline;
    private boolean compensated;
    private int spun;
    private boolean spinning = true;
    private boolean interrupted;
    private @Nullable Object recording;
    private @Nullable Object parkedOn;

    /** A waiter that belongs to no thread, such as stands at the head of an empty line. */
    public Waiter() {
        this(null, false, false, false, 0);
    }

    /** Begins a wait by the current thread that lasts at most {@code nanos}, or {@link #FOREVER}. */
    public Waiter(boolean interruptible, long nanos) {
        this(
                Thread.currentThread(),
                interruptible,
                nanos != FOREVER,
                false,
                nanos == FOREVER ? 0 : System.nanoTime() + Math.max(nanos, 0));
    }

    /** Begins an interruptible wait by the current thread that lasts until the wall clock, however it is set, says so. */
    @SuppressWarnings("JavaUtilDate")
    public Waiter(Date deadline) {
        this(Thread.currentThread(), true, true, true, deadline.getTime());
    }

    private Waiter(@Nullable Thread thread, boolean interruptible, boolean timed, boolean byWallClock, long deadline) {
        this.thread = thread;
        this.threadless = thread == null;
        this.interruptible = interruptible;
        this.timed = timed;
        this.byWallClock = byWallClock;
        this.deadline = deadline;
    }

    /** Prepares a wait with no limit, whose wake-up may come while the current thread is still parked in another. */
    public static Waiter asleep() {
        Waiter waiter = new Waiter(false, FOREVER);
        waiter.spinning = false;
        waiter.asleep = true;
        return waiter;
    }

    private static @Nullable Class<?> findVirtualThread() {
        try {
            return Class.forName("java.lang.VirtualThread", false, Thread.class.getClassLoader());
        } catch (ClassNotFoundException e) {
            return null;
        }
    }

    /** Throws if the current thread has been interrupted, and clears its interrupt. */
    public static void checkInterrupt() throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
    }

    /** Sleeps for a millisecond, for a thread that must go on waiting and has no heap for a waiter. */
    public static void napForHeap(Object blocker) {
        boolean interrupted = Thread.interrupted();
        try {
            LockSupport.parkNanos(blocker, NANOS_PER_MILLI);
        } catch (VirtualMachineError e) {
            // A virtual thread needs heap to park.
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /**
     * Waits a little, or until woken. The caller tests its condition after each call.
     *
     * @param blocker what a thread dump shows
     * @param listener who is told when the thread parks and when it runs again
     * @return false if the time is up or an interrupt has ended the wait
     */
    public final boolean pause(Object blocker, @Nullable SleepListener listener) {
        if (spinning && (spun < SPINS || (listener != null && listener.spinsOn(spun) && nanosLeft() > 0))) {
            spun++;
            Thread.onSpinWait();
            return true;
        }
        if (roused && !asleep && ++spun % SPINS_IF_ROUSED != 0 && isPatient()) {
            spinOrYield();
            return true;
        }
        if (!asleep) {
            roused = false;
            spun = 0;
            spinning = false;
            drowsy = true;
            asleep = true;
            return true;
        }
        if (interruptible) {
            if (Thread.currentThread().isInterrupted()) {
                return false;
            }
        } else if (Thread.interrupted()) {
            interrupted = true; // put aside until the end, or park would return at once
        }
        long nanos = nanosLeft();
        if (nanos <= 0) {
            return false;
        }
        park(blocker, listener, nanos);
        return true;
    }

    private boolean isPatient() {
        return nanosLeft() > 0 && !(interruptible && Thread.currentThread().isInterrupted());
    }

    @SuppressWarnings("ThreadPriorityCheck") // only the speed depends on the yield
    private void spinOrYield() {
        if (spun % SPINS_BETWEEN_YIELDS != 0) {
            Thread.onSpinWait();
            return;
        }
        try {
            Thread.yield();
        } catch (VirtualMachineError e) {
            // A virtual thread needs heap and a deep stack to yield. It only spins on.
        }
    }

    /** Whether the current thread is a virtual one. */
    public static boolean isVirtual() {
        return Thread.currentThread().getClass() == VIRTUAL_THREAD;
    }

    private void park(Object blocker, @Nullable SleepListener listener, long nanos) {
        if (parkedOn == null) {
            parkedOn = blocker;
            recording = WaitRecorder.begin();
        }
        if (listener != null) {
            listener.fallingAsleep();
        }
        try {
            if (byWallClock) {
                LockSupport.parkUntil(blocker, deadline);
            } else if (nanos != FOREVER) {
                LockSupport.parkNanos(blocker, nanos);
            } else if (compensated && Thread.currentThread() instanceof ForkJoinWorkerThread) {
                parkInPool(blocker);
            } else {
                LockSupport.park(blocker);
            }
        } catch (VirtualMachineError e) {
            // A virtual thread needs heap and a deep stack to park. To the caller this is one more early return.
        }
        if (listener != null) {
            listener.wokeUp();
        }
    }

    private void parkInPool(Object blocker) {
        try {
            ForkJoinPool.managedBlock(new PoolBlocker(blocker));
        } catch (InterruptedException | RuntimeException | Error e) {
            // The pool is stopping or cannot add a thread. The waiter is in a line, so it must wait all the same.
            if (!isCalled()) {
                LockSupport.park(blocker);
            }
        }
    }

    /** A pool runs its thread factory before it lets us park, and that code may use up the unpark of a wake-up. */
    private boolean isCalled() {
        return !asleep || isServed();
    }

    /** Makes the thread test its condition again. Call it after the write that made the condition true. */
    public final void wake() {
        if (asleep) {
            asleep = false;
            LockSupport.unpark(thread);
        }
    }

    /** Wakes the thread ahead of its turn, and has it spin for that. Returns whether it was asleep. */
    final boolean rouse() {
        if (!asleep) {
            return false;
        }
        roused = true;
        wake();
        return true;
    }

    /** Ends the wait, however it went. Only the waiting thread calls this. */
    public final void finish() {
        thread = null;
        if (!isCancelled()) {
            previous = null; // others may still need it to step over a cancelled waiter
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        if (parkedOn != null) {
            WaitRecorder.end(recording, parkedOn);
            recording = null;
        }
    }

    /**
     * Ends a wait inside a call that its user does not expect to park. Parking may have used up an unpark that was
     * meant for the user's own code, as in "poll, and park if that gave nothing", so this issues a new one.
     */
    public final void finishUnnoticed() {
        finish();
        if (parkedOn != null) {
            restoreUnpark();
        }
    }

    /** Issues the current thread an unpark, in place of one that it may have used up. */
    public static void restoreUnpark() {
        LockSupport.unpark(Thread.currentThread());
    }

    /**
     * Lets a {@link ForkJoinPool} add a thread while its worker is parked here with no time limit. It is for waits that
     * only another task can end, as for an element, room or a signal.
     */
    public final void letPoolCompensate() {
        compensated = true;
    }

    /** Leaves out the spinning, for a thread that has done its own. */
    public final void skipSpinning() {
        spinning = false;
    }

    public final boolean isDrowsy() {
        return drowsy;
    }

    /** What is left of the time limit, or {@link #FOREVER}. */
    public final long nanosLeft() {
        if (byWallClock) {
            long now = System.currentTimeMillis();
            return deadline <= now ? 0 : Math.min(deadline - now, FOREVER / NANOS_PER_MILLI) * NANOS_PER_MILLI;
        }
        return timed ? deadline - System.nanoTime() : FOREVER;
    }

    public final @Nullable Thread thread() {
        return thread;
    }

    /** Marks this waiter served, unless it has been cancelled. */
    public final boolean tryServe() {
        return STATUS.compareAndSet(this, WAITING, SERVED);
    }

    /** Marks this waiter cancelled, unless it has been served. */
    public final boolean tryCancel() {
        return STATUS.compareAndSet(this, WAITING, CANCELLED);
    }

    public final boolean isServed() {
        return status == SERVED;
    }

    public final boolean isCancelled() {
        return status == CANCELLED;
    }

    /** One park, as a pool wants it. */
    private final class PoolBlocker implements ForkJoinPool.ManagedBlocker {
        private final Object blocker;

        PoolBlocker(Object blocker) {
            this.blocker = blocker;
        }

        @Override
        public boolean isReleasable() {
            return isCalled();
        }

        @Override
        public boolean block() {
            if (!isCalled()) {
                LockSupport.park(blocker);
            }
            return true;
        }
    }
}
