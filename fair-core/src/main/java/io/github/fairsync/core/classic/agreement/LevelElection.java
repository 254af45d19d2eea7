package io.github.fairsync.core.classic.agreement;

import io.github.fairsync.core.classic.model.Memory;
import io.github.fairsync.core.classic.model.Waiting;

/** Election as consensus on the threads' own slots: section 4.1 of Taubenfeld, <cite>Waiting in Concurrent Algorithms</cite>. */
public final class LevelElection {
    private final LevelConsensus<Integer> leader;

    public LevelElection(Memory memory, int threads) {
        leader = new LevelConsensus<>(memory, threads);
    }

    public boolean elect(int me, Waiting waiting) {
        return leader.decide(me, me, waiting) == me;
    }
}
