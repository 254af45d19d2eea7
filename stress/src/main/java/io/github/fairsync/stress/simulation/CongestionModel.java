package io.github.fairsync.stress.simulation;

import org.jspecify.annotations.Nullable;

/** The library's {@code Congestion}: it counts sleepers, and has a sideline while threads collide. */
final class CongestionModel {
    /** The turns that a waiter spins before it asks whether to go on. */
    static final int SPINS = 128;

    private static final int COLLISIONS_TO_OPEN = 2;

    private final Machine machine;
    private final Scene scene;
    private final CacheLine line;

    /** The totals of the meter, in whichever sideline is open. */
    private final CacheLine meter;

    private @Nullable SidelineModel sideline;
    private int collisions;
    private int sleepers;

    CongestionModel(Machine machine, Scene scene) {
        this.machine = machine;
        this.scene = scene;
        line = machine.newLine();
        meter = machine.newLine();
    }

    boolean hasSleepers() {
        return sleepers > 0;
    }

    void collided() {
        if (sideline == null && scene.maxPause() > 0 && ++collisions % COLLISIONS_TO_OPEN == 0) {
            sideline = new SidelineModel(machine, scene, this, meter);
        }
    }

    void close(SidelineModel open) {
        if (sideline == open) {
            sideline = null;
        }
    }

    /** Whether a waiter that has spun so many turns spins some more. */
    boolean spinsOn(int spun) {
        return (spun < SPINS && machine.coreCount() > 1)
                || (sideline != null && sleepers == 0 && spun < sideline.spins());
    }

    int toRouse() {
        return sideline == null || sleepers == 0 ? 0 : sideline.toRouse();
    }

    /** Parks a thread before its operation, until {@link Strand#wake}. */
    void sleep(Strand thread, Runnable then) {
        thread.asleep = true;
        thread.write(line, () -> {
            sleepers++;
            if (sideline == null) {
                collided();
            } else {
                sideline.fallingAsleep(thread);
            }
            thread.park(Agenda.NEVER, () -> thread.write(line, () -> wokeUp(thread, then)));
        });
    }

    private void wokeUp(Strand thread, Runnable then) {
        sleepers--;
        if (sideline != null) {
            sideline.wokeUp(thread);
        }
        then.run();
    }

    void afterCall(Strand thread, Runnable then) {
        SidelineModel open = sideline;
        if (open == null) {
            then.run();
        } else {
            long wait = line.read(thread.core, machine.now()) - machine.now();
            thread.work(wait + machine.costs.of(Cost.ACCOUNT), () -> open.afterCall(thread, then));
        }
    }
}
