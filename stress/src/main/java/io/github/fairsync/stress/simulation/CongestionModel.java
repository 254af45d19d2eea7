package io.github.fairsync.stress.simulation;

import io.github.fairsync.core.internal.pause.Activity;
import io.github.fairsync.core.internal.pause.Pause;
import io.github.fairsync.core.internal.pause.PauseRules;
import java.util.stream.Stream;

/** The library's {@code Congestion}: it carries out the library's own {@link PauseRules} on the simulated machine. */
final class CongestionModel {
    /** The turns that a waiter spins before it asks whether to go on. */
    static final int SPINS = 128;

    /** The turns that it spins while nobody sleeps. */
    static final int LONG_SPINS = 8 * SPINS;

    private final Machine machine;
    private final long maxPause;
    private final PauseRules rules;
    private final Activity[] activities;

    /** The counts and the called threads. */
    private final CacheLine line;

    /** The ends of the queue of pauses. */
    private final CacheLine queue;

    CongestionModel(Machine machine, Scene scene) {
        this.machine = machine;
        maxPause = scene.maxPause();
        rules = new PauseRules(maxPause);
        activities = Stream.generate(Activity::new).limit(scene.threads()).toArray(Activity[]::new);
        line = machine.newLine();
        queue = machine.newLine();
    }

    boolean hasSleepers() {
        return rules.hasSleepers();
    }

    int wakeUpsAtOnce() {
        return rules.wakeUpsAtOnce();
    }

    /** Whether a waiter that has spun so many turns spins some more. */
    boolean spinsOn(int spun) {
        return spun < (hasSleepers() ? SPINS : LONG_SPINS) && machine.coreCount() > 1;
    }

    /** Parks a thread before its operation, until {@link Strand#wake}. */
    void sleep(Strand thread, Runnable then) {
        Activity activity = activities[thread.number];
        thread.asleep = true;
        thread.write(line, () -> {
            int sleep = rules.fallingAsleep(activity, machine.now());
            Runnable wokeUp = () -> {
                rules.wokeUp(activity, sleep, machine.now());
                then.run();
            };
            thread.park(Agenda.NEVER, () -> thread.write(line, wokeUp));
        });
    }

    void afterCall(Strand thread, Runnable then) {
        if (!rules.isCongested()) {
            then.run();
            return;
        }
        long wait = line.read(thread.core, machine.now()) - machine.now();
        thread.work(wait + machine.costs.of(Cost.ACCOUNT), () -> {
            if (rules.mustPause(activities[thread.number], false, machine.now()) && maxPause > 0) {
                thread.write(queue, () -> thread.write(line, () -> pause(thread, then)));
            } else {
                callBack(thread, then);
            }
        });
    }

    private void pause(Strand thread, Runnable then) {
        SimulatedPause pause = new SimulatedPause(thread, machine.now(), maxPause);
        rules.join(pause);
        await(pause, then);
    }

    private void await(SimulatedPause pause, Runnable then) {
        Strand thread = pause.strand;
        long left = pause.end - machine.now();
        if (!pause.isServed() && left > 0) {
            thread.asleep = true;
            long nap = Math.min(left, rules.watch(pause, machine.now()));
            callBack(thread, () -> thread.park(nap, () -> await(pause, then)));
            return;
        }
        thread.asleep = false;
        thread.write(line, () -> {
            if (rules.leave(pause, activities[thread.number], machine.now()) instanceof SimulatedPause watcher) {
                thread.wake(watcher.strand, () -> callBack(thread, then));
            } else {
                callBack(thread, then);
            }
        });
    }

    private void callBack(Strand thread, Runnable then) {
        if (rules.callNext() instanceof SimulatedPause next) {
            thread.write(queue, () -> thread.wake(next.strand, () -> callBack(thread, then)));
        } else {
            then.run();
        }
    }

    private static final class SimulatedPause extends Pause {
        final Strand strand;
        final long end;

        SimulatedPause(Strand strand, long start, long nanos) {
            super(start, nanos, false);
            this.strand = strand;
            end = start + nanos;
        }
    }
}
