package io.github.fairsync.stress.simulation;

/** What the threads of a simulation share. */
interface Structure {
    /** Makes one call of the workload: an offer and a poll, or an acquisition and its release. */
    void call(Strand thread, Runnable then);
}
