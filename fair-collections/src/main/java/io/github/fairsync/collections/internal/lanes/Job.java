package io.github.fairsync.collections.internal.lanes;

import org.jspecify.annotations.Nullable;

/**
 * A node that holds one of its lane's slots from its start to its end: a task, or a permit. Its submitter sets the
 * protected fields before it enters {@link JobLanes}. From then on the critical section guards all that changes.
 */
public class Job extends Node {
    /** Its key, and the settings that came with it. */
    public final Key key;

    /** The jobs with which it is shut down. */
    public final Group group;

    /** Whether it expires if it waits too long. */
    protected boolean mayExpire;

    /** Whether a new worker has been started for it, and so one task needs no room. */
    protected boolean bringsWorker;

    /** Whether it stays in the line for room if its producer goes on without it. */
    protected boolean deferrable;

    /** The running job that is submitting it, if that may wait for room. */
    protected @Nullable Job submitter;

    /** Whether its producer has gone on without it. */
    protected boolean deferred;

    /** Whether, when its producer stopped waiting, its lane had got no room since the wait began. */
    protected boolean sawNoProgress;

    /** The thread that runs it, once it has started. */
    protected @Nullable Thread thread;

    /** Whether it was running when its group was stopped. */
    protected volatile boolean stopped;

    long queuedAt;
    long startedAt;
    long deposit;

    @Nullable
    Age age;

    /** Makes a job that has yet to enter the lanes. */
    protected Job(Object element, Key key, Group group) {
        super(element, 1);
        this.key = key;
        this.group = group;
    }

    @Override
    final boolean staysInLine() {
        return deferrable;
    }

    /** The nanoseconds from its submission to its start, or to its expiry. */
    public final long waited() {
        return startedAt - queuedAt;
    }

    /** The nanoseconds since its start. */
    public final long ranSoFar() {
        return System.nanoTime() - startedAt;
    }

    /** A job's place among those that may expire, oldest first. */
    static final class Age extends Chain.Link<Age> {
        final Job job;

        Age(Job job) {
            this.job = job;
        }
    }
}
