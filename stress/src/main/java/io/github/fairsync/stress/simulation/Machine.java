package io.github.fairsync.stress.simulation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The clock, the cores and the scheduler.
 *
 * <p>A woken thread goes to an idle core if there is one, its own for choice, and starts after a log-normal delay. Otherwise it joins a line
 * that all cores serve, or <em>strays</em> into the line of one busy core. It preempts nobody. Each core has a tick, once
 * in a time slice, at which it turns to the next thread that waits. It is also interrupted at random, which delays its
 * thread wherever that is, and so starts most convoys.
 */
final class Machine {
    /** How late Linux lets a timer be, by default. */
    private static final long TIMER_SLACK = 50_000;

    /** A core that has been idle for less than this is not yet in a deep sleep. */
    private static final long SOON = 100_000;

    final Costs costs;
    final SplittableRandom random;

    private final Core[] cores;
    private final List<Strand> threads = new ArrayList<>();
    private final Deque<Core> idle = new ArrayDeque<>();
    private final Queue<Strand> ready = new ArrayDeque<>();

    /** The end of each core's step. */
    private final Agenda steps;

    /** Each core's tick, and then each thread's time limit. */
    private final Agenda timers;

    /** When each core is next interrupted. */
    private final Agenda interrupts;

    private final double wakeSpread;
    private long now;
    private int lines;

    Machine(int coreCount, int threadCount, Costs costs, long seed) {
        this.costs = costs;
        random = new SplittableRandom(seed);
        cores = IntStream.range(0, coreCount).mapToObj(Core::new).toArray(Core[]::new);
        steps = new Agenda(coreCount);
        timers = new Agenda(coreCount + threadCount);
        interrupts = new Agenda(coreCount);
        wakeSpread = Math.sqrt(2 * Math.log(Math.max(1, (double) costs.of(Cost.WAKE_MEAN) / costs.of(Cost.WAKE))));
        for (Core core : cores) {
            idle.add(core);
            timers.set(core.number, random.nextLong(costs.of(Cost.SLICE)));
            interrupts.set(core.number, exponential(Cost.INTERRUPT_GAP));
        }
    }

    long now() {
        return now;
    }

    int coreCount() {
        return cores.length;
    }

    /** Returns a line that stays in a cache until another core takes it. There is room for half of the slots. */
    CacheLine newLine() {
        return new CacheLine(lines++, cores[0], costs.of(Cost.TRANSFER));
    }

    /** Returns a new thread, which is parked. */
    Strand newThread(long accessTime) {
        Strand thread = new Strand(this, threads.size(), cores[0], accessTime);
        threads.add(thread);
        return thread;
    }

    /** Runs until a time, or for a number of steps if those are over sooner. */
    @SuppressWarnings("NullAway") // a core with a step has a thread
    void run(long until, long mostSteps) {
        for (long step = 0; step < mostSteps; step++) {
            long next = Math.min(steps.firstTime(), Math.min(timers.firstTime(), interrupts.firstTime()));
            now = Math.min(next, until);
            if (next >= until) {
                return;
            } else if (next == steps.firstTime()) {
                cores[steps.first()].running.proceed();
            } else if (next == interrupts.firstTime()) {
                interrupt(cores[interrupts.first()]);
            } else if (timers.first() < cores.length) {
                tick(cores[timers.first()]);
            } else {
                wake(threads.get(timers.first() - cores.length));
            }
        }
    }

    /** Sets when the step of a core's thread ends. */
    void endStepAt(Core core, long time) {
        core.due = Math.max(time, core.startsAt);
        steps.set(core.number, core.due);
    }

    /** Takes a running thread off its core until it is woken, or {@code nanos} have passed. */
    void park(Strand thread, long nanos) {
        thread.parked = true;
        if (nanos != Agenda.NEVER) {
            timers.set(cores.length + thread.number, now + nanos + TIMER_SLACK);
        }
        turnToNext(thread.core);
    }

    /** Makes a parked thread runnable, and returns what that costs the waker. */
    long wake(Strand thread) {
        thread.parked = false;
        timers.set(cores.length + thread.number, Agenda.NEVER);
        if (!idle.isEmpty()) {
            Core core = thread.core.running == null && idle.remove(thread.core) ? thread.core : idle.pop();
            double scale =
                    now - core.idleSince < SOON ? (double) costs.of(Cost.WAKE_SOON) / costs.of(Cost.WAKE_MEAN) : 1;
            dispatch(thread, core, (long) (scale * costs.of(Cost.WAKE) * Math.exp(wakeSpread * random.nextGaussian())));
            return (long) (scale * costs.of(Cost.UNPARK));
        }
        boolean strays = random.nextInt(100) < costs.of(Cost.STRAY_PERCENT);
        (strays ? cores[random.nextInt(cores.length)].strays : ready).add(thread);
        return costs.of(Cost.SWITCH) / 2;
    }

    private void interrupt(Core core) {
        long length = exponential(Cost.INTERRUPT);
        interrupts.set(core.number, now + length + exponential(Cost.INTERRUPT_GAP));
        if (core.running != null) {
            core.startsAt = Math.max(now, core.startsAt) + length;
            endStepAt(core, core.due + length);
        }
    }

    private long exponential(Cost mean) {
        return Math.round(costs.of(mean) * random.nextExponential());
    }

    private void tick(Core core) {
        timers.set(core.number, now + costs.of(Cost.SLICE));
        while (!core.strays.isEmpty() && !idle.isEmpty()) {
            dispatch(core.strays.remove(), idle.pop(), costs.of(Cost.WAKE));
        }
        preempt(core);
    }

    /** Gives a core to the next thread that waits for it, if there is one. */
    void preempt(Core core) {
        Strand preempted = core.running;
        if (preempted != null && !(core.strays.isEmpty() && ready.isEmpty())) {
            preempted.left = core.due - Math.max(now, core.startsAt);
            ready.add(preempted);
            turnToNext(core);
        }
    }

    private void turnToNext(Core core) {
        Strand next = core.strays.isEmpty() ? ready.poll() : core.strays.remove();
        if (next == null) {
            core.running = null;
            steps.set(core.number, Agenda.NEVER);
            core.idleSince = now;
            idle.push(core);
        } else {
            dispatch(next, core, costs.of(Cost.SWITCH) / 2);
        }
    }

    private void dispatch(Strand thread, Core core, long delay) {
        thread.core = core;
        core.running = thread;
        core.startsAt = now + delay;
        endStepAt(core, core.startsAt + thread.left);
        thread.left = 0;
    }
}
