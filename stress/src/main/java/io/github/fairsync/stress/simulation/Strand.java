package io.github.fairsync.stress.simulation;

/**
 * A simulated thread. Its program is a chain of steps: each does its effects at once, and ends by calling one method
 * here that takes time and names the step to follow.
 */
final class Strand {
    final int number;

    // These are the scheduler's.
    Core core;
    boolean parked = true;

    /** What is left of a step that was preempted. */
    long left;

    /** Whether the thread has asked a lock or a ring to wake it. */
    boolean asleep;

    private final Machine machine;

    /** The time for an access that hits the cache, with the instructions round it. */
    private final long accessTime;

    private Runnable next = () -> {};
    private boolean permit;
    private boolean spinning;

    Strand(Machine machine, int number, Core core, long accessTime) {
        this.machine = machine;
        this.number = number;
        this.core = core;
        this.accessTime = accessTime;
    }

    void start(Runnable first) {
        next = first;
        machine.wake(this);
    }

    /** Takes the next step. For the machine. */
    void proceed() {
        spinning = false;
        next.run();
    }

    void work(long nanos, Runnable then) {
        busyUntil(machine.now() + nanos, then);
    }

    void read(CacheLine line, Runnable then) {
        busyUntil(line.read(core, machine.now()) + accessTime, then);
    }

    void write(CacheLine line, Runnable then) {
        busyUntil(line.write(core, machine.now()) + accessTime, then);
    }

    /** Spins for a time, or until nudged. */
    void spin(long nanos, Runnable then) {
        spinning = true;
        work(nanos, then);
    }

    /** Spins on a line for some turns, or until nudged. */
    void spin(CacheLine line, int turns, Runnable then) {
        line.addSpinners(1);
        spin(turns * machine.costs.of(Cost.SPIN), () -> {
            line.addSpinners(-1);
            read(line, then);
        });
    }

    /** Ends this thread's spin, if it is in one. For another thread. */
    void nudge() {
        if (spinning && core.running == this) {
            machine.endStepAt(core, machine.now());
        } else if (spinning) {
            left = 0;
        }
    }

    /** Parks for at most {@code nanos}, or with no limit if that is {@link Agenda#NEVER}. */
    void park(long nanos, Runnable then) {
        if (permit) {
            permit = false;
            work(accessTime, then);
        } else {
            next = then;
            machine.park(this, nanos);
        }
    }

    void unpark(Strand other, Runnable then) {
        if (other.parked) {
            work(machine.wake(other), then);
        } else {
            other.permit = true;
            work(accessTime, then);
        }
    }

    /** Unparks another thread if it has asked for that. */
    void wake(Strand other, Runnable then) {
        if (other.asleep) {
            other.asleep = false;
            unpark(other, then);
        } else {
            then.run();
        }
    }

    private void busyUntil(long time, Runnable then) {
        next = then;
        machine.endStepAt(core, time);
    }
}
