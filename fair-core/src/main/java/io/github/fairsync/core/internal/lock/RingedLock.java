package io.github.fairsync.core.internal.lock;

import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;

import io.github.fairsync.core.FairLock;
import io.github.fairsync.core.FairReadWriteLock;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.pause.Congestion;
import io.github.fairsync.core.internal.ring.BareRing;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock.WriteLock;

/**
 * Any deadlock-free lock inside a ring, which is a fair lock by Theorem 5.1 of Taubenfeld's <cite>Fair
 * Synchronization</cite>. {@link Exclusion} says who may call what.
 *
 * <p>A thread is a member of the ring from before it asks for the inner lock until it has it. Each entry is then good
 * for one acquisition, so the ring's bound is the lock's, and the ring's members are exactly the threads that wait. A
 * call that may not wait never joins: it tries the inner lock if the ring is idle, which overtakes nobody.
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
        boolean direct = holdsInnerDirectly(); // then the members wait for this thread, so it cannot wait for them
        if (!direct && nanos > 0) {
            return lockInRing(interruptible, nanos);
        }
        boolean acquired = (direct || ring.isIdle()) && lockInner(interruptible, nanos);
        if (acquired) {
            own();
        }
        return acquired;
    }

    /** False if the inner lock has no way to tell. */
    private boolean holdsInnerDirectly() {
        return (inner instanceof ReentrantLock reentrant && reentrant.isHeldByCurrentThread())
                || (inner instanceof WriteLock write && write.isHeldByCurrentThread())
                || (inner instanceof FairReadWriteLock.WriteLock fairWrite && fairWrite.isHeldByCurrentThread())
                || (inner instanceof FairLock fair && fair.isHeldByCurrentThread());
    }

    private boolean lockInRing(boolean interruptible, long nanos) {
        long start = nanos == FOREVER ? 0 : System.nanoTime();
        long seen = ring.arrive();
        boolean acquired = false;
        try {
            waiting.add(Thread.currentThread());
            acquired = ring.await(seen, interruptible, nanos) && awaitInner(interruptible, nanosLeft(start, nanos));
        } finally {
            if (acquired) {
                own(); // first, so that those whom the exit wakes find it locked
                ring.leave();
            } else {
                ring.giveUp(seen);
            }
            stopWaiting();
        }
        return acquired;
    }

    /**
     * The ring wakes a whole group, and in a convoy all of that goes to sleep again in the inner lock. Those waits count
     * as sleeps, or the convoy would seem to be over and nobody would pause for it.
     */
    private boolean awaitInner(boolean interruptible, long nanos) {
        Congestion congestion = congestion();
        if (!locked || !congestion.hasSleepers()) {
            return lockInner(interruptible, nanos);
        }
        int sleep = congestion.fallingAsleep();
        try {
            return lockInner(interruptible, nanos);
        } finally {
            congestion.wokeUp(sleep);
        }
    }

    Congestion congestion() {
        return ring.congestion();
    }

    private void own() {
        setExclusiveOwnerThread(Thread.currentThread());
        locked = true;
    }

    private void stopWaiting() {
        try {
            waiting.remove(Thread.currentThread());
        } catch (OutOfMemoryError e) {
            // The set may allocate as it counts. The caller may hold the lock by now, so it must not fail.
        }
    }

    private static long nanosLeft(long start, long nanos) {
        return nanos == FOREVER ? nanos : nanos - (System.nanoTime() - start);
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
        setExclusiveOwnerThread(null);
        locked = false;
        try {
            inner.unlock();
        } catch (StackOverflowError e) {
            own(); // the inner lock is still held, so let a later unlock try again
            throw e;
        }
    }

    @Override
    public void afterCall(long nanos) {
        ring.afterCall(nanos);
    }

    @Override
    public Waiter reserve() {
        return Waiter.asleep();
    }

    @Override
    public void enlist(Waiter reserved) {
        reserved.wake(); // only its own thread can ask for the inner lock
    }

    /** An await must not return without the lock. So if the inner lock has no heap or stack to wait with, the thread polls. */
    @Override
    public void redeem(Waiter reserved) {
        long patience = FOREVER;
        try {
            while (!isHeldByCurrentThread()) {
                try {
                    if (!acquire(false, patience)) {
                        Waiter.napForHeap(this);
                    }
                } catch (OutOfMemoryError e) {
                    Waiter.napForHeap(this);
                } catch (StackOverflowError e) {
                    if (patience == 0) {
                        throw e;
                    }
                    patience = 0;
                }
            }
        } finally {
            reserved.finish();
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

    private static final class FairLockRing extends BareRing {
        FairLockRing(Fairness fairness) {
            super(fairness);
        }
    }
}
