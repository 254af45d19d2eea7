package io.github.fairsync.core.classic.threads;

import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/** A protocol as a {@link Lock}. */
public final class SlotLock implements Lock {
    private final Passages passages;

    public SlotLock(Slots slots, Protocol protocol) {
        passages = new Passages(slots, protocol);
    }

    @Override
    public void lock() {
        passages.enter();
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
        tryLock(Long.MAX_VALUE, TimeUnit.NANOSECONDS); // no deadline, so it locks or throws
    }

    @Override
    public boolean tryLock() {
        return passages.tryEnter(0);
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
        long nanos = unit.toNanos(time);
        passages.abortable(); // refuse the same way whether or not an interrupt is pending
        Waiter.checkInterrupt();
        if (passages.tryEnter(nanos)) {
            return true;
        }
        Waiter.checkInterrupt();
        return false;
    }

    @Override
    public void unlock() {
        if (!passages.exit()) {
            throw new IllegalMonitorStateException("the current thread does not hold this lock");
        }
    }

    @Override
    public Condition newCondition() {
        throw new UnsupportedOperationException(
                "conditions are not supported: this algorithm keeps no queue of waiters to signal");
    }

    @Override
    public String toString() {
        return "Lock[" + passages + "]";
    }
}
