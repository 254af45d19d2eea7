package io.github.fairsync.collections.internal.lanes;

import static io.github.fairsync.core.internal.waiting.Waiter.FOREVER;

import io.github.fairsync.core.internal.waiting.Waiter;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * The jobs of an executor, from their submission to their end. Threads come here to start them. Any thread may call the
 * public methods.
 *
 * <p>A job that has entered is in one place at a time: its lane's line, its lane, {@code handed}, {@code running} or
 * {@code expired}. {@link Shutdown} and {@link OutOfTurn} are the other ways for it to leave its lane.
 */
public final class TaskLanes extends JobLanes {
    private static final AtomicIntegerFieldUpdater<TaskLanes> UNSTARTED =
            AtomicIntegerFieldUpdater.newUpdater(TaskLanes.class, "unstarted");

    /** The group that stands for the whole executor. */
    public final Group all = new Group();

    /** Closes and stops its groups. */
    public final Shutdown shutdown = new Shutdown(this);

    private final Consumers workers = new Workers();
    private final boolean pooled;
    volatile int threads;
    private volatile int unstarted;

    // The rest is guarded by the critical section.

    /** The jobs that have been started for new workers, which have yet to come for them. */
    final Chain<Node> handed = new Chain<>();

    final Chain<Node> running = new Chain<>();

    /** The jobs that have waited too long, and whose owners have yet to be told. */
    private final Chain<Node> expired = new Chain<>();

    private final Chain<Job.Age> ages = new Chain<>();
    int taken;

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

    static boolean isWaiting(Job job) {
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

    void assign(Job job, Thread thread) {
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

    @Override
    protected void serve() {
        super.serve();
        workers.callIfNeeded();
        if (unstarted != all.pending - taken) {
            UNSTARTED.lazySet(this, all.pending - taken);
        }
        shutdown.serve();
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
