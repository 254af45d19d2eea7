package io.github.fairsync.stress.simulation;

import java.util.Locale;

/** What the model must be told of a machine. Each is in nanoseconds, unless it says otherwise. */
public enum Cost {
    /** Moving a cache line from one core to another. */
    TRANSFER(111),
    /** One turn of a spin loop. */
    SPIN(31),
    /** Finding a thread's account, which each call on a congested structure does. */
    ACCOUNT(2),
    /** From an unpark until the woken thread runs on the core that its waker leaves. */
    SWITCH(15_609),
    /** What waking a thread on an idle core costs the waker. */
    UNPARK(8_891),
    /** From that unpark until the thread runs: the median. */
    WAKE(22_868),
    /** The same on average. */
    WAKE_MEAN(35_529),
    /** The same on average, if the core has only just fallen idle. */
    WAKE_SOON(15_254),
    /** The percentage of threads, woken while no core is idle, that do not get the next core to fall idle. */
    STRAY_PERCENT(27),
    /** How long a thread runs while others wait for a core. */
    SLICE(4_054_142),
    // One call by a lone thread.
    FAIR_QUEUE(58),
    UNFAIR_JDK_QUEUE(27),
    FAIR_JDK_QUEUE(33),
    FAIR_LOCK(12),
    UNFAIR_JDK_LOCK(12),
    FAIR_JDK_LOCK(12);

    /** The value on the machine that docs/simulation.md describes. */
    final long reference;

    Cost(long reference) {
        this.reference = reference;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
