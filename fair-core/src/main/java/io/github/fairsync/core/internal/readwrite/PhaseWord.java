package io.github.fairsync.core.internal.readwrite;

import java.util.concurrent.atomic.AtomicLongFieldUpdater;

/**
 * Who has a read-write lock, in one word. This alone keeps readers and writers apart; it never waits.
 *
 * <pre>
 * bits 32-63  holds    read holds, with those of readers that have been let in and do not know it yet
 * bits  2-31  waiting  readers that the end of the next write will let in
 * bit   1     writing  whether a writer has the lock
 * bit   0     phase    flips at the end of each write
 * </pre>
 *
 * <p>A write begins only when there is no hold. Its end turns every waiting reader into a hold, so a waiting reader
 * knows by the flip that it is in. One bit is enough, because that reader's hold keeps the next write from beginning.
 *
 * <p>A reader's methods take {@code arrival}, the word as its doorway found it. Only the writer that owns the writers'
 * mutex may begin or end a write.
 */
final class PhaseWord {
    private static final long PHASE = 1;
    private static final long WRITING = 2;
    private static final int WAITING_SHIFT = 2;
    private static final int HOLDS_SHIFT = 32;
    private static final long WAITER = 1L << WAITING_SHIFT;
    private static final long HOLD = 1L << HOLDS_SHIFT;
    private static final long WAITERS = HOLD - WAITER;

    private static final AtomicLongFieldUpdater<PhaseWord> WORD =
            AtomicLongFieldUpdater.newUpdater(PhaseWord.class, "word");

    private volatile long word;

    static long holds(long word) {
        return word >>> HOLDS_SHIFT;
    }

    static boolean isWriting(long word) {
        return (word & WRITING) != 0;
    }

    long holds() {
        return holds(word);
    }

    boolean isWriting() {
        return isWriting(word);
    }

    /** Adds a hold, and returns the arrival. If that shows another thread writing, {@link #stepBack} must follow. */
    long addHold() {
        return WORD.getAndAdd(this, HOLD);
    }

    /** Drops a hold, and returns whether it was the last. */
    boolean dropHold() {
        return holds(WORD.getAndAdd(this, -HOLD)) == 1;
    }

    /** Adds a waiting reader, and returns the arrival. */
    long addWaiter() {
        return WORD.getAndAdd(this, WAITER);
    }

    /** Turns a hold that was added during a write into a waiting reader. Returns false if it is in after all. */
    boolean stepBack(long arrival) {
        return addInPhase(arrival, WAITER - HOLD);
    }

    /** Drops a waiting reader. Returns false if it is in after all. */
    boolean dropWaiter(long arrival) {
        return addInPhase(arrival, -WAITER);
    }

    private boolean addInPhase(long arrival, long delta) {
        for (long seen = word; isSamePhase(seen, arrival); seen = word) {
            if (WORD.compareAndSet(this, seen, seen + delta)) {
                return true;
            }
        }
        return false;
    }

    /** Whether the end of a write has let a waiting reader in. */
    boolean isLetIn(long arrival) {
        return !isSamePhase(word, arrival);
    }

    /** Lets a waiting reader in unless a write is under way, and returns whether it is in. */
    boolean letIn(long arrival) {
        for (long seen = word; isSamePhase(seen, arrival); seen = word) {
            if (isWriting(seen)) {
                return false;
            }
            if (WORD.compareAndSet(this, seen, seen - WAITER + HOLD)) {
                break;
            }
        }
        return true;
    }

    private static boolean isSamePhase(long one, long other) {
        return ((one ^ other) & PHASE) == 0;
    }

    /** Begins a write unless there is a hold, and adds the writer's own read holds. */
    boolean beginWrite(int ownHolds) {
        for (long seen = word; holds(seen) == 0; seen = word) {
            if (WORD.compareAndSet(this, seen, seen + WRITING + ownHolds * HOLD)) {
                return true;
            }
        }
        return false;
    }

    /** Ends a write, drops so many of the writer's own read holds, and lets every waiting reader in. */
    void endWrite(int ownHolds) {
        long seen;
        long holds;
        do {
            seen = word;
            holds = holds(seen) - ownHolds + ((seen & WAITERS) >>> WAITING_SHIFT);
        } while (!WORD.compareAndSet(this, seen, holds * HOLD + (~seen & PHASE)));
    }
}
