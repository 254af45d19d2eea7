package io.github.fairsync.stress.soak;

import io.github.fairsync.core.FairReadWriteLock;
import io.github.fairsync.core.Fairness;
import java.util.concurrent.locks.Lock;

/** A step reads, perhaps after a downgrade or with a re-entry, or is a {@link LockDrill}'s step at the write lock. */
@SuppressWarnings("LockNotBeforeTry") // the way to lock is picked in a method of its own
final class ReadWriteDrill implements Drill {
    private final FairReadWriteLock lock;
    private final Lock read;
    private final LockDrill writing;

    ReadWriteDrill(Fairness policy) {
        lock = new FairReadWriteLock(policy);
        read = lock.readLock();
        writing = new LockDrill(lock.writeLock());
    }

    @Override
    public void step(Lane lane) {
        if (lane.oneIn(4)) {
            writing.step(lane);
        } else if (lane.oneIn(8) ? downgrade(lane) : LockDrill.take(read, lane)) {
            look(lane);
            read.unlock();
        }
    }

    @Override
    public void audit() {
        Drill.checkCount(lock.getReadLockCount(), 0, "read holds");
        writing.audit();
    }

    private boolean downgrade(Lane lane) {
        if (!LockDrill.take(lock.writeLock(), lane)) {
            return false;
        }
        read.lock();
        lock.writeLock().unlock();
        return true;
    }

    private void look(Lane lane) {
        long before = writing.visits();
        lane.dawdle();
        if (lane.oneIn(4)) {
            Drill.check(read.tryLock(), "a reader cannot re-enter");
            Drill.checkCount(lock.getReadHoldCount(), 2, "holds of one reader");
            read.unlock();
        }
        Drill.check(!lock.isWriteLocked() && writing.visits() == before, "a writer is beside a reader");
    }
}
