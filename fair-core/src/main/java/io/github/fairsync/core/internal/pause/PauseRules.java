package io.github.fairsync.core.internal.pause;

import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Decides which threads of one structure pause, and when they come back.
 *
 * <p>With more threads than cores, a thread sooner or later loses its core in mid-operation, and the bound sends all its
 * rivals to sleep. From then on each operation costs a context switch. The cure for this <em>convoy</em> is that threads
 * give up their cores <em>between</em> operations, where they hold up nobody. At the end of each call:
 *
 * <ol>
 *   <li>A thread that slept in this call, and leaves others asleep, pauses in a first-in-first-out queue. So the convoy
 *       drains. One that calls only now and then is spared, unless it sleeps longer than it works.
 *   <li>While nobody sleeps, the queue is called back, a few threads at a time. So no core stays idle.
 *   <li>While a called thread waits for a core, a busy thread that has used its time slice pauses to make room. So the
 *       threads share the cores evenly. The slice shrinks as the called thread's pause nears the limit, so that a round
 *       of any number of threads fits in that limit.
 * </ol>
 *
 * <p>Sleepers are a convoy only if it is the wake-ups that hold them up. Otherwise pauses cannot help them, and they may be
 * waiting for room, a permit or a lock that only a pausing thread can supply. So the present sleepers are <em>written
 * off</em>, and count no more, if a thread that woke takes long to end its call, or if none wakes for a while. No call may be
 * left to notice that, so one of the pausing threads is the <em>watcher</em>, which wakes now and then to look. If it finds a
 * standstill, the pauses may have caused it and would again, so rule 1 is suspended for a while.
 *
 * <p>Whether a thread is busy, and its slice, belong to the thread and not to a structure: see {@link Activity}. So the
 * structures of one program need not know of each other, and none needs to know the number of cores. Virtual threads
 * make room only for virtual threads, and platform threads for platform threads.
 *
 * <p>No call back is lost. Four things can keep {@link #callNext} from calling: sleepers, enough called threads, an empty
 * queue, and a rival that is calling the first. All four are volatile, and a thread that ends one of them calls it as it ends
 * its call or its pause, or wakes alone. If that thread is slow, the watcher does, once it has a core or a carrier. There is
 * one while any thread pauses, because each thread looks for one when it has joined the queue, and again when it has left.
 *
 * <p>This class reads no clock and parks no thread, so that a simulator can drive it as {@link Congestion} does. Any
 * thread may call any method.
 */
public class PauseRules {
    /** The longest time slice. Beside it a context switch costs little, and most requests to a server end within it. */
    static final long SLICE = 1_000_000;

    /** So many may be on their way back. With one, a core whose thread pauses often finds nobody ready, and idles. */
    static final int MOST_CALLED = 3;

    /** A convoy that stands still for this long is none. It is two slices, since a woken thread may wait one for a core. */
    static final long STANDSTILL = 2 * SLICE;

    /** Standstills that pauses cause then take a third of the time at most, and one that they did not costs a short convoy. */
    static final long SUSPENSION = 2 * STANDSTILL;

    private static final int COUNT_BITS = 24;
    private static final long SLEEPER = 1;
    private static final long PAUSER = SLEEPER << COUNT_BITS;
    private static final long WRITE_OFF = PAUSER << COUNT_BITS;

    private static final AtomicLongFieldUpdater<PauseRules> COUNTS =
            AtomicLongFieldUpdater.newUpdater(PauseRules.class, "counts");
    private static final AtomicReferenceFieldUpdater<PauseRules, PauseQueue> QUEUE =
            AtomicReferenceFieldUpdater.newUpdater(PauseRules.class, PauseQueue.class, "queue");

    /** The limit on a pause. */
    final long limit;

    /** From the low bits up: the sleepers, the threads that pause, and the write-offs, which wrap round. */
    private volatile long counts;

    /** When the convoy began, or a sleeper last woke. */
    private volatile long movedAt;

    /** Null until the first pause. */
    private volatile @Nullable PauseQueue queue;

    /** Makes the rules for a structure whose pauses last at most {@code limit} nanoseconds. */
    public PauseRules(long limit) {
        this.limit = limit;
    }

    /** Whether any thread sleeps or pauses here. If none does, the end of a call has nothing to do. */
    public final boolean isCongested() {
        return (counts & (WRITE_OFF - 1)) != 0;
    }

    /** Whether a thread is asleep before its operation, or woken and not yet running, and has not been written off. */
    public final boolean hasSleepers() {
        return sleepersIn(counts) != 0;
    }

    /**
     * How many waiters the release of a lock should wake. In a convoy the wake-ups overlap, or a long one would not have
     * drained by the time that its first pauses reach their limit.
     */
    public final int wakeUpsAtOnce() {
        return hasSleepers() ? MOST_CALLED : 1;
    }

    private static long sleepersIn(long counts) {
        return counts & (PAUSER - 1);
    }

    private static int writeOffsIn(long counts) {
        return (int) (counts >>> (2 * COUNT_BITS));
    }

    /** Counts a thread that is about to sleep before its operation, and returns what {@link #wokeUp} needs. */
    public final int fallingAsleep(Activity thread, long now) {
        thread.fallingAsleep(now);
        if (!hasSleepers()) {
            movedAt = now;
        }
        return writeOffsIn(COUNTS.getAndAdd(this, SLEEPER));
    }

    /** Ends a sleep from which a rival has woken the thread. The thread should end its call with {@link #mustPause}. */
    public final void wokeUp(Activity thread, int sleep, long now) {
        movedAt = now;
        uncount(sleep);
        thread.wokeUp(isCongested() ? this : null, now); // or else its call's end would leave the sleep to a later call
    }

    /** Ends a sleep that nobody has ended, which is no sign of a convoy that moves. Follow it with {@link #callNext}. */
    public final void wokeAlone(Activity thread, int sleep, long now) {
        uncount(sleep);
        thread.wokeUp(null, now);
    }

    private void uncount(int sleep) {
        for (long seen = counts; writeOffsIn(seen) == sleep && sleepersIn(seen) > 0; seen = counts) {
            if (COUNTS.compareAndSet(this, seen, seen - SLEEPER)) {
                return;
            }
        }
    }

    /** One attempt will do, since a rival that spoils it is moving. */
    private void writeOffSleepers() {
        long seen = counts;
        if (sleepersIn(seen) > 0) {
            COUNTS.compareAndSet(this, seen, seen - sleepersIn(seen) + WRITE_OFF);
        }
    }

    /** Ends a call by rules 1 and 3. Follow it with {@link #join} if it says so, and in any case with {@link #callNext}. */
    public final boolean mustPause(Activity thread, boolean virtual, long now) {
        checkMovement(now);
        thread.countCall(now);
        PauseQueue paused = queue;
        if (thread.takeSleepAt(this)) {
            if (thread.wokeLongAgo(now)) {
                writeOffSleepers();
            } else if (hasSleepers()) {
                boolean suspended = paused != null && now - paused.suspendedUntil < 0;
                return !suspended && (thread.isBusy() || thread.mostlySleeps(now));
            }
        }
        return paused != null
                && paused.hasCalled(virtual)
                && !hasSleepers()
                && thread.isBusy()
                && (double) thread.sliceUsed() / SLICE + (double) (now - paused.calledSince) / limit >= 1;
    }

    /** Puts a thread at the back of the queue. If that throws, nothing has changed. */
    @SuppressWarnings("NullAway") // this thread or another has made the queue
    public final void join(Pause pause) {
        if (queue == null) {
            QUEUE.compareAndSet(this, null, new PauseQueue(pause.start));
        }
        COUNTS.getAndAdd(this, PAUSER);
        queue.add(pause);
    }

    /**
     * Comes before each sleep of a pausing thread, and returns how long that may last, or {@link Waiter#FOREVER}. Follow it
     * with {@link #callNext}.
     */
    @SuppressWarnings("NullAway") // it has joined the queue
    public final long watch(Pause pause, long now) {
        PauseQueue paused = queue;
        paused.closeUp(pause);
        if (!paused.isWatchedBy(pause)) {
            return Waiter.FOREVER;
        }
        long left = checkMovement(now);
        if (left > 0) {
            return left;
        }
        paused.suspendedUntil = now + SUSPENSION;
        return STANDSTILL;
    }

    /** Writes off sleepers that stand still and returns 0, or else returns how soon they may. */
    private long checkMovement(long now) {
        long still = hasSleepers() ? Math.max(0, now - movedAt) : 0;
        if (still < STANDSTILL) {
            return STANDSTILL - still;
        }
        writeOffSleepers();
        return 0;
    }

    /** Applies rule 2, and returns a thread that the caller must wake. Repeat it until it returns null. */
    public final @Nullable Pause callNext() {
        PauseQueue paused = queue;
        return paused == null || paused.called >= MOST_CALLED || hasSleepers() ? null : paused.callFirst();
    }

    /** Ends a pause, however it went, and returns a thread that the caller must wake. Follow it with {@link #callNext}. */
    @SuppressWarnings("NullAway") // a thread has joined the queue
    public final @Nullable Pause leave(Pause pause, Activity thread, long now) {
        thread.beginSlice(now);
        COUNTS.getAndAdd(this, -PAUSER);
        return queue.leave(pause);
    }
}
