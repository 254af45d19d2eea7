package io.github.fairsync.core.internal.pause;

import io.github.fairsync.core.Fairness;
import io.github.fairsync.core.internal.nesting.Nesting;
import io.github.fairsync.core.internal.platform.Carriers;
import io.github.fairsync.core.internal.platform.OutOfLine;
import io.github.fairsync.core.internal.waiting.Policies;
import io.github.fairsync.core.internal.waiting.SleepListener;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.concurrent.TimeUnit;

/**
 * Carries out the {@link PauseRules} of one structure with real threads and the real clock. The structure's waits report
 * here, and each of its calls ends with {@link #afterCall}. Rings or locks that the same calls use share one.
 *
 * <p>Any thread may call any method. None throws, since the caller is in the middle of a wait or its operation has taken
 * effect. A thread that has no heap for a pause does without it. The caller has made sure of the stack.
 */
public final class Congestion extends PauseRules implements SleepListener {
    private static final OutOfLine.Path<Congestion, Activity> PAUSE = Congestion::pause;

    static {
        // A class that runs out of heap or stack as it initializes is lost for good, so don't leave that to a pause.
        Congestion rehearsal = new Congestion(Fairness.strict());
        OutOfLine.run(PAUSE, rehearsal, new Activity(), 0);
        rehearsal.join(new Pause(0, 0, Nesting.isNested()));
        rehearsal.fallingAsleep(new Activity(), 0);
    }

    /** Makes the record of a structure that nobody has used. */
    public Congestion(Fairness fairness) {
        super(TimeUnit.NANOSECONDS.convert(Policies.requireWaiting(fairness).maxPause()));
    }

    @Override
    public int fallingAsleep() {
        return fallingAsleep(Activity.current(), System.nanoTime());
    }

    @Override
    public void wokeUp(int sleep) {
        wokeUp(Activity.current(), sleep, System.nanoTime());
    }

    @Override
    public void wokeAlone(int sleep) {
        wokeAlone(Activity.current(), sleep, System.nanoTime());
        callBack();
    }

    /**
     * Ends a call that has taken effect, and may pause. The caller must be holding up nobody here.
     *
     * @param nanos what is left of the call's own time limit, or {@link Waiter#FOREVER}. With 0 it only calls back,
     *     and leaves the thread's sleep for an outer call to act on
     */
    public void afterCall(long nanos) {
        if (isCongested()) {
            Activity activity = Activity.current();
            if (nanos <= 0
                    || !mustPause(activity, Carriers.isVirtual(), System.nanoTime())
                    || !OutOfLine.run(PAUSE, this, activity, Math.min(nanos, limit))) {
                callBack();
            }
        }
    }

    /** Returns false if the thread may not pause. One that is inside another update of ours would hold that up. */
    private boolean pause(Activity activity, long nanos) {
        Pause pause;
        try {
            if (nanos <= 0 || Thread.currentThread().isInterrupted() || Nesting.isNested()) {
                return false;
            }
            pause = new Pause(System.nanoTime(), nanos, Carriers.isVirtual());
            join(pause);
        } catch (OutOfMemoryError e) {
            return false;
        }
        callBack();
        if (pause.virtual && pause.isServed()) {
            yieldCarrier();
        }
        while (!pause.isServed()) {
            long nap = watch(pause, System.nanoTime());
            callBack();
            if (!pause.spinOrPark(this, null, nap)) {
                break;
            }
        }
        Pause nextWatcher = leave(pause, activity, System.nanoTime());
        if (nextWatcher != null) {
            nextWatcher.wake();
        }
        callBack();
        pause.finishUnnoticed();
        return true;
    }

    /** Makes room although the thread has been called back at once. Nothing else would take its carrier from it. */
    @SuppressWarnings("ThreadPriorityCheck")
    private static void yieldCarrier() {
        try {
            Thread.yield();
        } catch (VirtualMachineError e) {
            // That takes heap too, and the thread tries again after its next slice.
        }
    }

    private void callBack() {
        for (Pause next = callNext(); next != null; next = callNext()) {
            next.wake();
        }
    }
}
