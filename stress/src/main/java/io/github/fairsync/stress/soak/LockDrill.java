package io.github.fairsync.stress.soak;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/** A step takes the lock in some way, waits on a condition for one of two tokens, and signals as it gives it back. */
@SuppressWarnings({"LockNotBeforeTry", "WaitNotInLoop"}) // the way to lock or wait is picked in a method of its own
final class LockDrill implements Drill {
    private static final int TOKENS = 2;

    private final Lock lock;
    private final Condition tokenReturned;
    private final LongAdder expectedVisits = new LongAdder();

    // Guarded by the lock alone, so that a second owner or a missing fence shows.
    private int tokens = TOKENS;
    private int inside;
    private long visits;

    LockDrill(Lock lock) {
        this.lock = lock;
        tokenReturned = lock.newCondition();
    }

    @Override
    public void step(Lane lane) {
        if (!take(lock, lane)) {
            return;
        }
        boolean reenter = lane.oneIn(4);
        if (reenter) {
            lock.lock();
        }
        visit(lane);
        boolean hasToken = lane.oneIn(2) && takeToken(lane);
        if (reenter) {
            lock.unlock();
        }
        lock.unlock();
        if (hasToken) {
            lane.dawdle();
            returnToken(lane);
        }
    }

    @Override
    public void audit() {
        Drill.check(lock.tryLock(), "the lock is held by nobody, yet not free");
        Drill.checkCount(tokens, TOKENS, "tokens");
        Drill.checkCount(visits, expectedVisits.sum(), "updates under the lock");
        lock.unlock();
    }

    /** How many updates there have been. The caller keeps writers out. */
    long visits() {
        return visits;
    }

    /** Asks for a lock in one of its four ways, and returns whether it got it. */
    static boolean take(Lock lock, Lane lane) {
        return switch (lane.pick(4)) {
            case 0 -> lane.run(lock::lock);
            case 1 -> lane.await(lock::lockInterruptibly);
            case 2 -> lane.attempt(() -> lock.tryLock(lane.timeoutNanos(), TimeUnit.NANOSECONDS));
            default -> lane.call(lock::tryLock);
        };
    }

    private void visit(Lane lane) {
        inside++;
        visits++;
        expectedVisits.increment();
        lane.dawdle();
        Drill.check(inside == 1, "two threads hold the lock");
        inside--;
    }

    private boolean takeToken(Lane lane) {
        while (tokens == 0) {
            boolean signalled = switch (lane.pick(3)) {
                case 0 -> lane.run(tokenReturned::awaitUninterruptibly);
                case 1 -> lane.await(tokenReturned::await);
                default -> lane.attempt(() -> tokenReturned.await(lane.timeoutNanos(), TimeUnit.NANOSECONDS));
            };
            visit(lane);
            if (!signalled) {
                return false; // a waiter that gives up must not have used up a signal
            }
        }
        tokens--;
        return true;
    }

    private void returnToken(Lane lane) {
        lane.run(lock::lock);
        visit(lane);
        tokens++;
        if (lane.oneIn(16)) {
            tokenReturned.signalAll();
        } else {
            tokenReturned.signal();
        }
        lock.unlock();
    }
}
