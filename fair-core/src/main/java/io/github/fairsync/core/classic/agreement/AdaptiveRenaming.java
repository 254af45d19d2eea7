package io.github.fairsync.core.classic.agreement;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Waiting;
import java.util.Arrays;

/**
 * Theorem 6 of Taubenfeld, <cite>Waiting in Concurrent Algorithms</cite>. The winners of k elections take the names 1
 * to k. The m - k threads that lose them all share the next 2(m - k) - 1 names without waiting.
 */
public final class AdaptiveRenaming {
    private final Memory memory;
    private final LevelElection[] elections;
    private final SnapshotRenaming rest;

    public AdaptiveRenaming(Memory memory, int threads, int electionCount) {
        this.memory = memory;
        elections = new LevelElection[electionCount];
        Arrays.setAll(elections, index -> new LevelElection(memory, threads));
        rest = new SnapshotRenaming(memory, threads);
    }

    public int rename(int me, Waiting waiting) {
        waiting.endDoorway();
        for (int name = 1; name <= elections.length; name++) {
            LevelElection election = elections[name - 1];
            if (memory.call(() -> election.elect(me, waiting))) {
                return name;
            }
        }
        return elections.length + rest.rename(me, waiting);
    }
}
