package io.github.fairsync.core.internal.lock;

import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.waiting.Line;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.Collection;
import java.util.Date;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;

/**
 * A condition of an {@link Exclusion}: a line that is joined and served under the lock.
 *
 * <p>A signal races with a time-out or an interrupt for the waiter's status, and exactly one wins. A signal that loses
 * goes to the next waiter, and an interrupt that loses stays pending. A signal does not wake the thread, but puts it in
 * line for the lock.
 */
final class FairCondition implements Condition {
    private final Exclusion lock;
    private final Line line = new Line();

    FairCondition(Exclusion lock) {
        this.lock = lock;
    }

    static FairCondition of(Exclusion lock, Condition condition) {
        if (Objects.requireNonNull(condition, "condition") instanceof FairCondition ours && ours.lock == lock) {
            return ours;
        }
        throw new IllegalArgumentException("the condition does not belong to this lock");
    }

    @Override
    public void await() throws InterruptedException {
        sleepInterruptibly(Waiter.FOREVER);
    }

    @Override
    public void awaitUninterruptibly() {
        sleep(false, Waiter.FOREVER);
    }

    @Override
    public long awaitNanos(long nanos) throws InterruptedException {
        return sleepInterruptibly(nanos).nanosLeft();
    }

    @Override
    public boolean await(long time, TimeUnit unit) throws InterruptedException {
        return sleepInterruptibly(unit.toNanos(time)).isServed();
    }

    @Override
    @SuppressWarnings("JavaUtilDate")
    public boolean awaitUntil(Date deadline) throws InterruptedException {
        long now = System.currentTimeMillis();
        long millis = Math.max(deadline.getTime(), now) - now;
        return sleepInterruptibly(TimeUnit.MILLISECONDS.toNanos(millis)).isServed();
    }

    private Waiter sleepInterruptibly(long nanos) throws InterruptedException {
        Waiter.checkInterrupt();
        Waiter waiter = sleep(true, nanos);
        if (!waiter.isServed()) {
            Waiter.checkInterrupt();
        }
        return waiter;
    }

    private Waiter sleep(boolean interruptible, long nanos) {
        Headroom.require();
        lock.checkOwner();
        ConditionWaiter waiter = new ConditionWaiter(interruptible, nanos);
        line.add(waiter);
        int holds = lock.unlockFully();
        boolean signalled = line.awaitService(waiter, this, null) || !line.cancel(waiter);
        waiter.finish();
        lock.relock(waiter.forLock, signalled, holds);
        return waiter;
    }

    @Override
    public void signal() {
        signal(false);
    }

    @Override
    public void signalAll() {
        signal(true);
    }

    private void signal(boolean all) {
        Headroom.requireToRelease();
        lock.checkOwner();
        for (Waiter first = line.first(); first != null; first = line.first()) {
            if (first.tryServe()) {
                line.removeFirst(first);
                lock.transfer(((ConditionWaiter) first).forLock);
                if (!all) {
                    return;
                }
            }
        }
    }

    Collection<Thread> waitingThreads() {
        lock.checkOwner();
        return line.threads();
    }

    private static final class ConditionWaiter extends Waiter {
        /** Allocated now, because taking the lock back must not fail. */
        final Waiter forLock = new Waiter(false, FOREVER);

        ConditionWaiter(boolean interruptible, long nanos) {
            super(interruptible, nanos);
            skipSpinning();
            forLock.markAsleep();
        }
    }
}
