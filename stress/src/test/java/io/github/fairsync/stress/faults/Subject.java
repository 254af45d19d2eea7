package io.github.fairsync.stress.faults;

import io.github.fairsync.collections.FairBlockingQueue;
import io.github.fairsync.collections.FairQueue;
import io.github.fairsync.collections.FairStack;
import io.github.fairsync.collections.FairWorkQueue;
import io.github.fairsync.collections.adapters.AgronaQueues;
import io.github.fairsync.collections.adapters.JcToolsQueues;
import io.github.fairsync.core.FairLock;
import io.github.fairsync.core.FairReadWriteLock;
import io.github.fairsync.core.FairSemaphore;
import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.Ring;
import io.github.fairsync.testing.Actor;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;

/** The classes that the fault tests cover. Maps and references have tests of their own. */
enum Subject {
    RING,
    LOCK,
    LOCK_WITH_TURNS,
    LOCK_AROUND_A_LOCK,
    LOCK_FOR_WRITING,
    READERS_BEHIND_A_WRITER,
    WRITERS_BEHIND_A_READER,
    SEMAPHORE,
    BLOCKING_QUEUE,
    WORK_QUEUE,
    QUEUE,
    QUEUE_ON_CONTENTION,
    ANNOUNCING_QUEUE,
    WRAPPED_QUEUE,
    STACK,
    JCTOOLS_QUEUE,
    AGRONA_QUEUE;

    static final int CAPACITY = 4;

    /** Returns a ring, a lock, a door, a semaphore with one permit, or an empty queue. */
    Object create() {
        return switch (this) {
            case RING -> Ring.create();
            case LOCK -> new FairLock();
            case LOCK_WITH_TURNS -> new FairLock(Fairness.bypass(4));
            case LOCK_AROUND_A_LOCK -> FairLock.around(warmLock());
            case LOCK_FOR_WRITING -> new FairReadWriteLock().writeLock();
            case READERS_BEHIND_A_WRITER -> Door.ofOneSide(new FairReadWriteLock(), true);
            case WRITERS_BEHIND_A_READER -> Door.ofOneSide(new FairReadWriteLock(), false);
            case SEMAPHORE -> new FairSemaphore(1);
            case BLOCKING_QUEUE -> new FairBlockingQueue<>(CAPACITY);
            case WORK_QUEUE ->
                FairWorkQueue.builder().key(element -> "all").capacity(CAPACITY).build();
            case QUEUE -> new FairQueue<>();
            case QUEUE_ON_CONTENTION -> new FairQueue<>(Fairness.onContention());
            case ANNOUNCING_QUEUE -> Announcing.queue(0);
            case WRAPPED_QUEUE -> FairQueue.wrap(new ConcurrentLinkedQueue<>());
            case STACK -> new FairStack<>();
            case JCTOOLS_QUEUE -> JcToolsQueues.manyToMany(CAPACITY);
            case AGRONA_QUEUE -> AgronaQueues.manyToMany(CAPACITY);
        };
    }

    /** The adapters' queues can only take from the front. */
    boolean removesFromTheMiddle() {
        return this != JCTOOLS_QUEUE && this != AGRONA_QUEUE;
    }

    /** The JDK's lock breaks for good if its first wait meets a full heap, so give it that wait now. */
    @SuppressWarnings({"LockNotBeforeTry"})
    private static ReentrantLock warmLock() {
        ReentrantLock held = new ReentrantLock();
        held.lock();
        Actor.call(() -> held.tryLock(1, TimeUnit.MILLISECONDS)).join();
        return new ReentrantLock();
    }
}
