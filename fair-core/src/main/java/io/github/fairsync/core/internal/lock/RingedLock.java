package io.github.fairsync.core.internal.lock;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.ring.WordRing;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;

/**
 * Any deadlock-free lock inside a ring, which is a fair lock by Theorem 5.1 of Taubenfeld's <cite>Fair
 * Synchronization</cite>. A thread is a member of the ring from before it asks for the inner lock until after it has
 * released it.
 */
@SuppressWarnings("serial")
public final class RingedLock extends Exclusion {
    private final Lock inner;
    private final FairLockRing ring;

    /** For monitoring only: an arbitrary lock cannot tell us who waits for it. */
    private final Set<Thread> waiting = ConcurrentHashMap.newKeySet();

    private volatile boolean locked;

    /** Wraps a lock that nobody holds. */
    public RingedLock(Lock inner, Fairness fairness) {
        this.inner = inner;
        this.ring = new FairLockRing(fairness);
    }

    @Override
    public boolean acquire(boolean interruptible, long nanos) {
        long start = nanos == FOREVER ? 0 : System.nanoTime();
        long seen = ring.arrive();
        boolean acquired = false;
        try {
            waiting.add(Thread.currentThread());
            acquired = ring.await(seen, interruptible, nanos) && lockInner(interruptible, nanosLeft(start, nanos));
        } finally {
            if (acquired) {
                locked = true;
            } else {
                ring.giveUp(seen);
            }
            stopWaiting();
        }
        return acquired;
    }

    private void stopWaiting() {
        try {
            waiting.remove(Thread.currentThread());
        } catch (OutOfMemoryError e) {
            // The set may allocate as it counts. The caller may hold the lock by now, so it must not fail.
        }
    }

    private static long nanosLeft(long start, long nanos) {
        return nanos == FOREVER || nanos <= 0 ? nanos : nanos - (System.nanoTime() - start);
    }

    @SuppressWarnings("LockNotBeforeTry") // release() unlocks
    private boolean lockInner(boolean interruptible, long nanos) {
        if (nanos <= 0) {
            return inner.tryLock();
        }
        try {
            if (nanos != FOREVER) {
                return inner.tryLock(nanos, TimeUnit.NANOSECONDS);
            }
            if (interruptible) {
                inner.lockInterruptibly();
            } else {
                inner.lock();
            }
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    @Override
    public void release() {
        locked = false;
        try {
            inner.unlock();
        } catch (StackOverflowError e) {
            locked = true; // the inner lock is still held, so let a later unlock try again
            setExclusiveOwnerThread(Thread.currentThread());
            throw e;
        } catch (RuntimeException | Error e) {
            ring.leave();
            throw e;
        }
        ring.leave();
    }

    @Override
    public void stepAside(long nanos) {
        ring.stepAside(nanos);
    }

    @Override
    void transfer(Waiter waiter) {
        waiter.wake();
    }

    @Override
    void reacquire(Waiter waiter, boolean transferred) {
        while (true) {
            try {
                acquire(false, FOREVER);
                return;
            } catch (OutOfMemoryError e) {
                Waiter.napForHeap(this); // an await must not return without the lock
            }
        }
    }

    @Override
    public boolean isLocked() {
        return locked;
    }

    @Override
    public boolean hasWaitingThreads() {
        return !waiting.isEmpty();
    }

    @Override
    public Collection<Thread> waitingThreads() {
        return new ArrayList<>(waiting);
    }

    private static final class FairLockRing extends WordRing {
        FairLockRing(Fairness fairness) {
            super(fairness);
        }
    }
}
