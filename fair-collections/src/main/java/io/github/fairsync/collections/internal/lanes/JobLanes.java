package io.github.fairsync.collections.internal.lanes;

import io.github.fairsync.collections.KeyedStats;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lanes whose nodes are {@linkplain Job jobs}, which start, hold a slot, and end. It keeps the scheduler's clock. */
public abstract class JobLanes extends Lanes {
    private static final KeyedStats.Lane EMPTY = new KeyedStats.Lane(0, 0, Duration.ZERO);

    /** Guarded by the critical section. */
    private long completed;

    JobLanes(Rules rules) {
        super(rules);
    }

    @Override
    void tick() {
        scheduler.advanceTo(System.nanoTime());
    }

    @Override
    void entered(Node node) {
        ((Job) node).queuedAt = scheduler.now();
    }

    /** Starts the job whose turn it is, if a lane is ready. */
    final @Nullable Job startNext() {
        Job job = (Job) scheduler.next();
        if (job != null) {
            start(job, true);
        }
        return job;
    }

    void start(Job job, boolean inTurn) {
        room.occupy(job.lane, -1);
        scheduler.start(job, inTurn);
    }

    final void end(Job job, boolean hasRun) {
        scheduler.end(job);
        completed += hasRun ? 1 : 0;
    }

    /** Takes a snapshot. Any thread may call this. */
    public final KeyedStats stats(long rejected, long expired) {
        List<Map.Entry<Key, KeyedStats.Lane>> active = new ArrayList<>();
        long ended;
        lock();
        try {
            ended = completed;
            for (Lane lane : scheduler.lanes()) {
                if (lane.running > 0 || lane.wantsRoom()) {
                    active.add(Map.entry(lane.key, stateOf(lane)));
                }
            }
        } finally {
            exit();
        }
        Map<Object, KeyedStats.Lane> keys = new LinkedHashMap<>();
        KeyedStats.Lane unkeyed = EMPTY;
        int queued = 0;
        int running = 0;
        for (Map.Entry<Key, KeyedStats.Lane> entry : active) {
            Object key = entry.getKey().value();
            queued += entry.getValue().queued();
            running += entry.getValue().running();
            if (key == null) {
                unkeyed = entry.getValue();
            } else {
                keys.put(key, entry.getValue());
            }
        }
        return new KeyedStats(queued, running, ended, rejected, expired, keys, unkeyed);
    }

    private KeyedStats.Lane stateOf(Lane lane) {
        int queued = lane.size;
        for (Node node = lane.firstInLine(); node != null; node = node.next) {
            queued++;
        }
        Job oldest = (Job) lane.oldest();
        return new KeyedStats.Lane(
                queued, lane.running, Duration.ofNanos(oldest == null ? 0 : scheduler.now() - oldest.queuedAt));
    }
}
