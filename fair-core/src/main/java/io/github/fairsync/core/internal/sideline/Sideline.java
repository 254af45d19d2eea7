package io.github.fairsync.core.internal.sideline;

import io.github.fairsync.core.internal.nesting.Nesting;
import io.github.fairsync.core.internal.waiting.Line;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;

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
 *       at each tick. If more threads could get more done, it goes back unasked, and a growing batch goes with it; it
 *       is slower to do so if the last batch left the pace level. If the pace stays no better than a convoy's, stepping
 *       aside is the wrong cure: all go back, and the sideline rests, for longer each time.
 * </ol>
 *
 * <p>Nothing here bears on the guarantee or on safety. So the plain fields race freely: a lost update moves a shift or
 * a rest a little, and the watch ends every stay whatever they hold. All times are in nanoseconds.
 */
final class Sideline {
    /** Operations in a shift. Longer shifts save context switches; shorter ones give a shorter worst call. */
    private static final int SHIFT = 512;

    /** A thread must pass twice within this many operations to be taken for one of the running threads. */
    private static final int SAMPLE = 16;

    /** How often the watch looks. */
    private static final long TICK = 250_000;

    /** Virtual threads are often short-lived, so a running one must be replaced sooner. */
    private static final long VIRTUAL_TICK = 30_000;

    /** Time per operation. Below this, one more thread would gain little on a contended cache line. */
    private static final int SATURATED_PACE = 750;

    /** Time per operation. Above this, a context switch for each is no great loss. */
    private static final int CONVOY_PACE = 10_000;

    /** How long the pace must stay that slow for all to go back. */
    private static final int LONGEST_LULL = 1_000_000;

    /** How long the watch waits for a convoy that is still draining. */
    private static final long LONGEST_DRAIN = 20_000_000;

    /** A convoy is this many operations that leave sleepers behind, all within {@link #CONVOY_WINDOW}. */
    private static final int CONVOY_LENGTH = 64;

    private static final long CONVOY_WINDOW = 4_000_000;
    private static final int SHORTEST_REST = 500_000;
    private static final int LONGEST_REST = 500_000_000;

    /** More threads than this at once would only form the next convoy. */
    private static final int LARGEST_BATCH = 3 * Runtime.getRuntime().availableProcessors();

    private static final AtomicIntegerFieldUpdater<Sideline> SLEEPERS =
            AtomicIntegerFieldUpdater.newUpdater(Sideline.class, "sleepers");
    private static final AtomicIntegerFieldUpdater<Sideline> ASIDE =
            AtomicIntegerFieldUpdater.newUpdater(Sideline.class, "aside");

    static {
        Nesting.isNested(); // initializes the class while there is heap and stack for that
    }

    private final Line line = new Line();

    /** Threads that are parked before their operation, or woken and not yet running. */
    private volatile int sleepers;

    /** Threads in the line. */
    private volatile int aside;

    /** Tells the first in line to go back, and the others to follow it. */
    private volatile boolean resting;

    /** Tells the first in line that its shift has come. */
    private volatile boolean called;

    /** The slowest pace at which stepping aside is worth its cost. */
    private int slowestPace = CONVOY_PACE;

    // Kept by the running threads.
    private int operations;
    private int shiftStart;
    private int sampledThread;
    private int sightings;
    private long firstSighting;

    // Kept by the watch.
    private int batch;
    private int leftInBatch;
    private int lull;
    private int rest;
    private long restStart;
    private long paceAtRecall;

    /** Makes an empty sideline. */
    Sideline() {}

    /** Raises the bar, for threads that would hold up work that they have taken. Call it before this is shared. */
    void useOnlyNearSaturation() {
        slowestPace = 2 * SATURATED_PACE;
    }

    boolean hasSleepers() {
        return sleepers != 0;
    }

    void countSleepers(int change) {
        SLEEPERS.getAndAdd(this, change);
    }

    /** Ends an operation, and may step aside for at most {@code nanos}. The caller must be holding up nobody. */
    void afterOperation(long nanos) {
        if ((sleepers | aside) != 0 && shouldStepAside() && nanos > 0) {
            stepAside(nanos);
        }
    }

    private boolean shouldStepAside() {
        if (sleepers == 0) {
            return !resting && isShiftOver();
        }
        leftInBatch = 0;
        return (aside != 0 && !resting) || isConvoy();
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
        int current = (int) Thread.currentThread().getId();
        if (sampledThread != current) {
            // A thread that only passes by now and then is not the one that should wait out a round of shifts.
            if (worked % SAMPLE == 0) {
                sampledThread = current;
            }
            return false;
        }
        sampledThread = 0;
        shiftStart = operations;
        rest = 0;
        called = true;
        line.wakeFirst();
        return true;
    }

    private void stepAside(long nanos) {
        Waiter waiter;
        try {
            if (Nesting.isNested()) {
                return; // an outer call may be inside a ring
            }
            waiter = new Waiter(true, nanos);
        } catch (OutOfMemoryError e) {
            return; // the operation has taken effect and must not fail, so just run on
        }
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
        ASIDE.getAndAdd(this, -1);
        waiter.finishUnnoticed();
    }

    /** Waits at the front of the line until it is time to go back. */
    private void watch(Waiter waiter) {
        if (leftInBatch > 0) {
            leftInBatch--;
            return;
        }
        long tick = Waiter.isVirtual() ? VIRTUAL_TICK : TICK;
        long start = System.nanoTime();
        long lastLook = start;
        int lastOperations = operations;
        int lastAside = aside;
        while (!called && !resting && waiter.nap(this, lastLook + tick)) {
            long now = System.nanoTime();
            if (now - lastLook < tick || called) {
                continue;
            }
            int done = operations - lastOperations;
            boolean draining = aside > lastAside && now - start < LONGEST_DRAIN;
            long pace = (now - lastLook) / Math.max(done, 1);
            boolean level =
                    Math.abs(pace - paceAtRecall) < pace / 4 && pace < slowestPace && now - start < LONGEST_LULL;
            if (draining) {
                paceAtRecall = 0;
            } else if (pace > SATURATED_PACE && !level) {
                paceAtRecall = pace;
                recall((long) done * slowestPace < tick ? lull + (int) tick : 0, now);
                return;
            }
            lastLook = now;
            lastOperations += done;
            lastAside = aside;
            lull = 0;
        }
        lull = 0;
        batch /= 2;
    }

    /** Sends back a batch behind the caller, or everyone if the lull has lasted. */
    private void recall(int lullSoFar, long now) {
        if (lullSoFar < LONGEST_LULL) {
            lull = lullSoFar;
            leftInBatch = batch;
            batch = Math.min(2 * batch + 1, LARGEST_BATCH);
        } else {
            lull = 0;
            rest = Math.min(Math.max(4 * rest, SHORTEST_REST), LONGEST_REST);
            restStart = now;
            resting = true;
        }
    }
}
