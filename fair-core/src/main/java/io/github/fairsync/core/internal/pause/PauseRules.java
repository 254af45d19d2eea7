package io.github.fairsync.core.internal.pause;

import io.github.fairsync.core.internal.waiting.WaitQueue;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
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
 * <p>Threads that sleep behind a long critical section are no convoy, since it is not the wake-ups that hold them up. So
 * rules 1 and 2 ignore the sleepers while the last thread to wake took long to end its call.
 *
 * <p>Whether a thread is busy, and its slice, belong to the thread and not to a structure: see {@link Activity}. So the
 * structures of one program need not know of each other, and none needs to know the number of cores. Virtual threads
 * make room only for virtual threads, and platform threads for platform threads.
 *
 * <p>Four things can keep {@link #callNext} from calling: a convoy, enough called threads, an empty queue, and a rival that
 * is taking the first out of it. All four are volatile, and a thread that ends one of them calls it as it ends its call or
 * its pause, gives up, or awaits a condition. So the last such thread finds the way clear, and no call back is lost. If that
 * thread is slow, or sleeps for something that only a pausing thread can supply, the pause ends at its limit.
 *
 * <p>This class reads no clock and parks no thread, so that a simulator can drive it as {@link Congestion} does. Any
 * thread may call any method.
 */
public class PauseRules {
    /** The longest time slice. Beside it a context switch costs little, and most requests to a server end within it. */
    static final long SLICE = 1_000_000;

    /** So many may be on their way back. With one, a core whose thread pauses often finds nobody ready, and idles. */
    static final int MOST_CALLED = 3;

    private static final long SLEEPER = 1;
    private static final long PAUSER = 1L << Integer.SIZE;

    private static final AtomicLongFieldUpdater<PauseRules> COUNTS =
            AtomicLongFieldUpdater.newUpdater(PauseRules.class, "counts");
    private static final AtomicIntegerFieldUpdater<PauseRules> CALLED =
            AtomicIntegerFieldUpdater.newUpdater(PauseRules.class, "called");
    private static final AtomicIntegerFieldUpdater<PauseRules> CALLED_VIRTUAL =
            AtomicIntegerFieldUpdater.newUpdater(PauseRules.class, "calledVirtual");
    private static final AtomicReferenceFieldUpdater<PauseRules, WaitQueue> QUEUE =
            AtomicReferenceFieldUpdater.newUpdater(PauseRules.class, WaitQueue.class, "queue");

    /** The limit on a pause. */
    final long limit;

    /** The sleepers in the low half, and the threads that pause in the high half. */
    private volatile long counts;

    /** How many threads have been called back and do not run yet. */
    private volatile int called;

    /** How many of those are virtual. */
    private volatile int calledVirtual;

    /** When the thread that was called back last began its pause. */
    private volatile long calledSince;

    /** Whether the last thread to wake took long to end its call. */
    private volatile boolean slow;

    /** Null until the first pause. */
    private volatile @Nullable WaitQueue queue;

    /** Makes the rules for a structure whose pauses last at most {@code limit} nanoseconds. */
    public PauseRules(long limit) {
        this.limit = limit;
    }

    /** Whether any thread sleeps or pauses here. If none does, the end of a call has nothing to do. */
    public final boolean isCongested() {
        return counts != 0;
    }

    /** Whether a thread is asleep before its operation, or woken and not yet running. */
    public final boolean hasSleepers() {
        return (int) counts != 0;
    }

    /** Counts a thread that is about to sleep before its operation. */
    public final void fallingAsleep(Activity thread, long now) {
        thread.fallingAsleep(now);
        COUNTS.getAndAdd(this, SLEEPER);
    }

    /** Ends the sleep. The thread must end its call with {@link #mustPause}, or at least with {@link #callNext}. */
    public final void wokeUp(Activity thread, long now) {
        COUNTS.getAndAdd(this, -SLEEPER);
        thread.wokeUp(this, now);
    }

    /** Ends a call by rules 1 and 3. Follow it with {@link #join} if it says so, and in any case with {@link #callNext}. */
    public final boolean mustPause(Activity thread, boolean virtual, long now) {
        thread.countCall(now);
        if (thread.takeSleepAt(this)) {
            boolean inConvoy = hasConvoy();
            slow = thread.wokeLongAgo(now);
            if (inConvoy && !slow) {
                return thread.isBusy() || thread.mostlySleeps();
            }
        }
        return (virtual ? calledVirtual : called - calledVirtual) > 0
                && !hasConvoy()
                && thread.isBusy()
                && (double) thread.sliceUsed() / SLICE + (double) (now - calledSince) / limit >= 1;
    }

    private boolean hasConvoy() {
        return hasSleepers() && !slow;
    }

    /** Puts a thread at the back of the queue. If that throws, nothing has changed. */
    @SuppressWarnings("NullAway") // this thread or another has made the queue
    public final void join(Pause pause) {
        if (queue == null) {
            QUEUE.compareAndSet(this, null, new WaitQueue());
        }
        COUNTS.getAndAdd(this, PAUSER);
        queue.add(pause);
    }

    /** Whether a thread has yet to be called back. That thread asks each time it wakes. */
    @SuppressWarnings("NullAway") // it has joined the queue
    final boolean goesOn(Pause pause) {
        queue.closeUp(pause);
        return !pause.isServed();
    }

    /** Applies rule 2, and returns a thread that the caller must wake. Repeat it until it returns null. */
    public final @Nullable Pause callNext() {
        WaitQueue paused = queue;
        while (paused != null && called < MOST_CALLED && !hasConvoy()) {
            Pause first = (Pause) paused.first();
            if (first == null || first.isServed()) {
                break;
            }
            if (first.tryServe()) {
                calledSince = first.start;
                countCalled(first, 1);
                paused.removeFirst(first);
                return first;
            }
        }
        return null;
    }

    /** Ends a pause, whether or not the thread was called back. Follow it with {@link #callNext}. */
    @SuppressWarnings("NullAway") // a thread has joined the queue
    public final void leave(Pause pause, Activity thread, long now) {
        thread.beginSlice(now);
        COUNTS.getAndAdd(this, -PAUSER);
        if (!queue.cancel(pause)) {
            countCalled(pause, -1);
        }
    }

    private void countCalled(Pause pause, int change) {
        CALLED.getAndAdd(this, change);
        if (pause.virtual) {
            CALLED_VIRTUAL.getAndAdd(this, change);
        }
    }
}
