package io.github.fairsync.core.internal.gate;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * A semaphore's count. Any thread may call any method, and none takes a lock.
 *
 * <p>The doorway of a request is at most {@link #ATTEMPTS} attempts to lower the count, each made only after finding the
 * {@link PermitLine} empty, and failing that, joining the line. A request that starts later finds the line in use and
 * joins behind it. So under every policy it is overtaken only by requests that had already begun.
 *
 * <p>Every call takes effect at its update of {@code count}, or at the read that shows too few permits. A release is one
 * fetch-and-add, so it neither retries nor waits. It tests for overflow first; the count is a {@code long} so that two
 * releases which pass that test together lose nothing.
 */
public final class Permits {
    /** As a number of permits to take, all that there are. */
    static final int ALL = -1;

    /** As a number of permits taken, a refusal. */
    static final long REFUSED = Long.MIN_VALUE;

    private static final int ATTEMPTS = 4;

    private static final AtomicLongFieldUpdater<Permits> COUNT =
            AtomicLongFieldUpdater.newUpdater(Permits.class, "count");
    private static final AtomicReferenceFieldUpdater<Permits, PermitLine> LINE =
            AtomicReferenceFieldUpdater.newUpdater(Permits.class, PermitLine.class, "line");

    static {
        // Loads the classes of the line while there is heap and stack for that.
        new Permits(0, Fairness.strict()).line().request(0, false, Waiter.FOREVER);
    }

    private final Fairness fairness;
    private volatile long count;

    /** Null until a request has met another or has had to wait, and then never changed. */
    private volatile @Nullable PermitLine line;

    /** Makes a count, which may be negative. */
    public Permits(int count, Fairness fairness) {
        this.fairness = Objects.requireNonNull(fairness, "fairness");
        this.count = count;
    }

    /** The permits that are free. */
    public int available() {
        return (int) clamp(count);
    }

    /** Takes permits if there are enough and nobody waits. Asking for none overtakes nobody, so waiters don't count. */
    public boolean tryAcquire(int permits) {
        return count >= permits && (permits == 0 || request(permits, false, 0) != REFUSED);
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
        int drained = count == 0 ? 0 : (int) request(ALL, false, 0);
        if (drained < 0) {
            serveWaiters();
        }
        return drained;
    }

    private long request(int permits, boolean interruptible, long nanos) {
        Headroom.require();
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            PermitLine rivals = line;
            if (rivals != null && !rivals.isEmpty()) {
                break;
            }
            long seen = count;
            long share = shareOf(seen, permits, false);
            if (share == REFUSED) {
                if (nanos <= 0) {
                    return REFUSED;
                }
                break;
            }
            if (COUNT.compareAndSet(this, seen, seen - share)) {
                if (attempt > 0 && rivals != null) {
                    rivals.collided();
                }
                return share;
            }
        }
        return line().request(permits, interruptible, nanos);
    }

    /**
     * Carries out a request for the line's server, and returns what it took. A retry is due to a release or to a request
     * that began before this one joined, since later ones stay off the count.
     */
    long take(int permits, boolean othersWait) {
        while (true) {
            long seen = count;
            long share = shareOf(seen, permits, othersWait);
            if (share == REFUSED || COUNT.compareAndSet(this, seen, seen - share)) {
                return share;
            }
        }
    }

    /** Undoes {@link #take}. */
    void putBack(int permits) {
        COUNT.getAndAdd(this, permits);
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
        if (count + permits > Integer.MAX_VALUE) {
            throw new Error("the permit count would overflow");
        }
        COUNT.getAndAdd(this, permits);
        PermitLine rivals = serveWaiters();
        if (rivals != null) {
            rivals.afterCall();
        }
    }

    /** Lowers the count, below zero if need be. */
    public void reduce(int permits) {
        if (count - permits < Integer.MIN_VALUE) {
            throw new Error("the permit count would underflow");
        }
        COUNT.getAndAdd(this, -permits);
    }

    /** Follows every rise of the count. Returns the line, if there is one. */
    private @Nullable PermitLine serveWaiters() {
        PermitLine rivals = line;
        if (rivals != null && rivals.hasWaiters()) {
            rivals.serve();
        }
        return rivals;
    }

    /** Whether any request waits for permits. */
    public boolean hasWaiters() {
        PermitLine rivals = line;
        return rivals != null && rivals.hasWaiters();
    }

    /** An estimate of the threads that wait for permits, first to last. */
    public Collection<Thread> waitingThreads() {
        PermitLine rivals = line;
        return rivals == null ? new ArrayList<>() : rivals.waitingThreads();
    }

    @SuppressWarnings("NullAway") // this thread or another has set it
    private PermitLine line() {
        if (line == null) {
            LINE.compareAndSet(this, null, new PermitLine(this, fairness));
        }
        return line;
    }
}
