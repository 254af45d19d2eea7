package io.github.fairsync.stress.workloads;

import io.github.fairsync.stress.report.Setting;
import java.util.Locale;

/** A quantity, other than threads and keys, in which the points of a workload differ. */
public enum Knob {
    /** The nanoseconds of work between a thread's calls, or in all of a pool's task or a server's request. */
    WORK,
    /** The nanoseconds for which a lock or a permit is held. */
    INSIDE,
    PERMITS,
    /** The tasks that a submitter gives a pool at a time, or the requests that reach a server together. */
    BURST,
    /** The nanoseconds for which a task, the holder of a keyed permit or an occasional caller sleeps. */
    SLEEP,
    /** The tasks that the flooding tenant keeps outstanding. */
    BACKLOG,
    /** The percentage of calls that write. */
    WRITES,
    /** 1 if the quiet threads make their calls inside one monitor, and 0 if not. */
    MONITOR,
    /** The calls that a request makes. */
    CALLS,
    /** The percentage of the machine's cores that a server's requests need, or of an overloaded pool's workers. */
    LOAD,
    /** The nanoseconds for which a slow tenant's task sleeps. */
    SLOW,
    /** The weight of a quick tenant. That of a slow one is 1. */
    WEIGHT;

    /** Returns a value in words, or nothing if there is nothing to say of it. */
    String describe(long value) {
        return switch (this) {
            case WORK -> ""; // a setting has a place of its own for it
            case INSIDE -> value == 0 ? "" : Setting.micros(value) + " inside";
            case PERMITS -> value + (value == 1 ? " permit" : " permits");
            case BURST -> "bursts of " + value;
            case SLEEP -> value == 0 ? "" : Setting.micros(value) + " asleep";
            case BACKLOG -> "backlog of " + value;
            case WRITES -> value + "% writes";
            case MONITOR -> value == 0 ? "" : "in a monitor";
            case CALLS -> value + (value == 1 ? " call" : " calls");
            case LOAD -> value + "% load";
            case SLOW -> Setting.micros(value) + " if slow";
            case WEIGHT -> "weights " + value + ":1";
        };
    }

    /** Returns the name of the option that sets it. */
    public String option() {
        return "--" + name().toLowerCase(Locale.ROOT);
    }
}
