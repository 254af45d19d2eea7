package io.github.fairsync.collections.internal.lanes;

import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.sync.Request;
import io.github.fairsync.core.internal.sync.RequestQueue;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Closes and stops the {@linkplain Group groups} of some lanes, and waits for their end. Any thread may call the public methods. */
public final class Shutdown {
    private final TaskLanes lanes;

    /** Guarded by the critical section. */
    private final RequestQueue<Termination> terminations = new RequestQueue<>();

    Shutdown(TaskLanes lanes) {
        this.lanes = lanes;
    }

    /** Makes a group refuse new jobs, and those whose producers wait. All its jobs have {@code key}, unless that is null. */
    public void close(Group group, @Nullable Key key) {
        lanes.lock();
        try {
            List<Lane> own = lanesOf(key);
            group.closed = true;
            for (int i = 0; i < own.size(); i++) {
                for (Node node = own.get(i).firstInLine(), next; node != null; node = next) {
                    next = node.next;
                    if (node.producer != null && belongs(node, group) && !node.staysInLine()) {
                        lanes.discard(node);
                    }
                }
            }
        } finally {
            lanes.exit();
        }
    }

    private List<Lane> lanesOf(@Nullable Key key) {
        if (key == null) {
            return new ArrayList<>(lanes.scheduler.lanes());
        }
        Lane own = lanes.scheduler.find(key);
        return own == null ? List.of() : List.of(own);
    }

    /** Removes and returns the jobs of a closed group that no thread has taken, and interrupts those that run. */
    public List<Job> stop(Group group, @Nullable Key key) {
        List<Job> found = new ArrayList<>();
        lanes.lock();
        try {
            for (Node node = lanes.handed.first; node != null; node = node.next) {
                found.add((Job) node);
            }
            if (key == null) {
                for (Node node : ServiceOrder.of(lanes, lanes.scheduler.size())) {
                    found.add((Job) node);
                }
            }
            for (Lane lane : lanesOf(key)) {
                for (Node node = key == null ? null : lane.nodes.first; node != null; node = node.next) {
                    found.add((Job) node);
                }
                for (Node node = lane.firstInLine(); node != null; node = node.next) {
                    found.add((Job) node);
                }
            }
            List<Job> removed = new ArrayList<>(found.size());
            for (Job job : found) {
                if (belongs(job, group)) {
                    removeUntaken(job);
                    removed.add(job);
                }
            }
            for (Node node = lanes.running.first; node != null; node = node.next) {
                Job job = (Job) node;
                if (belongs(job, group) && job.thread != null) {
                    job.stopped = true;
                    job.thread.interrupt(); // here, so that the thread cannot have gone on to another group's job
                }
            }
            return removed;
        } finally {
            lanes.exit();
        }
    }

    private void removeUntaken(Job job) {
        if (job.chain == lanes.handed) {
            job.unlink();
            lanes.end(job, false);
        } else {
            lanes.remove(job, Outcome.ADDED);
        }
        lanes.left(job);
    }

    private boolean belongs(Node node, Group group) {
        return group == lanes.all || ((Job) node).group == group;
    }

    /** Returns whether a group is closed and has no job left within {@code nanos}. An interrupt stays pending. */
    public boolean awaitTermination(Group group, long nanos) {
        Headroom.require();
        Termination termination = new Termination(group, nanos);
        return lanes.call(termination, null) && termination.hasHappened;
    }

    /** Ends the waits for groups that have terminated. The server calls it. */
    void serve() {
        for (Termination waiting = terminations.first(), next; waiting != null; waiting = next) {
            next = terminations.behind(waiting);
            if (waiting.check()) {
                lanes.complete(waiting);
            }
        }
    }

    /** A wait for the end of a group. */
    private final class Termination extends Request {
        private final Group group;
        private final boolean waits;
        private boolean hasHappened;

        Termination(Group group, long nanos) {
            super(true, nanos);
            this.group = group;
            waits = nanos > 0;
            markIdle();
        }

        boolean check() {
            hasHappened = group.pending == 0 && lanes.isClosed(group);
            return hasHappened;
        }

        @Override
        protected boolean run() {
            if (check() || !waits) {
                return true;
            }
            terminations.add(this);
            return false;
        }
    }
}
