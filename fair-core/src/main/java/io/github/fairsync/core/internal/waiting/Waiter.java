package io.github.fairsync.core.internal.waiting;

import io.github.fairsync.core.internal.platform.Carriers;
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
 * while (!condition() && waiter.spinOrPark(blocker, listener)) {}
 * waiter.finish();
 * }</pre>
 *
 * <p>No wake-up is lost. The waiter sets {@code asleep} and returns to test its condition once more before it parks.
 * The waker makes the condition true and then reads {@code asleep}. All four accesses are volatile, so at least one of
 * the two threads sees what the other wrote.
 *
 * <p>A waiter never yields: beside a busy process, one yield gives away a whole time slice. {@link Waiters} says when a
 * virtual thread parks without giving up its carrier.
 *
 * <p>Any thread may call {@link #wake}, {@link #tryServe}, and the methods that only read the status or the thread. The
 * rest belong to the thread that made the waiter.
 */
public class Waiter {
    /** The time limit, in nanoseconds, of a wait that has none. */
    public static final long FOREVER = Long.MAX_VALUE;

    /** A few microseconds, which is less than parking costs. On one processor, nothing can change during a spin. */
    public static final int SPINS = Runtime.getRuntime().availableProcessors() > 1 ? 128 : 0;

    /**
     * About as long as a wake-up takes. A waiter spins this long while none of its rivals sleeps, because the first sleep
     * starts a convoy.
     */
    public static final int LONG_SPINS = 8 * SPINS;

    /** After so many naps on its carrier, a virtual thread has waited longer than schedulers keep a thread from a core. */
    private static final int LONG_WAIT_IN_NAPS = 200;

    private static final long NANOS_PER_MILLI = 1_000_000;

    private static final int WAITING = 0;
    private static final int SERVED = 1;
    private static final int CANCELLED = 2;

    private static final AtomicIntegerFieldUpdater<Waiter> STATUS =
            AtomicIntegerFieldUpdater.newUpdater(Waiter.class, "status");

    static {
        // The first mention of a class asks our class loader for it, which takes heap and stack. So mention now every
        // class that is used between joining a queue and leaving it.
        WaitRecorder.end(null, new Class<?>[] {
            ForkJoinWorkerThread.class,
            Math.class,
            Nap.class,
            System.class,
            Thread.class,
            LinkageError.class,
            OutOfMemoryError.class,
            VirtualMachineError.class
        });
        Carriers.isVirtual();
        LockSupport.getBlocker(Thread.currentThread()); // a mention would not run its initializer, which takes heap too
    }

    /** The links of the {@link WaitQueue} that holds this waiter. */
    volatile @Nullable Waiter previous;

    volatile @Nullable Waiter next;

    private volatile int status;
    private volatile boolean asleep;

    /** Whether the thread has stopped spinning. Only a hint to the waiter behind, so a stale read does no harm. */
    private boolean drowsy;

    /** Published by the write that links this waiter. A stale read costs only a needless unpark. */
    private @Nullable Thread thread;

    // The rest belongs to the waiting thread.
    private final boolean interruptible;
    private final boolean timed;

    /** Whether the deadline is in milliseconds of the wall clock, and not a value of {@link System#nanoTime}. */
    private final boolean byWallClock;

    private final long deadline;
    private boolean compensated;
    private boolean idle;
    private int spinsLeft = LONG_SPINS;
    private int naps;
    private boolean interrupted;

    /** Null unless the thread is a virtual one that has asked to keep its carrier. */
    private @Nullable Waiters company;

    private boolean unmounted;
    private @Nullable Object recording;
    private @Nullable Object parkedOn;

    /** A waiter that belongs to no thread, such as stands at the head of an empty queue. */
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
        this.interruptible = interruptible;
        this.timed = timed;
        this.byWallClock = byWallClock;
        this.deadline = deadline;
    }

    /** Prepares a wait with no limit, whose wake-up may come while the current thread is still parked in another. */
    public static Waiter asleep() {
        Waiter waiter = new Waiter(false, FOREVER);
        waiter.skipSpinning();
        waiter.asleep = true;
        waiter.unmounted = true;
        return waiter;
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
     * @return false if the time is up, or an interrupt has ended the wait, or it has been called off
     */
    public final boolean spinOrPark(Object blocker, @Nullable SleepListener listener) {
        return spinOrPark(blocker, listener, FOREVER);
    }

    /** Waits as {@link #spinOrPark(Object, SleepListener)} does, but for at most {@code mostNanos} this time. */
    public final boolean spinOrPark(Object blocker, @Nullable SleepListener listener, long mostNanos) {
        boolean onCarrier = staysOnCarrier();
        if (!onCarrier && spinsLeft == LONG_SPINS - SPINS && (listener == null || listener.hasSleepers())) {
            skipSpinning();
        }
        if (spinsLeft > 0) {
            spinsLeft--;
            Thread.onSpinWait();
            return true;
        }
        if (!asleep) {
            drowsy = true;
            asleep = true;
            return true;
        }
        long nanos = Math.min(patience(), mostNanos);
        if (nanos <= 0) {
            return false;
        }
        beginRecording(blocker);
        if (onCarrier) {
            napOnCarrier(blocker, nanos);
        } else if (listener == null) {
            park(blocker, nanos);
        } else {
            int sleep = listener.fallingAsleep();
            park(blocker, nanos);
            if (isWoken()) {
                listener.wokeUp(sleep);
                drowsy = false;
                spinsLeft = SPINS; // it may have been woken just ahead of its turn
            } else {
                listener.wokeAlone(sleep);
            }
        }
        return true;
    }

    /** Makes a virtual thread keep its carrier for as long as the rule of {@code waiters} allows. */
    public final void keepCarrier(Waiters waiters) {
        if (Carriers.isVirtual()) {
            company = waiters;
        }
    }

    private boolean staysOnCarrier() {
        if (company == null || unmounted) {
            return false;
        }
        if (company.needCarrierOf(this)) {
            unmounted = true;
            company.countUnmounted(1);
            skipSpinning();
        }
        return !unmounted;
    }

    final boolean isUnmounted() {
        return company != null && unmounted;
    }

    /** It lasts at most a millisecond, so that the thread can change its mind. */
    private void napOnCarrier(Object blocker, long nanos) {
        naps++;
        try {
            Carriers.runPinned(new Nap(blocker, Math.min(nanos, NANOS_PER_MILLI)));
        } catch (VirtualMachineError e) {
            // With no heap or stack for that, the thread spins.
        }
    }

    /** Whether the thread has been on its carrier for so long that those ahead of it probably need one after all. */
    public final boolean hasNappedLong() {
        return naps >= LONG_WAIT_IN_NAPS;
    }

    /** How often the thread has napped on its carrier. */
    public final int naps() {
        return naps;
    }

    final boolean isSpinning() {
        return spinsLeft > 0;
    }

    /** How long the thread may park, which is 0 or less if it must give up. */
    private long patience() {
        if (isCalledOff()) {
            return 0;
        }
        if (!interruptible) {
            interrupted |= Thread.interrupted(); // put aside until the end, or park would return at once
        } else if (Thread.currentThread().isInterrupted()) {
            return 0;
        }
        return nanosLeft();
    }

    /** Whether the wait must end for a reason of its own. It is asked before each park, and {@link #spinOrPark} passes on what it throws. */
    protected boolean isCalledOff() {
        return false;
    }

    private void beginRecording(Object blocker) {
        if (parkedOn == null) {
            parkedOn = blocker;
            recording = idle ? null : WaitRecorder.begin();
        }
    }

    private void park(Object blocker, long nanos) {
        try {
            if (compensated && nanos == FOREVER && Thread.currentThread() instanceof ForkJoinWorkerThread) {
                parkInPool(blocker);
            } else {
                parkUnlessWoken(blocker, nanos);
            }
        } catch (VirtualMachineError e) {
            // A virtual thread needs heap and a deep stack to park. To the caller this is one more early return.
        }
    }

    /** Foreign code that ran since the last test, such as a class loader, may have used up the unpark of a wake-up. */
    private void parkUnlessWoken(Object blocker, long nanos) {
        if (isWoken()) {
            return;
        }
        if (byWallClock) {
            LockSupport.parkUntil(blocker, deadline);
        } else if (nanos != FOREVER) {
            LockSupport.parkNanos(blocker, nanos);
        } else {
            LockSupport.park(blocker);
        }
    }

    private boolean isWoken() {
        return !asleep || isServed();
    }

    private void parkInPool(Object blocker) {
        try {
            ForkJoinPool.managedBlock(new Nap(blocker, FOREVER));
        } catch (InterruptedException e) {
            compensated = false;
            Thread.currentThread().interrupt(); // the pool has stopped, which the JDK's classes take for an interrupt
        } catch (RuntimeException | Error e) {
            parkUnlessWoken(blocker, FOREVER); // the pool cannot add a thread, but the waiter must wait all the same
        }
    }

    /**
     * Makes the thread test its condition again. Call it after the write that made the condition true. It never throws,
     * since the caller's operation has taken effect.
     *
     * @return false if the thread is a virtual one, and the JDK had no heap with which to schedule it
     */
    public final boolean wake() {
        try {
            if (asleep) {
                asleep = false;
                LockSupport.unpark(thread);
            }
            return true;
        } catch (OutOfMemoryError e) {
            return false;
        }
    }

    /** Ends the wait, however it went. It may have used up an unpark, as a wait in the JDK's locks does. */
    public void finish() {
        thread = null;
        if (company != null && unmounted) {
            company.countUnmounted(-1);
        }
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
            LockSupport.unpark(Thread.currentThread());
        }
    }

    /**
     * Lets a {@link ForkJoinPool} add a thread while its worker is parked here with no time limit. It is for waits that
     * only another task can end, as for an element, room or a signal.
     */
    public final void letPoolCompensate() {
        compensated = true;
    }

    /** Keeps the wait out of Flight Recorder, because the thread has nothing to do and nobody is holding it up. */
    public final void markIdle() {
        idle = true;
    }

    /** Leaves out the spinning, for a wait that is known to be long. */
    public final void skipSpinning() {
        spinsLeft = 0;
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

    /** One park, in the forms that a pool and {@link Carriers} take. */
    private final class Nap implements ForkJoinPool.ManagedBlocker, Runnable {
        private final Object blocker;
        private final long nanos;

        Nap(Object blocker, long nanos) {
            this.blocker = blocker;
            this.nanos = nanos;
        }

        @Override
        public void run() {
            parkUnlessWoken(blocker, nanos);
        }

        @Override
        public boolean isReleasable() {
            return isWoken();
        }

        @Override
        public boolean block() {
            run();
            return true;
        }
    }
}
