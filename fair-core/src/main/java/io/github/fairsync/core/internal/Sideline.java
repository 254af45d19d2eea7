package io.github.fairsync.core.internal;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Where threads step aside, after their operation has taken effect, so that a convoy can drain.
 *
 * <p>When one waiter sleeps, the bound soon makes every rival sleep behind it. Each wakes, does one operation, and
 * finds the others asleep ahead of it: a context switch for every operation, for good. The cure is for threads to lose
 * the processor <em>between</em> operations, where they hold up nobody.
 *
 * <ol>
 *   <li><b>Stepping aside.</b> Once operations have left sleepers behind many times in quick succession, each thread
 *       that does so joins this line. The last one out sees no sleeper, and runs on at full speed.
 *   <li><b>Shifts.</b> After {@link #SHIFT} operations, a running thread changes places with the first in line. Threads
 *       come back in the order they left, and do the same amount of work, so shares are even.
 *   <li><b>The watch.</b> The running threads may slow down or never return, so the first in line measures their pace
 *       at each {@link #TICK}. If more threads could get more done, it goes back unasked. If the pace is no better than
 *       a convoy's, stepping aside is the wrong cure: all go back, and the sideline rests, for twice as long each time.
 * </ol>
 *
 * <p>Nothing here bears on the guarantee or on safety. So the plain fields race freely: a lost update moves a shift or
 * a rest a little, and the watch ends every stay whatever they hold.
 */
final class Sideline {
    /** Operations in a shift: enough to make the cost of a context switch small. */
    private static final int SHIFT = Integer.getInteger("shift", 1024);

    /** A thread must pass twice within this many operations to be taken for one of the running threads. */
    private static final int SAMPLE = 64;

    /** How often the watch looks, in nanoseconds. */
    private static final long TICK = Integer.getInteger("tick", 250_000);

    /** Nanoseconds per operation. Below this, one more thread would gain little on a contended cache line. */
    private static final long SATURATED_PACE = Integer.getInteger("sat", 500);

    /** Nanoseconds per operation. Above this, a context switch for each is no great loss. */
    private static final long CONVOY_PACE = 10_000;

    /** A convoy is this many operations that leave sleepers behind, all within {@link #CONVOY_WINDOW} nanoseconds. */
    private static final int CONVOY_LENGTH = 64;

    private static final long CONVOY_WINDOW = 4_000_000;
    private static final long SHORTEST_REST = 500_000;
    private static final long LONGEST_REST = 1_000_000_000;

    private static final AtomicIntegerFieldUpdater<Sideline> SLEEPERS =
            AtomicIntegerFieldUpdater.newUpdater(Sideline.class, "sleepers");
    private static final AtomicIntegerFieldUpdater<Sideline> ASIDE =
            AtomicIntegerFieldUpdater.newUpdater(Sideline.class, "aside");

    private final Line line = new Line();

    /** Threads that are parked before their operation, or woken and not yet running. */
    private volatile int sleepers;

    /** Threads in the line. */
    private volatile int aside;

    /** Tells the first in line to go back, and the others to follow it. */
    private volatile boolean resting;

    /** Tells the first in line that its shift has come. */
    private volatile boolean called;

    private int operations;
    private int shiftStart;
    private @Nullable Thread sampled;
    private int sightings;
    private long firstSighting;
    private long restStart;
    private long rest;
    private int recalls;
    private int recallBatch;

    boolean hasSleepers() {
        return sleepers != 0;
    }

    void countSleepers(int change) {
        SLEEPERS.getAndAdd(this, change);
    }

    /** Ends an operation, and may step aside for at most {@code nanos}. The caller must be holding up nobody. */
    void afterOperation(long nanos) {
        if ((sleepers | aside) != 0 && shouldStepAside() && nanos > 0) {
            try {
                stepAside(nanos);
            } catch (OutOfMemoryError e) {
                // No heap for a waiter. The operation has taken effect and must not fail, so just run on.
            }
        }
    }

    private boolean shouldStepAside() {
        if (sleepers != 0) {
            return (aside != 0 && !resting) || isConvoy();
        }
        return !resting && isShiftOver();
    }

    private boolean isConvoy() {
        if (++sightings < CONVOY_LENGTH) {
            return false;
        }
        long now = System.nanoTime();
        boolean convoy = now - firstSighting < CONVOY_WINDOW && (!resting || now - restStart >= rest);
        sightings = 0;
        firstSighting = now;
        if (convoy) {
            resting = false;
        }
        return convoy;
    }

    private boolean isShiftOver() {
        int worked = ++operations - shiftStart;
        if (worked < SHIFT) {
            return false;
        }
        Thread current = Thread.currentThread();
        if (sampled != current) {
            // A thread that only passes by now and then is not the one that should wait out a round of shifts.
            if (worked % SAMPLE == 0) {
                sampled = current;
            }
            return false;
        }
        sampled = null;
        shiftStart = operations;
        rest = 0;
        called = true;
        line.wakeFirst();
        return true;
    }

    private void stepAside(long nanos) {
        Waiter waiter = new Waiter(true, nanos);
        waiter.skipSpinning();
        ASIDE.getAndAdd(this, 1);
        line.add(waiter);
        boolean first;
        do {
            first = line.isFirst(waiter);
        } while (!first && waiter.pause(this, null));
        if (first) {
            watch(waiter);
            called = false;
            line.removeFirst(waiter);
            line.wakeFirst();
        } else {
            line.cancel(waiter);
        }
        if (ASIDE.decrementAndGet(this) == 0) {
            sampled = null;
        }
        waiter.finishUnnoticed();
    }

    /** Waits at the front of the line until it is time to go back. */
    private void watch(Waiter waiter) {
        if (recalls > 0) {
            recalls--;
            return;
        }
        long since = System.nanoTime();
        int before = operations;
        int waiting = aside;
        long elapsed = 0;
        long start = since;
        while (!called && !resting && waiter.pause(this, null, TICK - elapsed)) {
            long now = System.nanoTime();
            elapsed = now - since;
            if (elapsed >= TICK && !called) {
                int done = operations - before;
                if (aside > waiting && now - start < 20_000_000) {
                    waiting = aside;
                } else if (done * CONVOY_PACE < elapsed && done * CONVOY_PACE < TICK) {
                    restStart = now;
                    rest = Math.min(Math.max(2 * rest, SHORTEST_REST), LONGEST_REST);
                    resting = true;
                    return;
                } else if (done * SATURATED_PACE < elapsed) {
                    recalls = recallBatch;
                    recallBatch = Math.min(2 * recallBatch + 1, aside);
                    return;
                }
                recallBatch = 0;
                since = now;
                before += done;
                elapsed = 0;
            }
        }
        recallBatch = 0;
    }
}
