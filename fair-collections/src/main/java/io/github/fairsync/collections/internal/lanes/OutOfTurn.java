package io.github.fairsync.collections.internal.lanes;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds queued jobs that running ones may be waiting for, and starts them before their turn. Any thread may call any method. */
public final class OutOfTurn {
    /** How many jobs {@link #findStartable} looks at. */
    private static final int MOST_LOOKS = 16;

    private final TaskLanes lanes;

    /** Makes a view of some lanes. */
    public OutOfTurn(TaskLanes lanes) {
        this.lanes = lanes;
    }

    /**
     * Drops from {@code wanted} the first jobs that wait no longer, and returns one that may start now so that another
     * comes nearer. In a lane that has one slot that is always its oldest, since its order is promised.
     */
    public @Nullable Job findStartable(Collection<? extends Job> wanted) {
        lanes.lock();
        try {
            int looks = 0;
            for (Iterator<? extends Job> jobs = wanted.iterator(); jobs.hasNext() && looks < MOST_LOOKS; ) {
                Job job = jobs.next();
                if (!TaskLanes.isWaiting(job)) {
                    jobs.remove();
                } else if (job.lane.hasFreeSlot()) {
                    return job.lane.key.slots() > 1 ? job : (Job) job.lane.oldest();
                } else {
                    looks++;
                }
            }
            return null;
        } finally {
            lanes.exit();
        }
    }

    /** Whether {@link TaskLanes#unstarted} is positive, as of every operation that has returned. */
    public boolean hasUnstarted() {
        lanes.lock();
        boolean has = lanes.all.pending > lanes.taken;
        lanes.exit();
        return has;
    }

    /** If every thread runs a job that passes one of two tests, returns the youngest that passes the first. */
    public @Nullable Job youngestIfAllWait(Predicate<Job> candidate, Predicate<Job> other) {
        lanes.lock();
        try {
            Job youngest = null;
            for (Job job = lanes.taken < lanes.threads ? null : (Job) lanes.running.first;
                    job != null;
                    job = (Job) job.next) {
                if (candidate.test(job)) {
                    youngest = youngest == null || job.queuedAt - youngest.queuedAt > 0 ? job : youngest;
                } else if (!other.test(job)) {
                    return null;
                }
            }
            return youngest;
        } finally {
            lanes.exit();
        }
    }

    /** Returns the queued jobs that were submitted before a job, oldest first. */
    public List<Job> olderThan(Job younger) {
        List<Job> older = new ArrayList<>();
        lanes.lock();
        try {
            for (Lane lane : lanes.scheduler.lanes()) {
                Job job = (Job) lane.nodes.first;
                for (; job != null && job.queuedAt - younger.queuedAt <= 0; job = (Job) job.next) {
                    older.add(job);
                }
            }
        } finally {
            lanes.exit();
        }
        older.sort(Comparator.comparingLong(job -> job.queuedAt - younger.queuedAt));
        return older;
    }

    /** Starts a job that {@link #findStartable} gave, beyond the number of threads, unless that is no longer right. */
    public boolean start(Job job, Thread thread) {
        lanes.lock();
        boolean starts = TaskLanes.isWaiting(job)
                && job.lane.hasFreeSlot()
                && (job.lane.key.slots() > 1 || job == job.lane.oldest());
        if (starts) {
            if (job.isInLine()) {
                lanes.admitFromLine(job);
            }
            lanes.start(job, false);
            lanes.assign(job, thread);
        }
        lanes.exit();
        return starts;
    }
}
