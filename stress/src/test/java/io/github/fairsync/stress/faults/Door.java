package io.github.fairsync.stress.faults;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.core.Ring;
import io.github.fairsync.core.internal.ring.Passage;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;

/** Any {@link Subject} as something that threads pass through, and that a test can shut so that they wait. */
abstract class Door {
    static Door of(Object subject) {
        if (subject instanceof Door door) {
            return door;
        } else if (subject instanceof Ring ring) {
            return new OfRing(ring);
        } else if (subject instanceof Lock lock) {
            return new OfLock(lock);
        } else if (subject instanceof FairSemaphore semaphore) {
            return new OfPermit(semaphore);
        } else if (subject instanceof BlockingQueue<?> queue) {
            return new OfToken(queue);
        }
        return new OfQueue((Queue<?>) subject);
    }

    /** One side of a read-write lock, which is shut by holding the other. */
    static Door ofOneSide(ReadWriteLock lock, boolean forReaders) {
        return forReaders
                ? new OfSide(lock.readLock(), lock.writeLock(), false)
                : new OfSide(lock.writeLock(), lock.readLock(), true);
    }

    abstract void enter() throws InterruptedException;

    abstract boolean tryEnter(long nanos) throws InterruptedException;

    abstract void exit();

    /** Whether only one thread at a time can be inside. */
    boolean excludes() {
        return true;
    }

    /** Makes every entry wait until this thread calls {@link #open}. */
    void shut() throws InterruptedException {
        enter();
    }

    void open() {
        exit();
    }

    final void pass() throws InterruptedException {
        enter();
        exit();
    }

    /** Fails if a thread was left inside or in line. It takes a second pass to find one in a ring. */
    void checkFree() throws InterruptedException {
        for (int i = 0; i < 2; i++) {
            Checks.that(tryEnter(0), "it is free afterwards");
            exit();
        }
    }

    private static final class OfRing extends Door {
        private final Ring ring;

        OfRing(Ring ring) {
            this.ring = ring;
        }

        @Override
        void enter() {
            ring.enter();
        }

        @Override
        boolean tryEnter(long nanos) throws InterruptedException {
            return ring.tryEnter(nanos, NANOSECONDS);
        }

        @Override
        void exit() {
            ring.exit();
        }

        @Override
        boolean excludes() {
            return false;
        }

        /** The second entry's exit closes the group on the first. */
        @Override
        void shut() throws InterruptedException {
            enter();
            pass();
        }
    }

    private static class OfLock extends Door {
        private final Lock lock;

        OfLock(Lock lock) {
            this.lock = lock;
        }

        @Override
        @SuppressWarnings("LockNotBeforeTry")
        void enter() {
            lock.lock();
        }

        @Override
        boolean tryEnter(long nanos) throws InterruptedException {
            return lock.tryLock(nanos, NANOSECONDS);
        }

        @Override
        void exit() {
            lock.unlock();
        }
    }

    private static final class OfSide extends OfLock {
        private final Door other;
        private final boolean exclusive;

        OfSide(Lock side, Lock other, boolean exclusive) {
            super(side);
            this.other = new OfLock(other);
            this.exclusive = exclusive;
        }

        @Override
        boolean excludes() {
            return exclusive;
        }

        @Override
        void shut() throws InterruptedException {
            other.enter();
        }

        @Override
        void open() {
            other.exit();
        }

        @Override
        void checkFree() throws InterruptedException {
            super.checkFree();
            other.checkFree();
        }
    }

    private static final class OfPermit extends Door {
        private final FairSemaphore semaphore;

        OfPermit(FairSemaphore semaphore) {
            this.semaphore = semaphore;
        }

        @Override
        void enter() {
            semaphore.acquireUninterruptibly();
        }

        @Override
        boolean tryEnter(long nanos) throws InterruptedException {
            return semaphore.tryAcquire(nanos, NANOSECONDS);
        }

        @Override
        void exit() {
            semaphore.release();
        }

        @Override
        void checkFree() throws InterruptedException {
            super.checkFree();
            Checks.equal(1, semaphore.availablePermits());
        }
    }

    /** Whoever has taken the queue's one element is inside. */
    private static final class OfToken extends Door {
        private final BlockingQueue<Object> queue;

        @SuppressWarnings("unchecked")
        OfToken(BlockingQueue<?> queue) {
            this.queue = (BlockingQueue<Object>) queue;
            exit();
        }

        @Override
        void enter() throws InterruptedException {
            queue.take();
        }

        @Override
        boolean tryEnter(long nanos) throws InterruptedException {
            return queue.poll(nanos, NANOSECONDS) != null;
        }

        @Override
        void exit() {
            queue.add(this);
        }

        @Override
        void checkFree() throws InterruptedException {
            super.checkFree();
            Checks.equal(1, queue.size());
        }
    }

    /** An entry offers and an exit polls. Neither can give up. Shutting it closes the queue's own rings. */
    @SuppressWarnings("ThreadPriorityCheck") // a full queue needs the threads that hold its slots to run
    private static final class OfQueue extends Door {
        private final Queue<Object> queue;
        private final List<Door> rings = new ArrayList<>();

        @SuppressWarnings("unchecked")
        OfQueue(Queue<?> queue) {
            this.queue = (Queue<Object>) queue;
            List<Ring> seen = new ArrayList<>(); // a stack's two passages have one ring
            for (Class<?> type = queue.getClass(); type != null; type = type.getSuperclass()) {
                for (Field field : type.getDeclaredFields()) {
                    if (field.getType() == Passage.class && !seen.contains(ringIn(field))) {
                        seen.add(ringIn(field));
                        rings.add(new OfRing(ringIn(field)));
                    }
                }
            }
            Checks.that(!rings.isEmpty(), "the queue has a ring");
        }

        private Ring ringIn(Field field) {
            try {
                field.setAccessible(true);
                return ((Passage) field.get(queue)).ring();
            } catch (IllegalAccessException e) {
                throw new IllegalStateException(e);
            }
        }

        @Override
        void enter() {
            while (!queue.offer(this)) {
                Thread.yield();
            }
        }

        @Override
        boolean tryEnter(long nanos) {
            return queue.offer(this);
        }

        @Override
        void exit() {
            Checks.that(queue.poll() != null, "a poll after an offer finds an element");
        }

        @Override
        boolean excludes() {
            return false;
        }

        @Override
        void shut() throws InterruptedException {
            for (Door ring : rings) {
                ring.shut();
            }
        }

        @Override
        void open() {
            for (int i = 0; i < rings.size(); i++) { // allocates no iterator
                rings.get(i).open();
            }
        }

        @Override
        void checkFree() throws InterruptedException {
            for (Door ring : rings) {
                ring.checkFree();
            }
            Checks.equal(0, queue.size());
        }
    }
}
