package io.github.fairsync.core.internal.semaphore;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.sync.GuardedStep;
import io.github.fairsync.core.internal.waiting.Policies;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A semaphore's count. Any thread may call any method, and none takes a lock.
 *
 * <p>The doorway of a request is at most {@link #ATTEMPTS} attempts to lower the count, each made only after finding the
 * {@link PermitQueue} empty, and failing that, joining it. A request that starts later finds the queue in use and
 * joins behind it. So under every policy it is overtaken only by requests that had already begun.
 *
 * <p>Every call takes effect at its update of the count, or at the read that shows too few permits. A release is one
 * fetch-and-add, so it neither retries nor waits. It tests for overflow first; the count has more bits than an
 * {@code int}, so that two releases which pass that test together lose nothing. A release of one permit tests afterwards,
 * which fetches the cache line once and not twice, and takes its permit back while the count is too high. So of two that
 * race at the largest count either may be the one to fail, and no permit is lost or made.
 *
 * <p>Under {@link Fairness#helping()} a request must not wait for the server. So its last attempt is a <em>grab</em>: a
 * fetch-and-add, which no rival can make fail. While there are enough permits, nobody needs the queue. If they ran out
 * just before, the grab has overdrawn the count, and puts back what it took; to others it is as if it had held them for
 * that instant. The word counts the grabs in progress, so that an overdraft is never taken for a negative count.
 *
 * <pre>
 *   bits   field
 *    0-19  grabs in progress
 *   20-63  the count, signed
 * </pre>
 */
public final class Permits {
    /** As a number of permits to take, all that there are. */
    static final int ALL = -1;

    /** As a number of permits taken, a refusal. */
    static final long REFUSED = Long.MIN_VALUE;

    /** As the result of a doorway's attempts, that only the queue can answer. */
    private static final long UNDECIDED = Long.MAX_VALUE;

    private static final int ATTEMPTS = 4;

    private static final int COUNT_SHIFT = 20;
    private static final long ONE_PERMIT = 1L << COUNT_SHIFT;
    private static final long ONE_GRAB = 1;
    private static final long GRABS = ONE_PERMIT - 1;

    private static final AtomicLongFieldUpdater<Permits> WORD =
            AtomicLongFieldUpdater.newUpdater(Permits.class, "word");
    private static final AtomicReferenceFieldUpdater<Permits, PermitQueue> QUEUE =
            AtomicReferenceFieldUpdater.newUpdater(Permits.class, PermitQueue.class, "queue");

    static {
        // Loads the classes of a wait while there is heap and stack for that.
        Permits rehearsal = new Permits(1, Fairness.strict());
        rehearsal.queue().request(0, false, Waiter.FOREVER);
        var unused = rehearsal.withPermit(() -> rehearsal.queue().requestAsync(0));
    }

    private final Fairness fairness;
    private volatile long word;

    /** Null until a request has met another or has had to wait, and then never changed. */
    private volatile @Nullable PermitQueue queue;

    /** Makes a count, which may be negative. */
    public Permits(int count, Fairness fairness) {
        this.fairness = Objects.requireNonNull(fairness, "fairness");
        this.word = count * ONE_PERMIT;
    }

    /** The permits that are free. */
    public int available() {
        return (int) clamp(count());
    }

    private long count() {
        return countOf(word);
    }

    private static long countOf(long word) {
        long count = word >> COUNT_SHIFT;
        return count < 0 && (word & GRABS) != 0 ? 0 : count;
    }

    /** Takes permits if there are enough and nobody waits. Asking for none overtakes nobody, so waiters don't count. */
    public boolean tryAcquire(int permits) {
        return count() >= permits && (permits == 0 || request(permits, false, 0) != REFUSED);
    }

    /** Takes permits, however long that takes. An interrupt stays pending. */
    public void acquireUninterruptibly(int permits) {
        request(permits, false, Waiter.FOREVER);
    }

    /** Takes permits if that can be done within {@code nanos}. */
    public boolean acquire(int permits, long nanos) throws InterruptedException {
        Waiter.checkInterrupt();
        if (request(permits, true, nanos) != REFUSED) {
            return true;
        }
        Waiter.checkInterrupt();
        return false;
    }

    /** Sets the count to zero, unless a waiting request is saving it up, and returns by how much it fell. */
    public int drain() {
        int drained = count() == 0 ? 0 : (int) request(ALL, false, 0);
        if (drained < 0) {
            serveWaiters();
        }
        return drained;
    }

    /** Returns a future that is completed when the permits have been taken for it. It never waits. */
    public CompletableFuture<@Nullable Void> acquireAsync(int permits) {
        Headroom.require();
        CompletableFuture<@Nullable Void> ready = CompletableFuture.completedFuture(null); // made while nothing is held
        return attempt(permits) == permits ? ready : queue().requestAsync(permits);
    }

    /** Runs an asynchronous step under one permit. It never waits. */
    public <T extends @Nullable Object> CompletableFuture<T> withPermit(Supplier<? extends CompletionStage<T>> step) {
        Consumer<@Nullable Void> release = granted -> release(1);
        return new GuardedStep<@Nullable Void, T>(step, release).startAfter(acquireAsync(1));
    }

    private long request(int permits, boolean interruptible, long nanos) {
        Headroom.require();
        long taken = attempt(permits);
        if (taken != UNDECIDED && (taken != REFUSED || nanos <= 0)) {
            return taken;
        }
        if (nanos <= 0 && Policies.isHelping(fairness)) {
            return permits == ALL ? take(ALL, isQueueInUse()) : REFUSED;
        }
        return queue().request(permits, interruptible, nanos);
    }

    /** Makes the doorway's attempts. Returns how many permits it took, or {@link #REFUSED} or {@link #UNDECIDED}. */
    private long attempt(int permits) {
        for (int failures = 0; failures < ATTEMPTS && !isQueueInUse(); failures++) {
            long seen = word;
            long share = shareOf(countOf(seen), permits, false);
            if (share == REFUSED) {
                return REFUSED;
            }
            if (failures == ATTEMPTS - 1 && permits != ALL && Policies.isHelping(fairness)) {
                return grab(permits);
            }
            if (WORD.compareAndSet(this, seen, seen - share * ONE_PERMIT)) {
                return share;
            }
        }
        return UNDECIDED;
    }

    private boolean isQueueInUse() {
        PermitQueue rivals = queue;
        return rivals != null && !rivals.isEmpty();
    }

    private long grab(int permits) {
        if (WORD.getAndAdd(this, ONE_GRAB - permits * ONE_PERMIT) >> COUNT_SHIFT >= permits) {
            WORD.getAndAdd(this, -ONE_GRAB);
            return permits;
        }
        WORD.getAndAdd(this, permits * ONE_PERMIT - ONE_GRAB);
        serveWaiters();
        return REFUSED;
    }

    /**
     * Carries out a request for the queue's server, and returns what it took. A retry is due to a release or to a request
     * that began before this one joined, since later ones stay off the count.
     */
    long take(int permits, boolean othersWait) {
        while (true) {
            long seen = word;
            long share = shareOf(countOf(seen), permits, othersWait);
            if (share == REFUSED || WORD.compareAndSet(this, seen, seen - share * ONE_PERMIT)) {
                return share;
            }
        }
    }

    /** Undoes {@link #take}. */
    void putBack(int permits) {
        WORD.getAndAdd(this, permits * ONE_PERMIT);
    }

    private static long shareOf(long count, int permits, boolean othersWait) {
        if (permits == ALL) {
            return othersWait && count > 0 ? 0 : clamp(count);
        }
        return othersWait || count < permits ? REFUSED : permits;
    }

    private static long clamp(long count) {
        return Math.max(Integer.MIN_VALUE, Math.min(count, Integer.MAX_VALUE));
    }

    /** Adds permits and hands them to those who wait. Then the caller holds nothing, and may pause. */
    public void release(int permits) {
        Headroom.requireToRelease();
        if (!tryAdd(permits)) {
            throw new Error("the permit count would overflow");
        }
        PermitQueue rivals = queue;
        if (rivals != null) {
            rivals.afterRelease();
        }
    }

    private boolean tryAdd(int permits) {
        if (permits > 1 && count() + permits > Integer.MAX_VALUE) {
            return false;
        }
        long after = WORD.addAndGet(this, permits * ONE_PERMIT);
        return permits != 1 || countOf(after) <= Integer.MAX_VALUE || !takeBackExcess();
    }

    /** Returns false if a request has made room for the permit meanwhile. */
    private boolean takeBackExcess() {
        for (long seen = word; countOf(seen) > Integer.MAX_VALUE; seen = word) {
            if (WORD.compareAndSet(this, seen, seen - ONE_PERMIT)) {
                return true;
            }
        }
        return false;
    }

    /** Lowers the count, below zero if need be. */
    public void reduce(int permits) {
        if (count() - permits < Integer.MIN_VALUE) {
            throw new Error("the permit count would underflow");
        }
        WORD.getAndAdd(this, -permits * ONE_PERMIT);
    }

    /** Follows a rise of the count that is no release. */
    private void serveWaiters() {
        PermitQueue rivals = queue;
        if (rivals != null && rivals.waiting() > 0) {
            rivals.signal();
        }
    }

    /** An estimate of how many threads and futures wait for permits. */
    public int waiting() {
        PermitQueue rivals = queue;
        return rivals == null ? 0 : rivals.waiting();
    }

    /** An estimate of the threads that wait for permits, first to last. */
    public Collection<Thread> waitingThreads() {
        PermitQueue rivals = queue;
        return rivals == null ? new ArrayList<>() : rivals.waitingThreads();
    }

    @SuppressWarnings("NullAway") // this thread or another has set it
    private PermitQueue queue() {
        if (queue == null) {
            QUEUE.compareAndSet(this, null, new PermitQueue(this, fairness));
        }
        return queue;
    }
}
