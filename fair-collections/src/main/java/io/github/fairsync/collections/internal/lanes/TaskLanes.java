package io.github.fairsync.collections.internal.lanes;

import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;

import io.github.fairsync.core.internal.platform.Headroom;
import io.github.fairsync.core.internal.sync.Request;
import io.github.fairsync.core.internal.sync.RequestQueue;
import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The jobs of an executor, from their submission to their end. Threads come here to start them. Any thread may call the
 * public methods.
 *
 * <p>A job that has entered is in one place at a time: its lane's line, its lane, {@code handed}, {@code running} or
 * {@code expired}.
 */
public final class TaskLanes extends JobLanes {
    private static final AtomicIntegerFieldUpdater<TaskLanes> UNSTARTED =
            AtomicIntegerFieldUpdater.newUpdater(TaskLanes.class, "unstarted");

    /** How many jobs {@link #findStartable} looks at. */
    private static final int MOST_LOOKS = 16;

    /** The group that stands for the whole executor. */
    public final Group all = new Group();

    private final Consumers workers = new Workers();
    private final boolean pooled;
    private volatile int threads;
    private volatile int unstarted;

    // The rest is guarded by the critical section.

    /** The jobs that have been started for new workers, which have yet to come for them. */
    private final Chain<Node> handed = new Chain<>();

    private final Chain<Node> running = new Chain<>();

    /** The jobs that have waited too long, and whose owners have yet to be told. */
    private final Chain<Node> expired = new Chain<>();

    private final Chain<Job.Age> ages = new Chain<>();
    private final RequestQueue<Termination> terminations = new RequestQueue<>();
    private int taken;

    /** How many running jobs are waiting for room. */
    private int stalled;

    /** Makes empty lanes. Unless they are {@code pooled}, they see to it themselves that at most {@code threads} run. */
    public TaskLanes(Rules rules, int threads, boolean pooled) {
        super(rules);
        this.threads = threads;
        this.pooled = pooled;
    }

    /** Tells of a new number of workers. */
    public void setThreads(int threads) {
        this.threads = threads;
    }

    /** The jobs that no thread has taken, including those whose expiry has yet to be {@linkplain #settle settled}. */
    public int unstarted() {
        return unstarted;
    }

    /** Whether a group refuses new jobs. */
    public boolean isClosed(Group group) {
        return all.closed || group.closed;
    }

    /** A new worker takes its first job out of the queue at once, as it would in the JDK's pool. */
    @Override
    Outcome accept(Key key, Node node, @Nullable Insertion producer) {
        Job job = (Job) node;
        if (isClosed(job.group)) {
            return Outcome.CLOSED;
        }
        if (job.mayExpire && job.age == null) {
            job.age = new Job.Age(job);
        }
        boolean handsAfterwards = false;
        if ((job.bringsWorker || !pooled) && scheduler.running() < threads) {
            tick();
            handsAfterwards = !handOne();
        }
        Outcome outcome = super.accept(key, node, producer);
        if (handsAfterwards) {
            handOne();
        }
        return outcome;
    }

    private boolean handOne() {
        Job job = startNext();
        if (job != null) {
            handed.addLast(job);
        }
        return job != null;
    }

    @Override
    void entered(Node node) {
        super.entered(node);
        Job job = (Job) node;
        count(job, 1);
        if (job.age != null) {
            ages.addLast(job.age);
        }
    }

    @Override
    void left(Node node) {
        stopAging((Job) node);
        count((Job) node, -1);
    }

    private void count(Job job, int change) {
        all.pending += change;
        if (job.group != all) {
            job.group.pending += change;
        }
    }

    private static void stopAging(Job job) {
        if (job.age != null) {
            job.age.unlink();
        }
    }

    /** A running job waits for room only while some other thread may still start a job of that lane. */
    @Override
    boolean mayWait(Node node) {
        Job submitter = ((Job) node).submitter;
        if (submitter == null) {
            return true;
        }
        int own = submitter.lane == node.lane ? 1 : 0;
        if (stalled + 1 >= threads || node.lane.stalled + own >= node.lane.key.slots()) {
            return false;
        }
        stalled++;
        submitter.lane.stalled++;
        return true;
    }

    @Override
    void stoppedWaiting(Node node, Insertion producer) {
        Job job = (Job) node;
        if (job.submitter != null) {
            stalled--;
            job.submitter.lane.stalled--;
            job.sawNoProgress = job.isInLine() && job.lane.firstInLine() == producer.firstInLine;
        }
    }

    @Override
    void defer(Node node) {
        super.defer(node);
        ((Job) node).deferred = true;
    }

    @Override
    void start(Job job, boolean inTurn) {
        stopAging(job);
        super.start(job, inTurn);
    }

    /**
     * Ends a job, if there is one, and starts the next for the current thread if there is one within {@code nanos}. An
     * interrupt ends a wait, and stays pending.
     */
    public @Nullable Job next(@Nullable Job done, long nanos) {
        return (Job) workers.take(done, nanos);
    }

    /** Ends a job if it is still running, and returns whether another could start. */
    public boolean finish(@Nullable Job done, boolean hasRun) {
        relock();
        if (done != null) {
            endIfRunning(done, hasRun);
        }
        boolean startable = workers.canTake();
        exit();
        return startable;
    }

    private void endIfRunning(Job job, boolean hasRun) {
        if (job.chain == running) {
            job.unlink();
            taken--;
            end(job, hasRun);
            count(job, -1);
        }
    }

    /** Ends all jobs, for a pool that has no worker left. */
    public void finishAll() {
        relock();
        while (running.first != null) {
            workers.finished(running.first);
        }
        exit();
    }

    /** Removes a job unless it has started, and returns whether it did. */
    public boolean cancel(Job job) {
        lock();
        boolean waiting = isWaiting(job);
        if (waiting) {
            remove(job, Outcome.ADDED);
            left(job);
        }
        exit();
        return waiting;
    }

    private static boolean isWaiting(Job job) {
        return job.isQueued() || job.isInLine();
    }

    /** Returns a key's oldest accepted job. If it has none and the whole is full, returns the next of any key. */
    public @Nullable Job inTheWayOf(Key key) {
        lock();
        try {
            Lane lane = scheduler.find(key);
            Node oldest = lane == null ? null : lane.oldest();
            if (oldest != null && oldest.producer == null) {
                return (Job) oldest;
            }
            return room.remaining() == 0 ? (Job) scheduler.peek() : null;
        } finally {
            exit();
        }
    }

    /**
     * Drops from {@code wanted} the first jobs that wait no longer, and returns one that may start now so that another
     * comes nearer. In a lane that has one slot that is always its oldest, since its order is promised.
     */
    public @Nullable Job findStartable(Collection<? extends Job> wanted) {
        lock();
        try {
            int looks = 0;
            for (Iterator<? extends Job> jobs = wanted.iterator(); jobs.hasNext() && looks < MOST_LOOKS; ) {
                Job job = jobs.next();
                if (!isWaiting(job)) {
                    jobs.remove();
                } else if (job.lane.hasFreeSlot()) {
                    return job.lane.key.slots() > 1 ? job : (Job) job.lane.oldest();
                } else {
                    looks++;
                }
            }
            return null;
        } finally {
            exit();
        }
    }

    /** Whether {@link #unstarted} is positive, as of every operation that has returned. */
    public boolean hasUnstarted() {
        lock();
        boolean has = all.pending > taken;
        exit();
        return has;
    }

    /** If every thread runs a job that passes one of two tests, returns the youngest that passes the first. */
    public @Nullable Job youngestIfAllWait(Predicate<Job> candidate, Predicate<Job> other) {
        lock();
        try {
            Job youngest = null;
            for (Job job = taken < threads ? null : (Job) running.first; job != null; job = (Job) job.next) {
                if (candidate.test(job)) {
                    youngest = youngest == null || job.queuedAt - youngest.queuedAt > 0 ? job : youngest;
                } else if (!other.test(job)) {
                    return null;
                }
            }
            return youngest;
        } finally {
            exit();
        }
    }

    /** Returns the queued jobs that were submitted before a job, oldest first. */
    public List<Job> olderThan(Job younger) {
        List<Job> older = new ArrayList<>();
        lock();
        try {
            for (Lane lane : scheduler.lanes()) {
                Job job = (Job) lane.nodes.first;
                for (; job != null && job.queuedAt - younger.queuedAt <= 0; job = (Job) job.next) {
                    older.add(job);
                }
            }
        } finally {
            exit();
        }
        older.sort(Comparator.comparingLong(job -> job.queuedAt - younger.queuedAt));
        return older;
    }

    /** Starts a job that {@link #findStartable} gave, beyond the number of threads, unless that is no longer right. */
    public boolean startOutOfTurn(Job job, Thread thread) {
        lock();
        boolean starts =
                isWaiting(job) && job.lane.hasFreeSlot() && (job.lane.key.slots() > 1 || job == job.lane.oldest());
        if (starts) {
            if (job.isInLine()) {
                admitFromLine(job);
            }
            start(job, false);
            assign(job, thread);
        }
        exit();
        return starts;
    }

    private void assign(Job job, Thread thread) {
        if (job.thread == null) {
            job.thread = thread;
        }
        running.addLast(job);
        taken++;
    }

    /** Sets aside the jobs that have waited too long, so that none of them starts. */
    @Override
    void tick() {
        super.tick();
        while (ages.first != null && scheduler.now() - ages.first.job.queuedAt >= rules.maxQueueTime) {
            Job job = ages.first.job;
            stopAging(job);
            if (isWaiting(job)) { // and not in a drain
                remove(job, Outcome.ADDED);
                job.startedAt = scheduler.now();
                expired.addLast(job);
            }
        }
    }

    /**
     * Moves the jobs that have expired to a list, whose owner owes a {@link #settle}. Returns the nanoseconds until the next
     * will, or {@link Waiter#FOREVER}.
     */
    public long collectExpired(List<Job> jobs) {
        lock();
        try {
            for (Node node = expired.first; node != null; node = expired.first) {
                jobs.add((Job) node);
                node.unlink();
            }
            return ages.first == null ? FOREVER : rules.maxQueueTime - (scheduler.now() - ages.first.job.queuedAt);
        } finally {
            exit();
        }
    }

    /** Lets go of expired jobs whose owners have been told, so that the executor can terminate. */
    public void settle(List<Job> jobs) {
        relock();
        for (int i = 0; i < jobs.size(); i++) {
            count(jobs.get(i), -1);
        }
        exit();
    }

    /** Makes a group refuse new jobs, and those whose producers wait. All its jobs have {@code key}, unless that is null. */
    public void close(Group group, @Nullable Key key) {
        lock();
        try {
            List<Lane> lanes = lanesOf(key);
            group.closed = true;
            for (int i = 0; i < lanes.size(); i++) {
                for (Node node = lanes.get(i).firstInLine(), next; node != null; node = next) {
                    next = node.next;
                    if (node.producer != null && belongs(node, group) && !node.staysInLine()) {
                        discard(node);
                    }
                }
            }
        } finally {
            exit();
        }
    }

    private List<Lane> lanesOf(@Nullable Key key) {
        if (key == null) {
            return new ArrayList<>(scheduler.lanes());
        }
        Lane own = scheduler.find(key);
        return own == null ? List.of() : List.of(own);
    }

    /** Removes and returns the jobs of a closed group that no thread has taken, and interrupts those that run. */
    public List<Job> stop(Group group, @Nullable Key key) {
        List<Job> removed = new ArrayList<>();
        lock();
        try {
            for (Node node = handed.first; node != null; node = node.next) {
                removed.add((Job) node);
            }
            if (key == null) {
                for (Node node : ServiceOrder.of(this, scheduler.size())) {
                    removed.add((Job) node);
                }
            }
            for (Lane lane : lanesOf(key)) {
                for (Node node = key == null ? null : lane.nodes.first; node != null; node = node.next) {
                    removed.add((Job) node);
                }
                for (Node node = lane.firstInLine(); node != null; node = node.next) {
                    removed.add((Job) node);
                }
            }
            removed.removeIf(job -> !belongs(job, group));
            removed.forEach(this::removeUntaken);
            for (Node node = running.first; node != null; node = node.next) {
                Job job = (Job) node;
                if (belongs(job, group) && job.thread != null) {
                    job.stopped = true;
                    job.thread.interrupt(); // here, so that the thread cannot have gone on to another group's job
                }
            }
            return removed;
        } finally {
            exit();
        }
    }

    private void removeUntaken(Job job) {
        if (job.chain == handed) {
            job.unlink();
            end(job, false);
        } else {
            remove(job, Outcome.ADDED);
        }
        left(job);
    }

    private boolean belongs(Node node, Group group) {
        return group == all || ((Job) node).group == group;
    }

    /** Returns whether a group is closed and has no job left within {@code nanos}. An interrupt stays pending. */
    public boolean awaitTermination(Group group, long nanos) {
        Headroom.require();
        Termination termination = new Termination(group, nanos);
        return call(termination, null) && termination.hasHappened;
    }

    @Override
    protected void serve() {
        super.serve();
        workers.callIfNeeded();
        if (unstarted != all.pending - taken) {
            UNSTARTED.lazySet(this, all.pending - taken);
        }
        for (Termination waiting = terminations.first(), next; waiting != null; waiting = next) {
            next = terminations.behind(waiting);
            if (waiting.check()) {
                complete(waiting);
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
            hasHappened = group.pending == 0 && isClosed(group);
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

    /** The consumers that start a job, and come back when it has ended. */
    private final class Workers extends Consumers {
        Workers() {
            super(TaskLanes.this);
        }

        @Override
        boolean canTake() {
            return !handed.isEmpty() || (hasThread() && scheduler.hasReady());
        }

        private boolean hasThread() {
            return pooled || scheduler.running() < threads;
        }

        @Override
        @Nullable
        Node tryTake(Thread worker) {
            Job job = handed.isEmpty() && hasThread() ? startNext() : (Job) handed.first;
            if (job != null) {
                assign(job, worker);
            }
            return job;
        }

        @Override
        void finished(Node node) {
            endIfRunning((Job) node, true);
        }
    }
}
