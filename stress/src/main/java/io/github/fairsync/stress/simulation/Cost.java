package io.github.fairsync.stress.simulation;

import java.util.Locale;

/** What the model must be told of a machine. Each is in nanoseconds, unless it says otherwise. */
public enum Cost {
    /** Moving a cache line from one core to a distant one. */
    TRANSFER(111),
    /** One turn of a spin loop. */
    SPIN(27),
    /** Finding the thread's record and reading the clock, which each call on a congested structure does. */
    ACCOUNT(30),
    /** What the JDK's lock does between a failed attempt and the next, on a path that the processor did not expect. */
    REFUSAL(16),
    /** From an unpark until the woken thread runs on the core that its waker leaves. */
    SWITCH(9_708),
    /** What waking a thread on an idle core costs the waker. */
    UNPARK(3_948),
    /** From that unpark until the thread runs: the median. */
    WAKE(16_100),
    /** The same on average. */
    WAKE_MEAN(19_152),
    /** The same on average, if the core has only just fallen idle. */
    WAKE_SOON(6_894),
    /** The percentage of threads, woken while no core is idle, that do not get the next core to fall idle. */
    STRAY_PERCENT(2),
    /** The mean time between two interrupts of a core, by the kernel or by a hypervisor. */
    INTERRUPT_GAP(782_472),
    /** How long one keeps the core's thread from running, on average. */
    INTERRUPT(9_452),
    /** By what percentage work takes longer on busy cores than when it was calibrated, apart from those interrupts. */
    DRAG_PERCENT(2),
    /** How long a thread runs while others wait for a core. */
    SLICE(4_009_314),
    // One call by a lone thread.
    FAIR_QUEUE(24),
    UNFAIR_JDK_QUEUE(30),
    FAIR_JDK_QUEUE(18),
    FAIR_LOCK(7),
    UNFAIR_JDK_LOCK(7),
    FAIR_JDK_LOCK(7);

    /** The value on the machine that docs/simulation.md describes. */
    final long reference;

    Cost(long reference) {
        this.reference = reference;
    }

    boolean isPercentage() {
        return name().endsWith("_PERCENT");
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
