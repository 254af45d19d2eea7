package io.github.fairsync.core.classic.agreement;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Waiting;
import java.util.List;
import java.util.stream.Stream;

/**
 * Theorem 6 of Taubenfeld, <cite>Waiting in Concurrent Algorithms</cite>. The winners of k elections take the names 1
 * to k. The m - k threads that lose them all share the next 2(m - k) - 1 names without waiting. An election is a
 * consensus on the threads' own numbers.
 */
public final class AdaptiveRenaming {
    private final Memory memory;
    private final List<LevelConsensus<Integer>> elections;
    private final SnapshotRenaming rest;

    public AdaptiveRenaming(Memory memory, int threads, int electionCount) {
        this.memory = memory;
        elections = Stream.generate(() -> new LevelConsensus<Integer>(memory, threads))
                .limit(electionCount)
                .toList();
        rest = new SnapshotRenaming(memory, threads);
    }

    public int rename(int me, Waiting waiting) {
        waiting.endDoorway();
        for (int name = 1; name <= elections.size(); name++) {
            LevelConsensus<Integer> election = elections.get(name - 1);
            if (memory.call(() -> election.decide(me, me, waiting) == me)) {
                return name;
            }
        }
        return elections.size() + rest.rename(me, waiting);
    }
}
