package io.github.fairsync.stress.faults;

import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/** A condition, used as its users would. */
final class Flag {
    private final Lock lock;
    private final Condition changed;
    private boolean raised;

    Flag(Lock lock) {
        this.lock = lock;
        this.changed = lock.newCondition();
    }

    void await() throws InterruptedException {
        lock.lock();
        try {
            while (!raised) {
                changed.await();
            }
        } finally {
            lock.unlock();
        }
    }

    void await(long nanos) throws InterruptedException {
        lock.lock();
        try {
            long left = nanos;
            while (!raised && left > 0) {
                left = changed.awaitNanos(left);
            }
        } finally {
            lock.unlock();
        }
    }

    void raise() {
        lock.lock();
        try {
            changed.signalAll();
            raised = true;
        } finally {
            lock.unlock();
        }
    }
}
