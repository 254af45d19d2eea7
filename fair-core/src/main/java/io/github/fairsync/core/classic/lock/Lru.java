package io.github.fairsync.core.classic.lock;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Protocol;
import io.github.fairsync.core.classic.model.Register;
import io.github.fairsync.core.classic.model.Waiting;
import java.util.Arrays;

/**
 * Figures 2 and 4 of Aravind, <cite>Yet Another Simple Solution for the Concurrent Programming Control Problem</cite>.
 * Among competitors, the one that held the lock least recently goes first. The timestamps only filter. Exclusion comes
 * from {@code stage}: a thread enters only if it finds itself alone at stage 1.
 *
 * <p>Equal timestamps are ordered by slot. The print has no such rule, and deadlocks if an exit reads the timestamp of a
 * failing thread, and then picks the value to which that timestamp returns.
 */
public final class Lru implements Protocol {
    private final Register[] competing;
    private final Register[] stage;
    private final Register[] timestamp;
    private final long limit;

    /** LRU, whose timestamps grow by one for each passage. */
    public static Lru unbounded(Memory memory, int threads) {
        return new Lru(memory, threads, Long.MAX_VALUE);
    }

    /** BLRU with N = 2n, the smallest limit at which a waiter sees at most one reset. */
    public static Lru bounded(Memory memory, int threads) {
        return new Lru(memory, threads, 2L * threads);
    }

    private Lru(Memory memory, int threads, long limit) {
        competing = memory.registers("competing", threads, 0);
        stage = memory.registers("stage", threads, 0);
        timestamp = new Register[threads];
        Arrays.setAll(timestamp, slot -> memory.register("timestamp", slot + 1L));
        this.limit = limit;
    }

    @Override
    public long enter(int me, Waiting waiting) {
        competing[me].write(1);
        waiting.endDoorway();
        waiting.await(() -> {
            stage[me].write(0);
            waiting.await(() -> isLeastRecent(me));
            stage[me].write(1);
            return isAloneOnStage(me);
        });
        return NO_NOTE;
    }

    /** Reads the caller's own timestamp afresh: a reset may change it, and a cached one would deadlock. */
    private boolean isLeastRecent(int me) {
        for (int rival = 0; rival < stage.length; rival++) {
            if (rival != me && competing[rival].read() == 1) {
                long theirs = timestamp[rival].read();
                long mine = timestamp[me].read();
                if (theirs < mine || (theirs == mine && rival < me)) {
                    return false;
                }
            }
        }
        return true;
    }

    private boolean isAloneOnStage(int me) {
        for (int rival = 0; rival < stage.length; rival++) {
            if (rival != me && stage[rival].read() == 1) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void exit(int me, long note) {
        long latest = 0;
        for (Register each : timestamp) {
            latest = Math.max(latest, each.read());
        }
        timestamp[me].write(latest + 1);
        if (latest + 1 >= limit) {
            for (int slot = 0; slot < timestamp.length; slot++) {
                timestamp[slot].write(slot + 1L);
            }
        }
        stage[me].write(0);
        competing[me].write(0);
    }
}
