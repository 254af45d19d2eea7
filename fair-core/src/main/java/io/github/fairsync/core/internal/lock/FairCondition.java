package io.github.fairsync.core.internal.lock;

import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.waiting.WaitQueue;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import org.jspecify.annotations.Nullable;

/**
 * A condition of a {@link Reentrant}: a queue that is joined and served under the lock. Every public method
 * throws unless the caller holds that lock.
 *
 * <p>A signal races with a time-out or an interrupt for the waiter's status, and exactly one wins. A signal that loses
 * goes to the next waiter, and an interrupt that loses stays pending. A signal does not wake the thread, but enlists it
 * for the lock, which wakes it in its turn.
 */
public abstract class FairCondition implements Condition {
    /** Null until the first wait. Guarded by the lock. */
    private @Nullable WaitQueue queue;

    /** Makes a condition that nobody waits on. */
    protected FairCondition() {}

    /** The lock, which never changes. A subclass holds it, so that it can be serializable although this class is not. */
    protected abstract Reentrant lock();

    @Override
    public final void await() throws InterruptedException {
        sleepInterruptibly(new Sleeper(true, Waiter.FOREVER));
    }

    @Override
    public final void awaitUninterruptibly() {
        sleep(new Sleeper(false, Waiter.FOREVER));
    }

    @Override
    public final long awaitNanos(long nanos) throws InterruptedException {
        Sleeper sleeper = new Sleeper(true, nanos);
        sleepInterruptibly(sleeper);
        return sleeper.nanosLeft();
    }

    @Override
    public final boolean await(long time, TimeUnit unit) throws InterruptedException {
        return sleepInterruptibly(new Sleeper(true, unit.toNanos(time)));
    }

    @Override
    public final boolean awaitUntil(Date deadline) throws InterruptedException {
        return sleepInterruptibly(new Sleeper(deadline));
    }

    /** Returns whether a signal ended the wait. */
    private boolean sleepInterruptibly(Sleeper sleeper) throws InterruptedException {
        Waiter.checkInterrupt();
        if (sleep(sleeper)) {
            Waiter.checkInterrupt();
        }
        return sleeper.isServed();
    }

    /** Returns whether an interrupt ended the wait. It is then still pending. */
    private boolean sleep(Sleeper sleeper) {
        Headroom.require();
        Reentrant lock = lock();
        lock.checkOwner();
        Exclusion exclusion = lock.exclusion();
        Waiter reserved = exclusion.reserve();
        if (queue == null) {
            queue = new WaitQueue();
        }
        WaitQueue sleepers = queue;
        sleeper.reserved = reserved;
        sleeper.skipSpinning();
        sleeper.letPoolCompensate();
        sleepers.add(sleeper);

        int holds = lock.holdCount();
        lock.setHoldCount(1);
        try {
            exclusion.suspend();
        } catch (RuntimeException | Error e) { // only a wrapped lock throws
            sleepers.cancel(sleeper);
            sleeper.finish();
            if (exclusion.isHeldByCurrentThread()) {
                lock.setHoldCount(holds);
            }
            throw e;
        }

        exclusion.afterCall(0); // a thread that pauses may be the one that would signal
        boolean gaveUp = !sleepers.awaitService(sleeper, this, null) && sleepers.cancel(sleeper);
        boolean interrupted = gaveUp && Thread.currentThread().isInterrupted();
        sleeper.finish();
        if (gaveUp) {
            exclusion.enlist(reserved);
        }
        exclusion.redeem(reserved);
        lock.setHoldCount(holds);
        return interrupted;
    }

    @Override
    public final void signal() {
        signal(false);
    }

    @Override
    public final void signalAll() {
        signal(true);
    }

    @SuppressWarnings("NullAway") // a sleeper in the queue has its reservation
    private void signal(boolean all) {
        Headroom.requireToRelease();
        Reentrant lock = lock();
        lock.checkOwner();
        if (queue == null) {
            return;
        }
        for (Waiter first = queue.first(); first != null; first = queue.first()) {
            if (first.tryServe()) {
                queue.removeFirst(first);
                lock.exclusion().enlist(((Sleeper) first).reserved);
                if (!all) {
                    return;
                }
            }
        }
    }

    /** Whether any thread waits for a signal. */
    public final boolean hasWaitingThreads() {
        lock().checkOwner();
        return queue != null && !queue.isEmpty();
    }

    /** The threads that wait for a signal, first to last. */
    public final Collection<Thread> waitingThreads() {
        lock().checkOwner();
        return queue == null ? new ArrayList<>() : queue.threads();
    }

    private static final class Sleeper extends Waiter {
        /** With which its thread takes the lock back. Guarded by the lock. */
        @Nullable
        Waiter reserved;

        Sleeper(boolean interruptible, long nanos) {
            super(interruptible, nanos);
        }

        Sleeper(Date deadline) {
            super(deadline);
        }
    }
}
